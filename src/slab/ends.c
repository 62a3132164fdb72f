#include "slab/ends.h"

#include "slab/loops.h"

fgt1d_status fgt1d_find_near_ends(fgt1d_slab *slab, const fgt1d_slab_tools *tools,
                                  const double *x) {
    fgt1d_interval inner = {slab->interval.lowest + tools->reach,
                            slab->interval.highest - tools->reach};
    int64_t few[FEW_NEAR_ENDS]; /* which one pass finds */
    const fgt1d_slab_loops *loops = slab_loops(tools->isa);
    bool all = !(inner.lowest < inner.highest);
    int64_t n =
        all ? slab->n_points : loops->list_outside(x, slab->n_points, inner, few, FEW_NEAR_ENDS);
    slab->near_ends = fgt1d_allocate(n, sizeof *slab->near_ends);
    if (!slab->near_ends) return fail_memory();
    slab->n_near_ends = n;
    if (all)
        for (int64_t i = 0; i < n; i++) slab->near_ends[i] = i;
    else if (n <= FEW_NEAR_ENDS)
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

/* By value, so that a loop's stores cannot change it. */
typedef struct {
    double position, inward, half_width, reach;
} slab_end;

static slab_end end_of(const fgt1d_slab *slab, const fgt1d_slab_tools *tools,
                       fgt1d_direction entering) {
    return (slab_end){entering == FORWARD ? slab->interval.lowest : slab->interval.highest,
                      entering == FORWARD ? 1 : -1, tools->dyadic_grid.width / 2, tools->reach};
}

/* Returns whether a point is within reach of the end, and its position among those cells. */
static bool place_at_end(slab_end end, double x, double *position) {
    double offset = x - end.position;
    *position = offset - end.inward * end.half_width;
    return end.inward * offset <= end.reach;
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
                           (fgt1d_points){n, work.positions}, select_all(n), 1, scratch, NULL);
    return work;
}

void fgt1d_take_scratch_for_ends(const fgt1d_slab_tools *tools, const fgt1d_runtime *serial,
                                 int64_t n, fgt1d_scratch *scratch) {
    fgt1d_cells cells = cells_at_end(tools, FORWARD);
    (void)take_work(tools, serial, &cells, n, scratch);
    (void)take_work(tools, serial, &cells, 0, scratch); /* finishing takes both ends at once */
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
        slab_end end = end_of(slab, tools, entering);
        for (int64_t i = 0; i < slab->n_near_ends && slab->near_ends[i] < slab->n_sources; i++) {
            work.strengths[n] = strengths[slab->near_ends[i]];
            n += place_at_end(end, x[slab->near_ends[i]], &work.positions[n]);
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

/* Adds what enters at one end to some targets, which are given by their slots. */
static void add_entering(slab_end end, const fgt1d_isa *isa, const end_work *work, const double *x,
                         const int64_t *slots, int n, double *staged) {
    int64_t near[BIN_BATCH];
    double values[BIN_BATCH];
    uint32_t rows[BIN_BATCH];
    int found = 0;
    for (int i = 0; i < n; i++) {
        near[found] = slots[i];
        found += place_at_end(end, x[i], &values[found]);
    }
    bin_loops(isa)->evaluate(work->summation.lookup, values, found, work->summation.total, values,
                             rows);
    /* NOLINTNEXTLINE(clang-analyzer-core.uninitialized.ArraySubscript): found <= n. */
    for (int i = 0; i < found; i++) staged[near[i]] += values[i];
}

void fgt1d_finish_ends(const fgt1d_slab *slab, const fgt1d_slab_tools *tools,
                       const fgt1d_runtime *serial, const fgt1d_split *targets, int index,
                       const double complex *entering, fgt1d_scratch scratch, double *staged) {
    int64_t first = first_target(slab, tools), begin = 0;
    while (begin < slab->n_near_ends && slab->near_ends[begin] < first) begin++;
    double mass = creal(entering[mass_index(tools->budget.approximation.tables)]);
    if (mass != 0) fgt1d_add_to_slab(targets, index, mass, staged);
    if (begin == slab->n_near_ends) return;
    fgt1d_cells cells[2];
    end_work works[2];
    bool enters[2];
    scratch.used = 0;
    for (fgt1d_direction direction = FORWARD; direction <= BACKWARD; direction++) {
        cells[direction] = cells_at_end(tools, direction);
        works[direction] = take_work(tools, serial, &cells[direction], 0, &scratch);
        enters[direction] = take_states(&works[direction], direction, entering);
    }
    fgt1d_slot_finder finder = {.points_before = first};
    for (int64_t at = begin; (enters[FORWARD] || enters[BACKWARD]) && at < slab->n_near_ends;
         at += BIN_BATCH) {
        int64_t slots[BIN_BATCH];
        double x[BIN_BATCH];
        int n = (int)min_count(BIN_BATCH, slab->n_near_ends - at);
        fgt1d_find_slots(targets, index, &finder, slab->near_ends + at, n, slots);
        for (int i = 0; i < n; i++) x[i] = targets->x[slots[i]];
        for (fgt1d_direction direction = FORWARD; direction <= BACKWARD; direction++)
            if (enters[direction])
                add_entering(end_of(slab, tools, direction), tools->isa, &works[direction], x,
                             slots, n, staged);
    }
}
