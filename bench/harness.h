/* The C side of the benchmarks: a case is prepared from a line of text, and then run. */
#ifndef FGT1D_BENCH_HARNESS_H
#define FGT1D_BENCH_HARNESS_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct bench_case bench_case;

typedef struct {
    bool simulated, warm_heap;
} bench_traits;

/* The text is a kind, then any settings, as in "plan,n=1e6,threads=2". results/README.md lists
 * them. Returns false if the text is not understood. */
bool bench_read(const char *text, bench_traits *traits);

/* For a text that is understood. */
bench_case *bench_prepare(const char *text);
void bench_release(bench_case *prepared);

int64_t bench_points(const bench_case *prepared);

/* Does the timed work, and returns its seconds. */
double bench_run(bench_case *prepared);

typedef struct {
    double scratch_bytes; /* the most that the latest run held at once; -1 for another build */
    double page_faults;
    double exponential_seconds; /* for the kind "split" */
    /* On simulated cores: over one thread, the serial time over one thread's, and the limits. */
    double speed_up, serial_share;
    const char *limits;
} bench_details;

bench_details bench_latest_details(const bench_case *prepared);

/* The latest run's largest error over its largest value, at a sample of targets. -1 unless the
 * case asked for it. */
double bench_error(const bench_case *prepared);

/* Keeps freed memory in the heap, for every case of this process. */
void bench_keep_heap_warm(void);

/* Highway's vqsort, on pairs of 64-bit words: an index, then a key. */
void bench_vqsort(uint64_t *pairs, int64_t n);

#ifdef __cplusplus
}
#endif

#endif
