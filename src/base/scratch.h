/* One allocation, cut into arrays. The code that cuts it runs twice: without memory, to add up
 * the bytes, and then with. */
#ifndef FGT1D_BASE_SCRATCH_H
#define FGT1D_BASE_SCRATCH_H

#include "base/error.h"
#include "base/memory.h"
#include "base/numbers.h"

/* Start from zeros, and free the memory unless it is borrowed. */
typedef struct fgt1d_scratch {
    char *memory;
    int64_t capacity, used;
    bool is_borrowed; /* from a larger allocation */
} fgt1d_scratch;

/* An uninitialised array that starts on a cache line, or NULL if it does not fit yet. */
static inline void *take_scratch(fgt1d_scratch *scratch, int64_t count, size_t size) {
    int64_t start = scratch->used;
    scratch->used += round_up(count * (int64_t)size, CACHE_LINE);
    return scratch->memory && scratch->used <= scratch->capacity ? scratch->memory + start : NULL;
}

/* Makes room for all that has been taken, and starts again. What it held is lost if it grows. */
static inline fgt1d_status reserve_scratch(fgt1d_scratch *scratch) {
    if (!scratch->memory || scratch->used > scratch->capacity) {
        /* Needs that creep up should not each cost an allocation. */
        int64_t bytes =
            scratch->used + (scratch->memory ? min_count(scratch->used / 4, 1 << 20) : 0);
        if (!scratch->is_borrowed) fgt1d_free(scratch->memory);
        scratch->is_borrowed = false;
        scratch->memory = fgt1d_allocate(bytes, 1);
        scratch->capacity = scratch->memory ? bytes : 0;
    }
    scratch->used = 0;
    return scratch->memory ? FGT1D_OK : fail_memory();
}

#endif
