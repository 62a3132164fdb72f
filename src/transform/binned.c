/* The binned method. Its cells and its slabs are a row of stretches, which trade states. */
#include "bin/moments.h"
#include "runtime/scaling.h"
#include "transform/binning.h"
#include "transform/method.h"

typedef struct {
    fgt1d_moments moments;
    fgt1d_scratch scratch;         /* for the rest */
    fgt1d_translator *translators; /* by vector */
    fgt1d_slabs_work slabs;
    int64_t row_length;     /* the slabs, and the cells; 0 if nothing is traded */
    fgt1d_extent *extents;  /* of the row */
    double complex *states; /* by vector, then by place in the row */
} binned_work;

static bool has_cells(const fgt1d_binning *binning) { return count_cells(&binning->cells) > 0; }

static int cells_place(const fgt1d_binning *binning) { return binning->slabs.before_divider; }

static fgt1d_status prepare(fgt1d_plan *plan, const fgt1d_runtime *runtime) {
    fgt1d_status status = fgt1d_binning_create(plan, runtime);
    if (status || plan->state) return status;
    plan->steps = &fgt1d_sorted_steps;
    /* The sweep needs less spare tolerance, but other stretches use binning's modes. */
    if (!has_ends(plan)) plan->approximation = (fgt1d_approximation){0};
    return plan->steps->prepare(plan, runtime);
}

static void take_arrays(const fgt1d_application *application, binned_work *work) {
    const fgt1d_binning *binning = binning_of(application->plan);
    int length = states_length(binning->budget.approximation.tables);
    work->row_length =
        binning->slabs.trade_states || has_ends(application->plan) ? binning->slabs.count + 1 : 0;
    work->extents = take_scratch(&work->scratch, work->row_length + 1, sizeof *work->extents);
    work->states =
        take_scratch(&work->scratch, application->group.n_vectors * work->row_length * length,
                     sizeof *work->states);
    int64_t vectors = has_cells(binning) ? application->group.n_vectors : 0;
    work->translators = take_scratch(&work->scratch, vectors, sizeof *work->translators);
    for (int64_t v = 0; v < vectors; v++) {
        fgt1d_translator made = fgt1d_translator_of(application->runtime, binning->translation,
                                                    &binning->cells, &work->scratch);
        if (work->translators) work->translators[v] = made;
    }
}

static fgt1d_status allocate_arrays(const fgt1d_application *application, binned_work *work) {
    fgt1d_binning *binning = binning_of(application->plan);
    take_arrays(application, work);
    fgt1d_status status = reserve_scratch(&work->scratch);
    if (status) return status;
    take_arrays(application, work);
    if (binning->slabs.count == 0) return FGT1D_OK;
    return fgt1d_slabs_work_create(&work->slabs, &binning->slabs, application->runtime,
                                   application->group.n_vectors, application->whole_batch,
                                   work->states);
}

static fgt1d_status bin_sources(const fgt1d_application *application, binned_work *work) {
    const fgt1d_plan *plan = application->plan;
    const fgt1d_runtime *runtime = application->runtime;
    fgt1d_binning *binning = binning_of(plan);
    const double *strengths = application->group.strengths;
    bool placed = binning->strays_are_placed;
    fgt1d_status status = FGT1D_OK;
    if (has_cells(binning))
        status = fgt1d_take_moments(
            &work->moments, runtime, &binning->budget, first_lookup(&binning->cells), plan->sources,
            select_all(plan->sources.n), strengths, (int)application->group.n_vectors,
            placed ? NULL : &binning->strays[0]);
    if (status || placed) return status;
    status = fgt1d_place_strays(plan, runtime);
    if (!status && binning->cells.hashed)
        status = fgt1d_add_stray_moments(&work->moments, runtime, &binning->budget, &binning->cells,
                                         plan->sources, binning->strays[0], strengths);
    fgt1d_forget_strays(binning);
    return status;
}

/* A position in two parts, since no double may hold a cell's edge. */
typedef struct {
    double base, offset;
} position;

static double distance(const fgt1d_plan *plan, position from, position to) {
    return ((to.base - from.base) + (to.offset - from.offset)) / binning_of(plan)->budget.root;
}

/* An empty place has no extent. */
static void measure_row(const fgt1d_plan *plan, const binned_work *work) {
    const fgt1d_binning *binning = binning_of(plan);
    const fgt1d_cells *cells = &binning->cells;
    position end = {plan->stretch.lowest, 0};
    for (int place = 0; place < work->row_length; place++) {
        position start, before = end;
        work->extents[place] = (fgt1d_extent){0, 0};
        if (place == cells_place(binning)) {
            if (!has_cells(binning)) continue;
            start = (position){cells->window.origin, window_centre(cells, -0.5)};
            end = (position){cells->window.origin,
                             window_centre(cells, (double)cells->window.cells - 0.5)};
        } else {
            const fgt1d_slab *slab = &binning->slabs.all[place - (place > cells_place(binning))];
            if (slab->n_points == 0) continue;
            start = (position){slab->interval.lowest, 0};
            end = (position){slab->interval.highest, 0};
        }
        work->extents[place] =
            (fgt1d_extent){distance(plan, before, start), distance(plan, start, end)};
    }
    work->extents[work->row_length].gap = distance(plan, end, (position){plan->stretch.highest, 0});
}

