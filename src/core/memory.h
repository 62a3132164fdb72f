#ifndef FGT1D_CORE_MEMORY_H
#define FGT1D_CORE_MEMORY_H

#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

/* Uninitialised, aligned to a cache line, and released by free. NULL only on failure. */
void *fgt1d_allocate(int64_t count, size_t size);

/* The same, holding a copy of n doubles. */
double *fgt1d_duplicate(const double *from, int64_t n);

#endif
