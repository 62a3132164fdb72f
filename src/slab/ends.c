#include "slab/ends.h"

#include "slab/loops.h"

fgt1d_status fgt1d_find_near_ends(fgt1d_slab *slab, const fgt1d_slab_tools *tools,
                                  const double *x) {
    fgt1d_interval inner = {slab->interval.lowest + tools->reach,
                            slab->interval.highest - tools->reach};
    int64_t few[FEW_NEAR_ENDS]; /* which one pass finds */
    const fgt1d_slab_loops *loops = slab_loops(tools->isa);
    int64_t n = loops->list_outside(x, slab->n_points, inner, few, FEW_NEAR_ENDS);
    slab->near_ends = fgt1d_allocate(n, sizeof *slab->near_ends);
    if (!slab->near_ends) return fail_memory();
    slab->n_near_ends = n;
    if (n <= FEW_NEAR_ENDS)
        memcpy(slab->near_ends, few, (size_t)n * sizeof *few);
    else
        (void)loops->list_outside(x, slab->n_points, inner, slab->near_ends, n);
    return FGT1D_OK;
}

/* The cells at the end through which states of a direction enter. The end is the outer edge of cell
 * 0, and a point on it rounds to that cell, since 0 is even. */
static fgt1d_cells cells_at_end(const fgt1d_slab_tools *tools, fgt1d_direction entering) {
    double count = floor(tools->reach / tools->dyadic_grid.width) + 2;
    return (fgt1d_cells){.grid = tools->dyadic_grid,
                         .window = {0, entering == FORWARD ? 0 : 1 - count, (int64_t)count}};
}

/* NOLINTBEGIN(clang-analyzer-core.NullDereference): the scratch was measured beforehand. */

/* Returns whether a point is within reach of that end, and its position among those cells. */
static bool place_at_end(const fgt1d_slab *slab, const fgt1d_slab_tools *tools,
                         fgt1d_direction entering, double x, double *position) {
    double half = tools->dyadic_grid.width / 2;
    double distance = entering == FORWARD ? x - slab->interval.lowest : slab->interval.highest - x;
    *position = entering == FORWARD ? distance - half : half - distance;
    return distance <= tools->reach;
}

typedef struct {
    double *positions, *strengths;
    fgt1d_summation summation;
    fgt1d_translator translator;
} end_work;

static end_work take_work(const fgt1d_slab_tools *tools, const fgt1d_runtime *serial,
                          const fgt1d_cells *cells, int64_t n, fgt1d_scratch *scratch) {
    end_work work;
    work.positions = take_scratch(scratch, n, sizeof *work.positions);
    work.strengths = take_scratch(scratch, n, sizeof *work.strengths);
    work.translator = fgt1d_translator_of(serial, tools->for_dyadic, cells, scratch);
    work.summation =
        fgt1d_summation_of(serial, &tools->budget, first_lookup(cells),
                           (fgt1d_points){n, work.positions}, select_all(n), 1, scratch);
    return work;
}

void fgt1d_take_scratch_for_ends(const fgt1d_slab_tools *tools, const fgt1d_runtime *serial,
                                 int64_t n, fgt1d_scratch *scratch) {
    fgt1d_cells cells = cells_at_end(tools, FORWARD);
    (void)take_work(tools, serial, &cells, n, scratch);
}

