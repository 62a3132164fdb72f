#include "harness.h"

#include "base/numbers.h"
#include "baseline/paper_baseline.h"
#include "cores.h"
#include "heap.h"
#include "inputs.h"
#include "phases.h"
#include "statistics.h"

#include <malloc.h>
#include <math.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

struct bench_case {
    spec wanted;
    library fgt1d;
    problem data;
    fgt1d_plan *plan, *made; /* to apply, and from the latest run of the kind "create" */
    double *deltas;          /* NULL for one delta */
    uint64_t *pairs;
    bool has_run;
    simulation fastest;
    char limits[512];
    bench_details details;
};

static void require(const library *fgt1d, fgt1d_status status) {
    if (status == FGT1D_OK) return;
    (void)fprintf(stderr, "a benchmark failed: %s\n", fgt1d->last_error()->message);
    exit(EXIT_FAILURE);
}

static fgt1d_plan *new_plan(const bench_case *prepared) {
    const library *fgt1d = &prepared->fgt1d;
    const problem *p = &prepared->data;
    fgt1d_plan *plan;
    require(fgt1d, prepared->deltas
                       ? fgt1d->plan_create_widths(&plan, p->n_sources, p->sources, p->n_targets,
                                                   p->targets, prepared->deltas, &p->options)
                       : fgt1d->plan_create(&plan, p->n_sources, p->sources, p->n_targets,
                                            p->targets, p->delta, &p->options));
    return plan;
}

static void transform(const library *fgt1d, const problem *p, const double *deltas) {
    require(fgt1d,
            deltas ? fgt1d->transform_widths(p->n_sources, p->sources, p->strengths, p->n_targets,
                                             p->targets, deltas, p->values, &p->options)
                   : fgt1d->transform(p->n_sources, p->sources, p->strengths, p->n_targets,
                                      p->targets, p->delta, p->values, &p->options));
}

/* The least that any method must do, since every value depends on every source: one pass reads the
 * sources and strengths, and a second reads the targets and writes the values. */
static void floor_passes(const problem *p, double *total) {
    enum { SUMS = 8 }; /* a cache line of them, so that no addition waits for the one before */
    const double *y = p->sources, *strengths = p->strengths, *x = p->targets;
    double *values = p->values, sums[SUMS] = {0};
#pragma omp for nowait
    for (int64_t line = 0; line < p->n_sources / SUMS; line++)
        for (int k = 0; k < SUMS; k++) sums[k] += y[line * SUMS + k] * strengths[line * SUMS + k];
    for (int k = 1; k < SUMS; k++) sums[0] += sums[k];
#pragma omp atomic
    *total += sums[0];
#pragma omp barrier
    const double factor = *total;
#pragma omp for simd nowait
    for (int64_t i = 0; i < p->n_targets; i++) values[i] = factor * x[i];
}

/* Even a region of one thread would cost as much as a thousand points. */
static void run_floor(const problem *p) {
    int threads = p->options.threads ? p->options.threads : omp_get_max_threads();
    double total = 0;
    if (threads == 1) {
        floor_passes(p, &total);
        return;
    }
#pragma omp parallel num_threads(threads)
    floor_passes(p, &total);
}

/* The values are those of one chunk, to compare with its direct sum. */
static void run_stream(const library *fgt1d, const problem *p, int64_t chunks) {
    fgt1d_accumulator *accumulator;
    require(fgt1d, fgt1d->accumulator_create(&accumulator, p->delta, &p->options));
    for (int64_t i = 0; i < chunks; i++)
        require(fgt1d, fgt1d->accumulator_add(accumulator, p->n_sources, p->sources, p->strengths));
    require(fgt1d, fgt1d->accumulator_evaluate(accumulator, p->n_targets, p->targets, p->values));
    fgt1d->accumulator_destroy(accumulator);
    for (int64_t i = 0; chunks > 1 && i < p->n_targets; i++) p->values[i] /= (double)chunks;
}

bool bench_read(const char *text, bench_traits *traits) {
    spec wanted;
    library fgt1d;
    if (!parse_spec(text, &wanted) || !load_library(wanted.library, &fgt1d)) return false;
    *traits = (bench_traits){wanted.cores > 0, wanted.warm_heap};
    return true;
}

bench_case *bench_prepare(const char *text) {
    bench_case *prepared = calloc(1, sizeof *prepared);
    if (!prepared) abort();
    spec *wanted = &prepared->wanted;
    if (!parse_spec(text, wanted) || !load_library(wanted->library, &prepared->fgt1d)) abort();
    problem *p = &prepared->data;
    *p = shared_problem(wanted);
    if (wanted->cores) p->options.pinning = FGT1D_PINNING_NONE;
    /* Otherwise another case's values could pass for this one's. */
    for (int64_t i = 0; wanted->measures_error && i < p->n_targets; i++) p->values[i] = NAN;
    if (wanted->keeps_workspace)
        require(&prepared->fgt1d, fgt1d_workspace_create(&p->options.workspace));
    if (wanted->span > 0) prepared->deltas = new_deltas(wanted);
    if (wanted->kind == VQSORT) prepared->pairs = (uint64_t *)new_array(2 * p->n_sources);
    return prepared;
}

void bench_release(bench_case *prepared) {
    prepared->fgt1d.plan_destroy(prepared->plan);
    fgt1d_workspace_destroy(prepared->data.options.workspace);
    free(prepared->deltas);
    free(prepared->pairs);
    free(prepared);
}

