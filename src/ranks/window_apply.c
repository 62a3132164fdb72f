/* One vector through a shared window and its tails. */
#include "base/memory.h"
#include "bin/moments.h"
#include "ranks/window.h"
#include "transform/strided.h"

#include <stdatomic.h>

typedef struct {
    const fgt1d_shared_window *shared;
    const fgt1d_runtime *runtime;
    fgt1d_moments moments;
    int exponent; /* of the power of two that the moments are divided by */
    fgt1d_scratch scratch;
    fgt1d_translator translator;
    double *received, *tail_strengths, *tail_values;
    double *targets; /* a copy, if the values overlap them */
} window_job;

static void take_arrays(window_job *job, const double *values) {
    const fgt1d_shared_window *shared = job->shared;
    fgt1d_points targets = shared->local->targets;
    fgt1d_scratch *scratch = &job->scratch;
    job->translator =
        fgt1d_translator_of(job->runtime, shared->translation, &shared->cells, scratch);
    job->received = take_scratch(scratch, table_length(&shared->cells), sizeof(double));
    job->tail_strengths = take_scratch(scratch, shared->tails[0].n, sizeof(double));
    job->tail_values = take_scratch(scratch, tail_targets(shared)->n, sizeof(double));
    if (arrays_overlap(targets.x, targets.n, values, targets.n))
        job->targets = take_scratch(scratch, targets.n, sizeof(double));
}

static fgt1d_status take_moments(window_job *job, const double *strengths) {
    const fgt1d_shared_window *shared = job->shared;
    fgt1d_points sources = shared->local->sources;
    return fgt1d_take_moments(&job->moments, job->runtime, &shared->budget,
                              first_lookup(&shared->cells), sources, select_all(sources.n),
                              strengths, 1, NULL);
}

/* The moments and the tails have seen every strength, so only odd ones need a pass of their own. */
static bool looks_odd(const window_job *job) {
    const fgt1d_tails *tails = job->shared->tails;
    return !is_moderate(
               fgt1d_largest_moment(job->runtime, &job->shared->cells, job->moments.table)) ||
           !fgt1d_survey_array(job->runtime, job->tail_strengths, tails->n).finite;
}

static fgt1d_status check_and_scale(window_job *job, const double *strengths) {
    fgt1d_peers *peers = job->shared->peers;
    int64_t n = job->shared->local->sources.n;
    _Atomic uint64_t own = 0;
    fgt1d_status status =
        fgt1d_check_strengths(job->runtime, contiguous_vectors(strengths, 1, n), &own);
    int64_t largest = (int64_t)own;
    status = fgt1d_agree_on(peers, status, &largest, 1);
    job->exponent = status ? 0 : scaling_exponent(from_bits((uint64_t)largest));
    if (job->exponent == 0) return status;
    double *scaled = fgt1d_allocate(n, sizeof *scaled);
    if (scaled) rescale(strengths, n, -job->exponent, scaled);
    status = scaled ? take_moments(job, scaled) : fail_memory();
    fgt1d_free(scaled);
    return agree(peers, status);
}

static void trade_tables(void *context, int to, int from, bool replace) {
    window_job *job = context;
    int64_t length = job->moments.length;
    double *table = job->moments.table;
    if (fgt1d_swap(job->shared->peers, to, table, to == NOBODY ? 0 : length, from,
                   replace ? table : job->received, from == NOBODY ? 0 : length))
        return;
    if (from != NOBODY && !replace)
        bin_loops(job->runtime->isa)->merge(job->received, length, table, NULL);
}

static fgt1d_status transform_tails(const window_job *job) {
    const fgt1d_shared_window *shared = job->shared;
    const fgt1d_tails *y = shared->tails, *x = tail_targets(shared);
    fgt1d_status status =
        shared->tail_plan
            ? fgt1d_ranks_plan_apply(shared->tail_plan, 1, job->tail_strengths, job->tail_values)
            : fgt1d_ranks_transform(y->n, y->x, job->tail_strengths, x->n, x->x,
                                    shared->local->delta, job->tail_values, &shared->local->options,
                                    &shared->peers->link);
    return fgt1d_account_for_tails(shared, status);
}

static void evaluate(const window_job *job, double *values) {
    const fgt1d_shared_window *shared = job->shared;
    const fgt1d_plan *local = shared->local;
    fgt1d_points targets = local->targets;
    if (job->targets)
        targets.x = memcpy(job->targets, targets.x, (size_t)targets.n * sizeof *targets.x);
    fgt1d_translate_summarize(&job->translator, job->moments.table, NULL);
    fgt1d_translate_finish(&job->translator, NULL, job->moments.table);
    fgt1d_evaluate_polynomials(job->runtime, first_lookup(&shared->cells), job->moments.table, 1,
                               targets, select_all(targets.n), values);
    fgt1d_scale_values(job->runtime, values, targets.n,
                       fgt1d_derivative_factor(local->options.derivative, local->delta),
                       job->exponent);
    const fgt1d_tails *tails = tail_targets(shared);
    for (int64_t i = 0; i < tails->n; i++)
        if (is_selected(shared->outer, i)) values[tails->indices[i]] = job->tail_values[i];
}

fgt1d_status fgt1d_shared_window_apply(const fgt1d_shared_window *shared,
                                       const fgt1d_runtime *runtime, const double *strengths,
                                       double *values) {
    window_job job = {.shared = shared, .runtime = runtime};
    take_arrays(&job, values);
    fgt1d_status status = reserve_scratch(&job.scratch);
    if (!status) {
        take_arrays(&job, values);
        for (int64_t i = 0; i < shared->tails[0].n; i++)
            job.tail_strengths[i] = strengths[shared->tails[0].indices[i]];
        status = take_moments(&job, strengths);
    }
    int64_t odd = !status && looks_odd(&job);
    fgt1d_status agreed = fgt1d_agree_on(shared->peers, status, &odd, 1);
    if (agreed) status = agreed;
    if (!status && odd) status = check_and_scale(&job, strengths);
    if (!status) status = fgt1d_double_recursively(shared->peers, trade_tables, &job);
    if (!status && shared->has_tails) status = transform_tails(&job);
    if (!status) evaluate(&job, values);
    fgt1d_moments_destroy(&job.moments);
    fgt1d_free(job.scratch.memory);
    return status;
}
