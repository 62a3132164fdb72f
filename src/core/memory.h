#ifndef FGT1D_CORE_MEMORY_H
#define FGT1D_CORE_MEMORY_H

#include <stddef.h>
#include <stdint.h>

/* Uninitialised, and aligned to a cache line. NULL only on failure. */
void *fgt1d_allocate(int64_t count, size_t size);

/* Takes NULL. */
void fgt1d_free(void *block);

#endif