int64_t bench_points(const bench_case *prepared) {
    const spec *wanted = &prepared->wanted;
    return max_count(wanted->n_sources * wanted->chunks, wanted->n_targets) * wanted->vectors;
}

static void discard_made(bench_case *prepared) {
    prepared->fgt1d.plan_destroy(prepared->made);
    prepared->made = NULL;
}

static void run_timed_part(bench_case *prepared) {
    const spec *wanted = &prepared->wanted;
    const library *fgt1d = &prepared->fgt1d;
    const problem *p = &prepared->data;
    switch (wanted->kind) {
    case PLAN:
        require(fgt1d, fgt1d->plan_apply(prepared->plan, wanted->vectors, p->strengths, p->values));
        break;
    case SINGLES:
        for (int64_t v = 0; v < wanted->vectors; v++)
            require(fgt1d, fgt1d->plan_apply(prepared->plan, 1, p->strengths + v * p->n_sources,
                                             p->values + v * p->n_targets));
        break;
    case CREATE:
        prepared->made = new_plan(prepared);
        break;
    case BASELINE:
        if (paper_baseline(p->n_sources, p->sources, p->strengths, p->delta, p->values)) abort();
        break;
    case VQSORT:
        bench_vqsort(prepared->pairs, p->n_sources);
        break;
    case STREAM:
        run_stream(fgt1d, p, wanted->chunks);
        break;
    case FLOOR:
        run_floor(p);
        break;
    case ONE_SHOT:
    case SPLIT:
        transform(fgt1d, p, prepared->deltas);
        break;
    default:
        require(fgt1d, run_statistic(fgt1d, wanted, p));
    }
}

static int64_t count_page_faults(void) {
    struct rusage usage = {0};
    (void)getrusage(RUSAGE_SELF, &usage);
    return usage.ru_minflt;
}

static double run_once(bench_case *prepared) {
    for (int64_t i = 0; prepared->pairs && i < prepared->data.n_sources; i++) {
        uint64_t bits = bits_of(prepared->data.sources[i]);
        prepared->pairs[2 * i] = (uint64_t)i;
        prepared->pairs[2 * i + 1] = bits >> 63 ? ~bits : bits | UINT64_C(1) << 63;
    }
    phases = (phase_clocks){.running = prepared->wanted.kind == SPLIT};
    int64_t faults = count_page_faults();
    watch_heap(-1);
    double start = omp_get_wtime();
    run_timed_part(prepared);
    double seconds = omp_get_wtime() - start, scratch = (double)stop_watching_heap().peak_bytes;
    bench_details *details = &prepared->details;
    details->scratch_bytes = *prepared->wanted.library ? -1 : scratch;
    details->page_faults = (double)(count_page_faults() - faults);
    details->exponential_seconds = phases.exponentials;
    phases.running = false;
    discard_made(prepared);
    return seconds;
}

/* Makes what the runs share. A time loop's first step, which takes its scratch, is not timed. */
static void start_runs(bench_case *prepared, int threads) {
    const spec *wanted = &prepared->wanted;
    prepared->data.options.threads = threads;
    if (wanted->kind == PLAN || wanted->kind == SINGLES) {
        prepared->fgt1d.plan_destroy(prepared->plan);
        prepared->plan = new_plan(prepared);
    }
    if (prepared->plan || wanted->keeps_workspace || wanted->warm_heap) (void)run_once(prepared);
}

/* One disturbed task holds up a whole loop, so the fastest of a few runs counts. */
static double simulate_cores(bench_case *prepared) {
    int runs = bench_points(prepared) > 30000000 ? 3 : 5;
    double alone = INFINITY;
    start_runs(prepared, 1);
    for (int run = 0; run < runs; run++) {
        double start = thread_seconds();
        run_timed_part(prepared);
        alone = fmin(alone, thread_seconds() - start);
        discard_made(prepared);
    }
    simulation latest, *fastest = &prepared->fastest;
    start_simulation(&latest);
    start_runs(prepared, prepared->wanted.cores);
    stop_simulation();
    for (int run = 0; run < runs; run++) {
        watch_heap(-1);
        start_simulation(&latest);
        run_timed_part(prepared);
        stop_simulation();
        discard_made(prepared);
        if (run == 0 || latest.seconds < fastest->seconds) *fastest = latest;
    }
    describe_limits(fastest, prepared->limits, sizeof prepared->limits);
    prepared->details = (bench_details){.scratch_bytes = (double)stop_watching_heap().peak_bytes,
                                        .speed_up = alone / fastest->seconds,
                                        .serial_share = fastest->serial / alone,
                                        .limits = prepared->limits};
    return fastest->seconds;
}

double bench_run(bench_case *prepared) {
    if (prepared->wanted.cores) return simulate_cores(prepared);
    if (!prepared->has_run) start_runs(prepared, prepared->wanted.options.threads);
    prepared->has_run = true;
    return run_once(prepared);
}

bench_details bench_latest_details(const bench_case *prepared) { return prepared->details; }

double bench_error(const bench_case *prepared) {
    return prepared->wanted.measures_error ? sampled_error(&prepared->data) : -1;
}

void bench_keep_heap_warm(void) {
    (void)mallopt(M_MMAP_MAX, 0);
    (void)mallopt(M_TRIM_THRESHOLD, -1);
}
