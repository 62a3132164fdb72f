#include "transform/apply.h"

#include "base/error.h"
#include "base/memory.h"
#include "transform/options.h"

fgt1d_status fgt1d_check_batch(const fgt1d_plan *plan, fgt1d_batch batch) {
    fgt1d_status status = fgt1d_check_count("n_vectors", batch.n_vectors);
    if (status || batch.n_vectors == 0) return status;
    int64_t most = FGT1D_MAX_COUNT / batch.n_vectors;
    if (plan->sources.n > most || plan->targets.n > most)
        return fail(FGT1D_ERROR_COUNT, "n_vectors", "times the number of points is above 2^44");
    if (plan->sources.n > 0 && !batch.strengths) return fail_null("strengths");
    if (plan->targets.n > 0 && !batch.values) return fail_null("values");
    return FGT1D_OK;
}

fgt1d_status fgt1d_check_strengths(const fgt1d_runtime *runtime, fgt1d_batch batch, int64_t n,
                                   double *largest) {
    for (int64_t v = 0; n > 0 && v < batch.n_vectors; v++) {
        fgt1d_survey survey = fgt1d_survey_array(runtime, batch.strengths + v * n, n);
        /* The index counts from the start of the batch. */
        if (!survey.finite)
            return fgt1d_survey_argument(runtime, "strengths", batch.strengths, (v + 1) * n,
                                         &survey);
        if (largest) largest[v] = largest_magnitude(survey);
    }
    return FGT1D_OK;
}

typedef struct {
    fgt1d_application application;
    fgt1d_batch batch;
    fgt1d_neighbours *neighbours;
    double *largest; /* strength of each vector, which is divided by 2^scaling_exponent of it */
    double *scaled;  /* a copy of the strengths, if they are extreme or overlap the values */
} batch_job;

static fgt1d_status agree(const batch_job *job, fgt1d_status status, int64_t *number) {
    return job->neighbours ? job->neighbours->agree(job->neighbours, status, number) : status;
}

static bool needs_scaling(const batch_job *job) {
    for (int64_t v = 0; v < job->batch.n_vectors; v++)
        if (scaling_exponent(job->largest[v]) != 0) return true;
    return false;
}

static fgt1d_status copy_strengths(batch_job *job) {
    int64_t n = job->application.plan->sources.n;
    if (!job->scaled) job->scaled = fgt1d_allocate(job->batch.n_vectors * n, sizeof *job->scaled);
    if (!job->scaled) return fail_memory();
    for (int64_t v = 0; v < job->batch.n_vectors; v++)
        rescale(job->batch.strengths + v * n, n, -scaling_exponent(job->largest[v]),
                job->scaled + v * n);
    return FGT1D_OK;
}

static fgt1d_status summarize_group(batch_job *job, int64_t first) {
    fgt1d_application *application = &job->application;
    const fgt1d_plan *plan = application->plan;
    application->group =
        (fgt1d_batch){min_count(job->batch.n_vectors - first, plan->longest_group),
                      (job->scaled ? job->scaled : job->batch.strengths) + first * plan->sources.n,
                      job->batch.values + first * plan->targets.n};
    fgt1d_status status = fgt1d_check_cancelled(&application->runtime->team);
    return status || !plan->steps->summarize ? status : plan->steps->summarize(application);
}

/* Every input is checked before any value is written. */
static fgt1d_status check_fully(batch_job *job) {
    fgt1d_plan plan = *job->application.plan;
    const fgt1d_runtime *runtime = job->application.runtime;
    fgt1d_status status = plan.finite ? FGT1D_OK : fgt1d_plan_survey(&plan, runtime);
    return status ? status
                  : fgt1d_check_strengths(runtime, job->batch, plan.sources.n, job->largest);
}

/* Checks the input, and summarizes the first group unless the strengths need scaling. */
static fgt1d_status start_unscaled(batch_job *job) {
    const fgt1d_plan *plan = job->application.plan;
    fgt1d_batch batch = job->batch;
    bool overlap = arrays_overlap(batch.strengths, batch.n_vectors * plan->sources.n, batch.values,
                                  batch.n_vectors * plan->targets.n);
    if (plan->steps->checks_as_it_goes && batch.n_vectors == 1 && !overlap) {
        fgt1d_status status = summarize_group(job, 0);
        if (status && status != FGT1D_ERROR_NOT_FINITE) return status;
        if (!status && is_moderate(job->application.magnitude)) return FGT1D_OK;
        fgt1d_status cause = check_fully(job);
        return cause ? cause : status;
    }
    fgt1d_status status = check_fully(job);
    if (status || needs_scaling(job)) return status;
    if (overlap) status = copy_strengths(job);
    return status ? status : summarize_group(job, 0);
}

