#include "core/memory.h"

#include <string.h>
#include <sys/mman.h>

enum { CACHE_LINE = 64, HUGE_PAGE = 2 << 20 };

/* Faulting in small pages would cost more than the transform. */
static void ask_for_huge_pages(char *block, size_t bytes) {
#ifdef MADV_HUGEPAGE
    size_t lead = (HUGE_PAGE - (uintptr_t)block % HUGE_PAGE) % HUGE_PAGE;
    if (bytes >= lead + HUGE_PAGE)
        (void)madvise(block + lead, (bytes - lead) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
#else
    (void)block, (void)bytes;
#endif
}

void *fgt1d_allocate(int64_t count, size_t size) {
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX - CACHE_LINE)
        return NULL;
    bytes = (bytes / CACHE_LINE + 1) * CACHE_LINE;
    char *block = aligned_alloc(CACHE_LINE, bytes);
    if (block) ask_for_huge_pages(block, bytes);
    return block;
}

double *fgt1d_duplicate(const double *from, int64_t n) {
    double *copy = fgt1d_allocate(n, sizeof *copy);
    if (copy && n > 0) memcpy(copy, from, (size_t)n * sizeof *copy);
    return copy;
}
