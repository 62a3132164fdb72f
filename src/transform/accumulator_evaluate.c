/* Evaluating an accumulator: its cells and those of the targets make one table, with a window where
 * the targets are dense. */
#include "bin/choose.h"
#include "runtime/scaling.h"
#include "transform/accumulator.h"

static fgt1d_status find_target_cells(fgt1d_evaluation *job, fgt1d_interval within) {
    const fgt1d_accumulator *from = job->from;
    fgt1d_binning_problem problem = {.budget = &from->budget,
                                     .sets = all_points((fgt1d_points){0, NULL}, job->targets),
                                     .visits = 1,
                                     .stretch = WHOLE_LINE,
                                     .grid = from->cells.grid,
                                     .kept = true};
    fgt1d_status status = fgt1d_choose_cells(&job->cells, job->runtime, &problem, NULL);
    if (status || window_holds(&job->cells, within)) return status;
    job->strays = select_all(job->targets.n);
    if (count_cells(&job->cells) > 0) status = fgt1d_allocate_strays(job->targets.n, &job->strays);
    if (status) return status;
    if (job->strays.bits)
        fgt1d_find_strays(job->runtime, first_lookup(&job->cells), job->targets, &job->strays);
    return fgt1d_add_cells_for(&job->cells, job->runtime, job->targets, job->strays);
}

static void take_arrays(fgt1d_evaluation *job) {
    job->table = take_scratch(&job->scratch, table_length(&job->cells), sizeof *job->table);
    job->translator =
        fgt1d_translator_of(job->runtime, job->translation, &job->cells, &job->scratch);
}

static fgt1d_status fill_table(fgt1d_evaluation *job) {
    const fgt1d_accumulator *from = job->from;
    int terms = from->cells.grid.terms;
    uint32_t *rows = fgt1d_allocate(from->cells.hashed, sizeof *rows);
    job->translation = fgt1d_allocate(1, sizeof *job->translation);
    fgt1d_status status = rows && job->translation ? FGT1D_OK : fail_memory();
    for (int64_t i = 0; !status && i < from->cells.hashed; i++)
        status = fgt1d_cells_add(&job->cells, from->cells.centres[i], &rows[i]);
    if (!status) status = fgt1d_cells_order(&job->cells, job->runtime);
    if (!status) {
        fgt1d_fill_translation(job->translation, from->isa, &from->budget, from->cells.grid,
                               job->cells.hashed > 0);
        take_arrays(job);
        status = reserve_scratch(&job->scratch);
    }
    if (!status) {
        take_arrays(job);
        memset(job->table, 0, (size_t)table_length(&job->cells) * sizeof *job->table);
        const double *sums = from->sums;
        for (int64_t i = 0; i < from->cells.hashed; i++, sums += 2 * terms)
            for (int p = 0; p < terms; p++)
                job->table[rows[i] + (uint32_t)p] = sums[p] + sums[terms + p];
    }
    fgt1d_free(rows);
    return status;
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
        job->targets.x = memcpy(job->copy, targets.x, (size_t)targets.n * sizeof *job->copy);
    }
    fgt1d_status status = find_target_cells(job, within);
    if (status == FGT1D_ERROR_NOT_FINITE)
        return fgt1d_survey_argument(runtime, "targets", targets.x, targets.n, &survey);
    return status ? status : fill_table(job);
}

void fgt1d_evaluation_run(fgt1d_evaluation *job) {
    const fgt1d_accumulator *from = job->from;
    if (!job->table) {
        for (int64_t i = 0; i < job->targets.n; i++) job->values[i] = 0;
        return;
    }
    fgt1d_translate_summarize(&job->translator, job->table, NULL);
    fgt1d_translate_finish(&job->translator, NULL, job->table);
    fgt1d_evaluate_polynomials(job->runtime, first_lookup(&job->cells), job->table, job->targets,
                               select_all(job->targets.n), job->values);
    if (job->cells.window.cells > 0)
        fgt1d_evaluate_polynomials(job->runtime, fgt1d_lookup_in(&job->cells, true), job->table,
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
