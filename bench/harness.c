#include "harness.h"

#include "base/numbers.h"
#include "baseline/paper_baseline.h"
#include "heap.h"
#include "phases.h"
#include "problem.h"
#include "sort/order.h"
#include "statistics.h"
#include "worst.h"

#include <malloc.h>
#include <math.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>

struct bench_case {
    spec wanted;
    problem data;
    fgt1d_plan *plan;
    uint64_t *pairs;
    bench_details details;
};

static void require(bool succeeded) {
    if (succeeded) return;
    (void)fprintf(stderr, "a benchmark failed: %s\n", fgt1d_last_error()->message);
    exit(EXIT_FAILURE);
}

/* Sorts as a transform would, the survey included. */
static void run_sort(double *x, int64_t n, const fgt1d_options *options, bool in_place) {
    fgt1d_runtime runtime = {.isa = fgt1d_choose_isa()};
    fgt1d_team_open(&runtime.team);
    fgt1d_team_choose_threads(&runtime.team, options->threads, options->pinning, n);
    fgt1d_survey survey = fgt1d_survey_array(&runtime, x, n);
    fgt1d_order order;
    require(runtime.isa && fgt1d_order_create(&order, &runtime, x, n, &survey, true));
    if (in_place) memmove(x, order.sorted, (size_t)n * sizeof *x);
    fgt1d_order_destroy(&order);
    fgt1d_team_close(&runtime.team);
}

/* The least that any method must do: read the positions and strengths, and write the values. */
static void run_floor(const problem *p) {
    const double *y = p->sources, *strengths = p->strengths, *x = p->targets;
    double *values = p->values;
    int64_t n = min_count(p->n_sources, p->n_targets);
#pragma omp parallel for simd num_threads(p->options.threads)
    for (int64_t i = 0; i < n; i++) values[i] = y[i] * strengths[i] + x[i];
}

/* The values are those of one chunk, to compare with its direct sum. */
static void run_stream(const problem *p, int64_t chunks) {
    fgt1d_options options = p->options;
    options.method = FGT1D_METHOD_AUTO;
    fgt1d_accumulator *accumulator;
    require(fgt1d_accumulator_create(&accumulator, p->delta, &options) == FGT1D_OK);
    for (int64_t i = 0; i < chunks; i++)
        require(fgt1d_accumulator_add(accumulator, p->n_sources, p->sources, p->strengths) ==
                FGT1D_OK);
    require(fgt1d_accumulator_evaluate(accumulator, p->n_targets, p->targets, p->values) ==
            FGT1D_OK);
    fgt1d_accumulator_destroy(accumulator);
    for (int64_t i = 0; i < p->n_targets; i++) p->values[i] /= (double)chunks;
}

bench_case *bench_prepare(const char *text) {
    spec wanted;
    bench_case *prepared = parse_spec(text, &wanted) ? calloc(1, sizeof *prepared) : NULL;
    if (!prepared) return NULL;
    problem *p = &prepared->data;
    prepared->wanted = wanted;
    *p = new_problem(wanted.points, wanted.n_sources,
                     wanted.n_targets ? wanted.n_targets : IDENTICAL, wanted.delta, 1);
    p->options = wanted.options;
    if (wanted.presorted) {
        run_sort(p->sources, p->n_sources, &p->options, true);
        run_sort(p->targets, p->n_targets, &p->options, true);
    }
    if (wanted.kind >= KDE) prepare_statistic(&wanted, p);
    if (wanted.kind == PLAN) require(plan_problem(p, &prepared->plan) == FGT1D_OK);
    if (wanted.kind == VQSORT) prepared->pairs = (uint64_t *)new_array(2 * p->n_sources);
    return prepared;
}

void bench_release(bench_case *prepared) {
    fgt1d_plan_destroy(prepared->plan);
    free(prepared->pairs);
    free_problem(&prepared->data);
    free(prepared);
}

int64_t bench_points(const bench_case *prepared) {
    return max_count(prepared->data.n_sources * prepared->wanted.chunks, prepared->data.n_targets);
}

static void run_timed_part(bench_case *prepared) {
    const problem *p = &prepared->data;
    switch (prepared->wanted.kind) {
    case PLAN:
        require(fgt1d_plan_apply(prepared->plan, 1, p->strengths, p->values) == FGT1D_OK);
        break;
    case BASELINE:
        require(paper_baseline(p->n_sources, p->sources, p->strengths, p->delta, p->values) == 0);
        break;
    case SORT:
        run_sort(p->sources, p->n_sources, &p->options, false);
        break;
    case VQSORT:
        bench_vqsort(prepared->pairs, p->n_sources);
        break;
    case STREAM:
        run_stream(p, prepared->wanted.chunks);
        break;
    case FLOOR:
        run_floor(p);
        break;
    case KDE:
    case RULE:
    case SMOOTH:
    case CV:
        require(run_statistic(&prepared->wanted, p) == FGT1D_OK);
        break;
    default:
        require(fgt1d_transform(p->n_sources, p->sources, p->strengths, p->n_targets, p->targets,
                                p->delta, p->values, &p->options) == FGT1D_OK);
    }
}

double bench_run(bench_case *prepared) {
    for (int64_t i = 0; prepared->pairs && i < prepared->data.n_sources; i++) {
        uint64_t bits = bits_of(prepared->data.sources[i]);
        prepared->pairs[2 * i] = (uint64_t)i;
        prepared->pairs[2 * i + 1] = bits >> 63 ? ~bits : bits | UINT64_C(1) << 63;
    }
    phases = (phase_clocks){.running = prepared->wanted.kind == SPLIT};
    watch_heap(-1);
    double start = omp_get_wtime();
    run_timed_part(prepared);
    double seconds = omp_get_wtime() - start;
    prepared->details = (bench_details){(double)stop_watching_heap().peak_bytes, phases.sweep,
                                        phases.exponentials, phases.shared};
    phases.running = false;
    return seconds;
}

bench_details bench_latest_details(const bench_case *prepared) { return prepared->details; }

double bench_error(const bench_case *prepared) {
    enum { SAMPLE = 16 };
    if (!prepared->wanted.measures_error) return -1;
    const problem *p = &prepared->data;
    double x[SAMPLE], exact[SAMPLE], error = 0, largest = 0;
    for (int i = 0; i < SAMPLE; i++) x[i] = p->targets[part_start(p->n_targets - 1, i, SAMPLE)];
    fgt1d_options direct = FGT1D_OPTIONS_INIT;
    direct.method = FGT1D_METHOD_DIRECT;
    require(fgt1d_transform(p->n_sources, p->sources, p->strengths, SAMPLE, x, p->delta, exact,
                            &direct) == FGT1D_OK);
    for (int i = 0; i < SAMPLE; i++) {
        double miss = fabs(p->values[part_start(p->n_targets - 1, i, SAMPLE)] - exact[i]);
        error = isnan(miss) ? INFINITY : worse(error, miss);
        largest = worse(largest, exact[i]);
    }
    return error / largest;
}

void bench_keep_heap_warm(void) {
    (void)mallopt(M_MMAP_MAX, 0);
    (void)mallopt(M_TRIM_THRESHOLD, -1);
}
