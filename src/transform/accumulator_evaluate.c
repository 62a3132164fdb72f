/* Evaluating an accumulator: its cells become a layout, and the binned method does the rest. */
#include "base/error.h"
#include "base/memory.h"
#include "runtime/scaling.h"
#include "transform/accumulator.h"

static bool lay_out(fgt1d_evaluation *job, const fgt1d_runtime *runtime) {
    const fgt1d_cell_store *store = &job->from->store;
    fgt1d_runtime sized = runtime_for(runtime, store->cells);
    fgt1d_survey survey = fgt1d_survey_array(&sized, store->keys, store->cells);
    job->numbers = fgt1d_allocate(store->cells, sizeof *job->numbers);
    if (!job->numbers ||
        !fgt1d_order_create(&job->order, &sized, store->keys, store->cells, &survey, true))
        return false;
    int64_t count = 0;
    for (int64_t i = 0; i < store->cells; i++) {
        job->numbers[count] = job->order.sorted[i] / store->grid.width;
        count += isfinite(job->numbers[count]) != 0;
    }
    if (count == 0) job->numbers[count++] = 0;
    double span = job->numbers[count - 1] - job->numbers[0] + 1;
    bool compact = span <= fmin(1.5 * (double)count + 64, MAX_CELLS);
    return fgt1d_layout_create(&job->layout, store->grid, job->numbers, compact ? 1 : count,
                               compact ? (int64_t)span : 1);
}

/* A cell whose number overflows holds one position only, and goes as a stray of that strength. */
static bool fill_table(fgt1d_evaluation *job, const fgt1d_runtime *runtime) {
    const fgt1d_cell_store *store = &job->from->store;
    const fgt1d_layout *layout = &job->layout;
    job->table = fgt1d_allocate(table_length(layout), sizeof *job->table);
    job->masses = fgt1d_allocate(store->cells, sizeof *job->masses);
    if (!job->table || !job->masses) return false;
    memset(job->table, 0, (size_t)table_length(layout) * sizeof *job->table);
    for (int64_t cell = 0; cell < store->cells; cell++) {
        double k = store->keys[cell] / store->grid.width;
        int64_t row = isinf(k) ? 0
                      : layout->directory
                          ? find_page(layout, k)->first_row
                          : (1 + (int64_t)(k - layout->starts[0])) * store->grid.terms;
        fgt1d_store_read(store, cell, job->table + row);
        job->masses[cell] = job->table[row];
    }
    job->strays.sources =
        fgt1d_find_strays(runtime, layout, (fgt1d_points){store->cells, store->keys});
    return true;
}

/* Then no pass has to look for strays. */
static bool covers(const fgt1d_layout *layout, fgt1d_survey survey) {
    double start = layout->starts[0], width = layout->grid.width;
    return layout->pages == 1 && survey.lowest >= start * width &&
           survey.highest / width - start < (double)layout->page_cells;
}

bool fgt1d_evaluation_create(fgt1d_evaluation *job, const fgt1d_accumulator *from,
                             const fgt1d_runtime *runtime, fgt1d_points targets,
                             fgt1d_survey survey, double *values) {
    *job = (fgt1d_evaluation){.from = from, .targets = targets, .values = values};
    if (targets.n == 0 || from->store.cells == 0) return true;
    if (arrays_overlap(targets.x, targets.n, values, targets.n)) {
        job->copy = fgt1d_allocate(targets.n, sizeof *job->copy);
        if (!job->copy) return false;
        job->targets.x = memcpy(job->copy, targets.x, (size_t)targets.n * sizeof *job->copy);
    }
    if (!lay_out(job, runtime) || !fill_table(job, runtime)) return false;
    if (!covers(&job->layout, survey))
        job->strays.targets = fgt1d_find_strays(runtime, &job->layout, targets);
    job->chained = fgt1d_sort_strays(&job->strays, runtime, &job->layout, from->store.keys,
                                     targets.x) == FGT1D_OK &&
                   !fgt1d_chain_create(&job->chain, runtime, &job->layout, &job->strays,
                                       from->approximation, from->delta, from->options.schedule);
    return job->chained;
}

void fgt1d_evaluation_run(fgt1d_evaluation *job) {
    const fgt1d_accumulator *from = job->from;
    if (!job->chained) {
        for (int64_t i = 0; i < job->targets.n; i++) job->values[i] = 0;
        return;
    }
    fgt1d_chain_summarize(&job->chain, job->table, job->masses, WHOLE_LINE, NULL);
    fgt1d_chain_finish(&job->chain, job->table, NULL, job->targets, job->values);
    fgt1d_scale_values(job->chain.runtime, job->values, job->targets.n,
                       fgt1d_derivative_factor(from->options.derivative, from->delta),
                       scaling_exponent(from->largest_strength));
}

void fgt1d_evaluation_destroy(fgt1d_evaluation *job) {
    fgt1d_chain_destroy(&job->chain);
    fgt1d_free(job->copy);
    fgt1d_order_destroy(&job->order);
    fgt1d_free(job->numbers);
    fgt1d_free(job->masses);
    fgt1d_layout_destroy(&job->layout);
    fgt1d_strays_destroy(&job->strays);
    fgt1d_free(job->table);
}

fgt1d_status fgt1d_evaluate_cells(const fgt1d_accumulator *from, const fgt1d_runtime *runtime,
                                  fgt1d_points targets, double *values) {
    fgt1d_survey survey;
    fgt1d_status status = fgt1d_survey_argument(runtime, "targets", targets.x, targets.n, &survey);
    if (status) return status;
    fgt1d_evaluation job;
    bool ready = fgt1d_evaluation_create(&job, from, runtime, targets, survey, values);
    if (ready) fgt1d_evaluation_run(&job);
    fgt1d_evaluation_destroy(&job);
    return ready ? FGT1D_OK : fail_memory();
}
