#ifndef FGT1D_BASE_MEMORY_H
#define FGT1D_BASE_MEMORY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { CACHE_LINE = 64 };

/* Uninitialised, and aligned to a cache line. NULL only on failure. Within a call that has a
 * workspace it comes from that, and must be freed before the workspace is. */
void *fgt1d_allocate(int64_t count, size_t size);
void *fgt1d_allocate_zeros(int64_t count, size_t size);

/* Takes NULL. */
void fgt1d_free(void *memory);

static inline bool arrays_overlap(const double *a, int64_t n_a, const double *b, int64_t n_b) {
    uintptr_t start_a = (uintptr_t)a, start_b = (uintptr_t)b;
    return start_a < start_b + (uintptr_t)n_b * sizeof *b &&
           start_b < start_a + (uintptr_t)n_a * sizeof *a;
}

#endif
