/* Evaluating an accumulator: its cells and those of the targets make one table, with a window where
 * the targets are dense. */
#include "bin/choose.h"
#include "bin/insert.h"
#include "runtime/arrays.h"
#include "runtime/scaling.h"
#include "sort/order.h"
#include "transform/accumulator.h"

enum { ITEMS_PER_TASK = 2048, FEW_STRAYS = 1024 };

static fgt1d_status find_stray_targets(fgt1d_evaluation *job, fgt1d_interval within) {
    const fgt1d_accumulator *from = job->from;
    fgt1d_binning_problem problem = {.budget = &from->budget,
                                     .sets = all_points((fgt1d_points){0, NULL}, job->targets),
                                     .visits = 1,
                                     .stretch = WHOLE_LINE,
                                     .grid = from->cells.grid,
                                     .kept = true};
    fgt1d_status status = fgt1d_choose_cells(&job->cells, job->runtime, &problem);
    if (status || window_holds(&job->cells, within)) return status;
    job->strays = select_all(job->targets.n);
    if (count_cells(&job->cells) > 0) status = fgt1d_allocate_strays(job->targets.n, &job->strays);
    if (status) return status;
    if (job->strays.bits)
        fgt1d_find_strays(job->runtime, first_lookup(&job->cells), job->targets, &job->strays);
    return FGT1D_OK;
}

typedef struct {
    fgt1d_points centres; /* of the sources' cells, ascending */
    double reach;
    const double *targets;
    double *moved;
} move_job;

/* All targets of one gap that are out of the sources' reach have one value, and may so share a
 * place. What is not finite stays so. */
static void move_far_targets(void *context, fgt1d_range range) {
    move_job job = *(const move_job *)context;
    const double *centres = job.centres.x;
    int64_t n = job.centres.n;
    for (int64_t i = range.begin; i < range.end; i++) {
        double x = job.targets[i];
        int64_t next = x < centres[0] ? 0 : x >= centres[n - 1] ? n : first_above(centres, 1, n, x);
        double left = next > 0 ? centres[next - 1] : -INFINITY,
               right = next < n ? centres[next] : INFINITY,
               place = next > 0 ? left + 2 * job.reach : right - 2 * job.reach;
        bool is_far = x - left > 2 * job.reach && right - x > 2 * job.reach &&
                      place - left > job.reach && right - place > job.reach;
        job.moved[i] = is_far ? place : x;
    }
}

static fgt1d_status gather_far_targets(fgt1d_evaluation *job) {
    const fgt1d_accumulator *from = job->from;
    fgt1d_points centres = {from->cells.hashed, from->cells.centres};
    fgt1d_runtime sized = runtime_for(job->runtime, centres.n);
    fgt1d_survey survey = fgt1d_survey_array(&sized, centres.x, centres.n);
    if (!job->copy) job->copy = fgt1d_allocate(job->targets.n, sizeof *job->copy);
    fgt1d_order order;
    fgt1d_status status =
        job->copy ? fgt1d_sort_points(&order, &sized, centres, &survey, false) : fail_memory();
    if (status) return status;
    double reach =
        from->budget.approximation.tables->reach * from->budget.root + from->cells.grid.width;
    fgt1d_for_ranges(&job->runtime->team, job->targets.n, ITEMS_PER_TASK, move_far_targets,
                     &(move_job){{centres.n, order.sorted}, reach, job->targets.x, job->copy});
    fgt1d_order_destroy(&order);
    job->targets.x = job->copy;
    return FGT1D_OK;
}

static fgt1d_status find_target_cells(fgt1d_evaluation *job, fgt1d_interval within) {
    fgt1d_status status = find_stray_targets(job, within);
    /* Each stray may need a cell, and those should not outnumber the sources' by far. */
    if (!status && job->strays.count > 2 * job->from->cells.hashed + FEW_STRAYS) {
        fgt1d_cells_clear(&job->cells);
        fgt1d_free(job->strays.bits);
        job->strays = select_all(0);
        status = gather_far_targets(job);
        if (!status) status = find_stray_targets(job, WHOLE_LINE);
    }
    return status ? status
                  : fgt1d_add_cells_for(&job->cells, job->runtime, job->targets, job->strays);
}

