/* The parallel merge sort of words. */
#ifndef FGT1D_SORT_MERGE_SORT_H
#define FGT1D_SORT_MERGE_SORT_H

#include "runtime/runtime.h"
#include "sort/words.h"

#include <stdbool.h>

typedef struct fgt1d_sort_loops {
    /* words[i] is the word of x[i] and i. */
    void (*pack)(fgt1d_word_format format, const double *x, int64_t n, double *words);
    /* Sorts in place on one thread, overwriting n doubles of spare. */
    void (*sort)(double *words, double *spare, int64_t n);
    /* With look_ahead, it prefetches as much again from beyond each run. */
    void (*merge)(const double *a, int64_t n_a, const double *b, int64_t n_b, double *merged,
                  bool look_ahead);
} fgt1d_sort_loops;
DECLARE_LOOPS(sort_loops)

/* The length of the chunks that threads sort in cache: below 2^16. */
int64_t fgt1d_chunk_length(int64_t n, int threads);

/* Merges sorted runs of the given length into one, which *words then holds. The two arrays may have
 * changed places. */
fgt1d_status fgt1d_merge_runs(const fgt1d_runtime *runtime, double **words, double **spare,
                              int64_t n, int64_t run_length);

/* Sorts in place, overwriting n doubles of spare. Only a team of several can fail. */
fgt1d_status fgt1d_sort_words(const fgt1d_runtime *runtime, double *words, double *spare,
                              int64_t n);

#endif