/* The summaries leave the row or, with keep, enter it. */
static void scan_rows(const fgt1d_application *application, const binned_work *work, bool keep) {
    const fgt1d_decay_tables *tables = application->plan->approximation.tables;
    int length = states_length(tables);
    for (int64_t v = 0; work->row_length > 0 && v < application->group.n_vectors; v++) {
        double complex none[MAX_STATES],
            *outer = application->summaries ? application->summaries + v * length : none;
        for (int i = 0; i < length && (outer == none || !keep); i++) outer[i] = 0;
        fgt1d_scan_states(application->runtime, tables, work->row_length, work->extents,
                          work->states + v * work->row_length * length, outer, keep);
    }
}

static double complex *states_of_cells(const fgt1d_binning *binning, const binned_work *work,
                                       int64_t vector) {
    if (work->row_length == 0) return NULL;
    return work->states + (vector * work->row_length + cells_place(binning)) *
                              states_length(binning->budget.approximation.tables);
}

static double *table_of(const binned_work *work, int64_t vector) {
    return work->moments.table + vector * work->moments.length;
}

static fgt1d_status summarize(fgt1d_application *application) {
    const fgt1d_plan *plan = application->plan;
    const fgt1d_binning *binning = binning_of(plan);
    bool first = !application->work;
    if (first) application->work = fgt1d_allocate_zeros(1, sizeof(binned_work));
    binned_work *work = application->work;
    fgt1d_status status = work ? bin_sources(application, work) : fail_memory();
    if (!status && first) status = allocate_arrays(application, work);
    if (status) return status;

    int64_t states =
        application->group.n_vectors * work->row_length * states_length(plan->approximation.tables);
    for (int64_t i = 0; i < states; i++) work->states[i] = 0;
    if (binning->slabs.count > 0)
        status = fgt1d_slabs_summarize(&work->slabs, application->group.n_vectors,
                                       application->group.strengths);
    if (status) return status;
    application->is_moderate = true;
    for (int64_t v = 0; v < application->group.n_vectors; v++) {
        double magnitude = binning->slabs.count > 0 ? work->slabs.largest_strengths[v] : 0;
        if (has_cells(binning)) {
            magnitude = fmax(magnitude, fgt1d_largest_moment(application->runtime, &binning->cells,
                                                             table_of(work, v)));
            fgt1d_translate_summarize(&work->translators[v], table_of(work, v),
                                      states_of_cells(binning, work, v));
        }
        application->is_moderate &= is_moderate(magnitude);
    }
    measure_row(plan, work);
    if (application->summaries) scan_rows(application, work, false);
    return FGT1D_OK;
}

static void finish(fgt1d_application *application) {
    const fgt1d_plan *plan = application->plan;
    const fgt1d_binning *binning = binning_of(plan);
    binned_work *work = application->work;
    scan_rows(application, work, true);
    if (has_cells(binning)) {
        for (int64_t v = 0; v < application->group.n_vectors; v++)
            fgt1d_translate_finish(&work->translators[v], states_of_cells(binning, work, v),
                                   table_of(work, v));
        fgt1d_evaluate_polynomials(application->runtime, first_lookup(&binning->cells),
                                   work->moments.table, (int)application->group.n_vectors,
                                   plan->targets, select_all(plan->targets.n),
                                   application->group.values);
    }
    /* The strays' values replace what the cells gave them. */
    if (binning->slabs.count > 0) fgt1d_slabs_finish(&work->slabs, application->group.values);
}

static void release(void *allocated) {
    binned_work *work = allocated;
    fgt1d_moments_destroy(&work->moments);
    fgt1d_slabs_work_destroy(&work->slabs);
    fgt1d_free(work->scratch.memory);
    fgt1d_free(work);
}

const fgt1d_method_steps fgt1d_binned_steps = {.method = FGT1D_METHOD_BINNED,
                                               .summary = SUMMARY_STATES,
                                               .checks_as_it_goes = true,
                                               .takes_ones = true,
                                               .prepare = prepare,
                                               .describe = fgt1d_binning_describe,
                                               .destroy = fgt1d_binning_destroy,
                                               .summarize = summarize,
                                               .finish = finish,
                                               .release = release};