void fgt1d_summarize_ends(const fgt1d_slab *slab, const fgt1d_slab_tools *tools,
                          const fgt1d_runtime *serial, const double *x, const double *strengths,
                          fgt1d_scratch scratch, double complex *leaving) {
    const fgt1d_decay_tables *tables = tools->budget.approximation.tables;
    for (fgt1d_direction entering = FORWARD; entering <= BACKWARD; entering++) {
        fgt1d_cells cells = cells_at_end(tools, entering);
        end_work work = take_work(tools, serial, &cells, slab->n_near_ends,
                                  &(fgt1d_scratch){scratch.memory, scratch.capacity, 0, true});
        int64_t n = 0;
        for (int64_t i = 0; i < slab->n_near_ends && slab->near_ends[i] < slab->n_sources; i++) {
            work.strengths[n] = strengths[slab->near_ends[i]];
            n += place_at_end(slab, tools, entering, x[slab->near_ends[i]], &work.positions[n]);
        }
        double complex states[MAX_STATES];
        if (n > 0) {
            work.summation.sources.n = n; /* its last parts may then be empty */
            fgt1d_sum_moments(&work.summation, work.strengths, NULL);
            fgt1d_translate_summarize(&work.translator, work.summation.total, states);
        }
        int first = state_index(tables, entering == FORWARD ? BACKWARD : FORWARD, 0);
        for (int i = first; i < first + tables->soe->modes; i++) leaving[i] = n > 0 ? states[i] : 0;
    }
    leaving[mass_index(tables)] =
        tables->kernel == KERNEL_CUMULATIVE ? sum_exactly(strengths, slab->n_sources) : 0;
}

/* NOLINTEND(clang-analyzer-core.NullDereference) */

/* Returns false, and makes no polynomials, if nothing enters. */
static bool take_states(const end_work *work, fgt1d_direction direction,
                        const double complex *entering) {
    const fgt1d_decay_tables *tables = work->translator.translation->tables;
    double complex states[MAX_STATES];
    bool any = false;
    for (int i = 0; i < states_length(tables); i++) {
        states[i] = i / tables->soe->modes == (int)direction ? entering[i] : 0;
        any |= states[i] != 0;
    }
    if (!any) return false;
    double *table = work->summation.total;
    memset(table, 0, (size_t)table_length(work->translator.cells) * sizeof *table);
    fgt1d_translate_summarize(&work->translator, table, NULL);
    fgt1d_translate_finish(&work->translator, states, table);
    return true;
}

void fgt1d_finish_ends(const fgt1d_slab *slab, const fgt1d_slab_tools *tools,
                       const fgt1d_runtime *serial, const fgt1d_split *targets, int index,
                       const double complex *entering, fgt1d_scratch scratch, double *staged) {
    int64_t first = first_target(slab, tools), begin = 0;
    while (begin < slab->n_near_ends && slab->near_ends[begin] < first) begin++;
    double mass = creal(entering[mass_index(tools->budget.approximation.tables)]);
    if (mass != 0) fgt1d_add_to_slab(targets, index, mass, staged);
    for (fgt1d_direction direction = FORWARD; begin < slab->n_near_ends && direction <= BACKWARD;
         direction++) {
        fgt1d_cells cells = cells_at_end(tools, direction);
        end_work work = take_work(tools, serial, &cells, 0,
                                  &(fgt1d_scratch){scratch.memory, scratch.capacity, 0, true});
        if (!take_states(&work, direction, entering)) continue;
        fgt1d_slot_finder finder = {0, 0};
        for (int64_t at = begin; at < slab->n_near_ends; at += BIN_BATCH) {
            int64_t slots[BIN_BATCH];
            double values[BIN_BATCH];
            uint32_t rows[BIN_BATCH];
            int n = 0, batch = (int)min_count(BIN_BATCH, slab->n_near_ends - at);
            for (int i = 0; i < batch; i++)
                slots[i] =
                    fgt1d_find_slot(targets, index, &finder, slab->near_ends[at + i] - first);
            for (int i = 0; i < batch; i++) values[i] = targets->x[slots[i]];
            for (int i = 0; i < batch; i++) {
                slots[n] = slots[i];
                n += place_at_end(slab, tools, direction, values[i], &values[n]);
            }
            bin_loops(tools->isa)
                ->evaluate(work.summation.lookup, values, n, work.summation.total, values, rows);
            /* NOLINTNEXTLINE(clang-analyzer-core.uninitialized.ArraySubscript): n <= batch. */
            for (int i = 0; i < n; i++) staged[slots[i]] += values[i];
        }
    }
}
