#include "base/memory.h"

#include "base/system.h"

#include <stdlib.h>
#include <string.h>

enum { HUGE_PAGE = 2 << 20 };

/* Faulting in small pages would cost more than the transform. */
static void ask_for_huge_pages(char *block, size_t bytes) {
    size_t skipped = (HUGE_PAGE - (uintptr_t)block % HUGE_PAGE) % HUGE_PAGE;
    if (bytes >= skipped + HUGE_PAGE)
        fgt1d_advise_huge_pages(block + skipped, (bytes - skipped) / HUGE_PAGE * HUGE_PAGE);
}

/* Aligned by hand: glibc's aligned_alloc splits off slivers that keep freed blocks from being
 * reused, and every call then faults in fresh pages. The byte before a block holds its offset. */
void *fgt1d_allocate(int64_t count, size_t size) {
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX - CACHE_LINE)
        return NULL;
    char *raw = malloc(bytes + CACHE_LINE);
    if (!raw) return NULL;
    char *block = raw + (CACHE_LINE - (uintptr_t)raw % CACHE_LINE);
    block[-1] = (char)(block - raw);
    ask_for_huge_pages(block, bytes);
    return block;
}

void *fgt1d_allocate_zeros(int64_t count, size_t size) {
    void *block = fgt1d_allocate(count, size);
    return block ? memset(block, 0, (size_t)count * size) : NULL;
}

void fgt1d_free(void *block) {
    if (block) free((char *)block - ((char *)block)[-1]);
}