/* States pass between stretches, so all scale a vector alike. */
static fgt1d_status start_scaled(batch_job *job) {
    fgt1d_status status = job->neighbours ? check_fully(job) : FGT1D_OK;
    for (int64_t v = 0; v < job->batch.n_vectors; v++) {
        int64_t bits = (int64_t)bits_of(fabs(job->largest[v]));
        status = agree(job, status, &bits);
        if (status) return status;
        job->largest[v] = from_bits((uint64_t)bits);
    }
    status = copy_strengths(job);
    return agree(job, status ? status : summarize_group(job, 0), &(int64_t){0});
}

static fgt1d_status exchange(const batch_job *job, double complex *summary) {
    const fgt1d_plan *plan = job->application.plan;
    if (job->neighbours) return job->neighbours->exchange(job->neighbours, summary);
    /* What leaves one end of a period enters at the other. A series enters as it left. */
    if (plan->steps != &fgt1d_series_steps)
        fgt1d_repeat_states(plan->approximation.tables, plan->options.period / sqrt(plan->delta),
                            summary);
    return FGT1D_OK;
}

/* What the methods leave out of the kernel. */
static fgt1d_factor kernel_factor(const fgt1d_plan *plan) {
    fgt1d_factor factor = fgt1d_derivative_factor(plan->options.derivative, plan->delta);
    if (plan->steps != &fgt1d_series_steps) return factor;
    return times(factor, fgt1d_series_of(&plan->options, plan->delta).scale);
}

static fgt1d_status finish_group(batch_job *job, int64_t first) {
    fgt1d_application *application = &job->application;
    const fgt1d_plan *plan = application->plan;
    fgt1d_status status = fgt1d_check_cancelled(&application->runtime->team);
    for (int64_t v = 0; !status && application->summaries && v < application->group.n_vectors; v++)
        status = exchange(job, application->summaries + v * summary_length(plan));
    if (status) return status;
    plan->steps->finish(application);
    for (int64_t v = 0, m = plan->targets.n; v < application->group.n_vectors; v++)
        fgt1d_scale_values(application->runtime, application->group.values + v * m, m,
                           kernel_factor(plan), scaling_exponent(job->largest[first + v]));
    return FGT1D_OK;
}

static fgt1d_status run_batch(batch_job *job) {
    fgt1d_status status = start_unscaled(job);
    int64_t scaled = !status && needs_scaling(job);
    status = agree(job, status, &scaled);
    if (!status && scaled) status = start_scaled(job);
    for (int64_t first = 0; !status && first < job->batch.n_vectors;
         first += job->application.group.n_vectors) {
        if (first > 0) status = summarize_group(job, first);
        if (!status) status = finish_group(job, first);
    }
    return status;
}

static fgt1d_status apply_trivially(const fgt1d_plan *plan, const fgt1d_runtime *runtime,
                                    fgt1d_batch batch) {
    fgt1d_status status = fgt1d_check_strengths(runtime, batch, plan->sources.n, NULL);
    for (int64_t i = 0; !status && i < batch.n_vectors * plan->targets.n; i++) batch.values[i] = 0;
    return status;
}

fgt1d_status fgt1d_apply(const fgt1d_plan *plan, const fgt1d_runtime *runtime, fgt1d_batch batch,
                         fgt1d_neighbours *neighbours) {
    if (is_trivial(plan) || batch.n_vectors == 0) return apply_trivially(plan, runtime, batch);
    int64_t group = min_count(batch.n_vectors, plan->longest_group);
    int64_t length = has_ends(plan) ? group * summary_length(plan) : 0;
    /* One allocation, as small calls feel each. */
    double complex *room = fgt1d_allocate(length + divide_up(batch.n_vectors, 2), sizeof *room);
    batch_job job = {
        .application =
            {.plan = plan,
             .runtime = runtime,
             .several_groups =
                 group<batch.n_vectors, .may_be_refused = neighbours != NULL, .summaries = length> 0
                     ? room
                     : NULL},
        .batch = batch,
        .neighbours = neighbours};
    if (!room) return agree(&job, fail_memory(), &(int64_t){0});
    job.largest = memset(room + length, 0, (size_t)batch.n_vectors * sizeof *job.largest);
    fgt1d_status status = run_batch(&job);
    if (job.application.work) plan->steps->release(job.application.work);
    fgt1d_free(job.scaled);
    fgt1d_free(room);
    return status;
}