static void take_arrays(fgt1d_evaluation *job) {
    job->table = take_scratch(&job->scratch, table_length(&job->cells), sizeof *job->table);
    job->translator =
        fgt1d_translator_of(job->runtime, job->translation, &job->cells, &job->scratch);
}

static void copy_sums(void *context, fgt1d_range range) {
    const fgt1d_evaluation *job = context;
    int terms = job->cells.grid.terms;
    float_state_use_default();
    for (int64_t i = range.begin; i < range.end; i++) {
        const double *sums = job->from->sums + 2 * i * terms;
        double *row = job->table + fgt1d_find_row(&job->cells, job->from->cells.centres[i]);
        for (int p = 0; p < terms; p++) row[p] = sums[p] + sums[terms + p];
    }
}

static fgt1d_status fill_table(fgt1d_evaluation *job) {
    const fgt1d_accumulator *from = job->from;
    fgt1d_points centres = {from->cells.hashed, from->cells.centres};
    job->translation = fgt1d_allocate(1, sizeof *job->translation);
    if (!job->translation) return fail_memory();
    fgt1d_status status =
        fgt1d_add_cells_for(&job->cells, job->runtime, centres, select_all(centres.n));
    if (!status) status = fgt1d_cells_order(&job->cells, job->runtime);
    if (status) return status;
    fgt1d_fill_translation(job->translation, from->isa, &from->budget, from->cells.grid,
                           job->cells.hashed > 0);
    take_arrays(job);
    status = reserve_scratch(&job->scratch);
    if (status) return status;
    take_arrays(job);
    fgt1d_fill_doubles(job->runtime, 0, table_length(&job->cells), job->table);
    fgt1d_for_ranges(&job->runtime->team, centres.n, ITEMS_PER_TASK, copy_sums, job);
    return FGT1D_OK;
}

fgt1d_status fgt1d_evaluation_create(fgt1d_evaluation *job, const fgt1d_accumulator *from,
                                     const fgt1d_runtime *runtime, fgt1d_points targets,
                                     fgt1d_interval within, double *values) {
    *job =
        (fgt1d_evaluation){.from = from, .runtime = runtime, .targets = targets, .values = values};
    fgt1d_survey survey;
    if (targets.n == 0 || from->cells.hashed == 0)
        return fgt1d_survey_argument(runtime, "targets", targets.x, targets.n, &survey);
    if (arrays_overlap(targets.x, targets.n, values, targets.n)) {
        job->copy = fgt1d_allocate(targets.n, sizeof *job->copy);
        if (!job->copy) return fail_memory();
        fgt1d_copy_doubles(runtime, targets.x, targets.n, job->copy);
        job->targets.x = job->copy;
    }
    fgt1d_status status = find_target_cells(job, within);
    if (status == FGT1D_ERROR_NOT_FINITE)
        return fgt1d_survey_argument(runtime, "targets", targets.x, targets.n, &survey);
    return status ? status : fill_table(job);
}

void fgt1d_evaluation_run(fgt1d_evaluation *job) {
    const fgt1d_accumulator *from = job->from;
    if (!job->table) {
        fgt1d_fill_doubles(job->runtime, 0, job->targets.n, job->values);
        return;
    }
    fgt1d_translate_summarize(&job->translator, job->table, NULL);
    fgt1d_translate_finish(&job->translator, NULL, job->table);
    fgt1d_evaluate_polynomials(job->runtime, first_lookup(&job->cells), job->table, 1, job->targets,
                               select_all(job->targets.n), job->values);
    if (job->cells.window.cells > 0)
        fgt1d_evaluate_polynomials(job->runtime, fgt1d_lookup_in(&job->cells, true), job->table, 1,
                                   job->targets, job->strays, job->values);
    fgt1d_scale_values(job->runtime, job->values, job->targets.n,
                       fgt1d_derivative_factor(from->options.derivative, from->delta),
                       scaling_exponent(from->magnitude));
}

void fgt1d_evaluation_destroy(fgt1d_evaluation *job) {
    fgt1d_free(job->copy);
    fgt1d_cells_clear(&job->cells);
    fgt1d_free(job->strays.bits);
    fgt1d_free(job->scratch.memory);
    fgt1d_free(job->translation);
}
