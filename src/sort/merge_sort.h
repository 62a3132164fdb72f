/* The parallel merge sort of words. */
#ifndef FGT1D_SORT_MERGE_SORT_H
#define FGT1D_SORT_MERGE_SORT_H

#include "core/runtime.h"
#include "sort/words.h"

typedef struct fgt1d_sort_kernels {
    /* words[i] is the word of x[i] and first_index + i. */
    void (*pack)(fgt1d_word_format format, const double *x, int64_t first_index, int64_t n,
                 double *words);
    /* Sorts in place on one thread, overwriting n doubles of spare. */
    void (*sort)(double *words, double *spare, int64_t n);
    void (*merge)(const double *a, int64_t n_a, const double *b, int64_t n_b, double *merged);
} fgt1d_sort_kernels;

/* The length of the chunks that threads sort in cache: below 2^16. */
int64_t fgt1d_chunk_length(int64_t n, int threads);

/* Merges sorted runs of the given length into one. Returns words or spare, whichever holds it. */
double *fgt1d_merge_runs(const fgt1d_runtime *runtime, double *words, double *spare, int64_t n,
                         int64_t run_length);

/* Sorts in place, overwriting n doubles of spare. */
void fgt1d_sort_words(const fgt1d_runtime *runtime, double *words, double *spare, int64_t n);

/* How many of the first `taken` elements of the merge come from a. Ties go to a. */
static inline int64_t merge_split(const double *a, int64_t n_a, const double *b, int64_t n_b,
                                  int64_t taken) {
    int64_t low = max_count(taken - n_b, 0), open = min_count(taken, n_a) - low;
    while (open > 0) {
        int64_t half = open / 2;
        low += (open - half) & -(int64_t)(a[low + half] <= b[taken - low - half - 1]);
        open = half;
    }
    return low;
}

#endif
