#include "base/memory.h"

#include "base/system.h"
#include "base/workspace.h"

#include <stdlib.h>
#include <string.h>

enum { HUGE_PAGE = 2 << 20, WORTH_WHOLE_PAGES = 8 * HUGE_PAGE };

static size_t up_to_multiple(uintptr_t at, size_t unit) { return (unit - at % unit) % unit; }

/* Faulting in small pages would cost more than the transform, and so would freeing them. */
static void ask_for_huge_pages(char *memory, size_t bytes) {
    size_t skipped = up_to_multiple((uintptr_t)memory, HUGE_PAGE);
    if (bytes >= skipped + HUGE_PAGE)
        fgt1d_advise_huge_pages(memory + skipped, (bytes - skipped) / HUGE_PAGE * HUGE_PAGE);
}

/* Aligned by hand: glibc's aligned_alloc splits off slivers that keep freed blocks from being
 * reused, and every call then faults in fresh pages. */
static fgt1d_block *new_block(fgt1d_workspace *home, size_t capacity) {
    size_t unit = capacity >= WORTH_WHOLE_PAGES ? HUGE_PAGE : CACHE_LINE,
           bytes = capacity + up_to_multiple(capacity, unit);
    char *allocation = malloc(sizeof(fgt1d_block) + unit + bytes);
    if (!allocation) return NULL;
    char *memory = allocation + sizeof(fgt1d_block);
    memory += up_to_multiple((uintptr_t)memory, unit);
    ask_for_huge_pages(memory, bytes);
    fgt1d_block *block = (fgt1d_block *)(void *)memory - 1;
    *block = (fgt1d_block){.allocation = allocation, .home = home, .capacity = capacity};
    return block;
}

void *fgt1d_allocate(int64_t count, size_t size) {
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX / 4) return NULL;
    fgt1d_workspace *home = fgt1d_current_workspace();
    fgt1d_block *block = home ? fgt1d_take_block(home, bytes) : NULL;
    if (!block) block = new_block(home, home ? fgt1d_block_capacity(bytes) : bytes);
    if (!block) return NULL;
    block->used = bytes;
    return block + 1;
}

void *fgt1d_allocate_zeros(int64_t count, size_t size) {
    void *memory = fgt1d_allocate(count, size);
    return memory ? memset(memory, 0, (size_t)count * size) : NULL;
}

void fgt1d_free(void *memory) {
    fgt1d_block *block = memory ? (fgt1d_block *)memory - 1 : NULL;
    if (block && !fgt1d_keep_block(block)) free(block->allocation);
}
