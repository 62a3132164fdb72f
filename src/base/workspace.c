#include "base/workspace.h"

#include "base/error.h"
#include "base/numbers.h"

#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>

enum {
    SMALLEST_BLOCK = 256,
    CLASSES_AN_OCTAVE = 4, /* of capacities */
    CLASSES = 56 * CLASSES_AN_OCTAVE,
    LONGEST_SEARCH = 8, /* within a class */
    IDLE_CALLS = 16,    /* so that a loop of several different calls keeps what each needs */
    MOST_YIELDS = 10000
};

struct fgt1d_workspace {
    atomic_flag locked;
    atomic_bool grew;
    _Atomic int64_t calls, bytes;
    fgt1d_block *kept[CLASSES];
};

static _Thread_local fgt1d_workspace *current;

/* It gives up in the end, since the thread that holds the lock may have been left behind by a fork.
 * The heap then serves instead. */
static bool lock(fgt1d_workspace *workspace) {
    for (int yields = 0; atomic_flag_test_and_set(&workspace->locked); yields++) {
        if (yields == MOST_YIELDS) return false;
        (void)sched_yield();
    }
    return true;
}

static void unlock(fgt1d_workspace *workspace) { atomic_flag_clear(&workspace->locked); }

static size_t class_capacity(int size_class) {
    size_t step = (size_t)(SMALLEST_BLOCK / CLASSES_AN_OCTAVE) << size_class / CLASSES_AN_OCTAVE;
    return step * (size_t)(CLASSES_AN_OCTAVE + size_class % CLASSES_AN_OCTAVE);
}

/* The least whose blocks hold so many bytes. */
static int class_for(size_t bytes) {
    int size_class = CLASSES_AN_OCTAVE * bit_length(bytes / (2 * SMALLEST_BLOCK));
    while (class_capacity(size_class) < bytes) size_class++;
    return size_class;
}

/* Moving points need a little more or less at each step. Pages cost nothing until touched. */
size_t fgt1d_block_capacity(size_t bytes) { return class_capacity(class_for(bytes + bytes / 8)); }

/* A block that last held just as much is likely to be in the same role, with its pages touched. */
static fgt1d_block **find_block(fgt1d_workspace *workspace, size_t bytes) {
    fgt1d_block **smallest = NULL;
    for (int c = class_for(bytes), last = c + CLASSES_AN_OCTAVE; c <= last && c < CLASSES; c++) {
        fgt1d_block **link = &workspace->kept[c];
        if (*link && !smallest) smallest = link;
        for (int i = 0; *link && i < LONGEST_SEARCH; i++, link = &(*link)->next)
            if ((*link)->used == bytes) return link;
    }
    return smallest;
}

fgt1d_block *fgt1d_take_block(fgt1d_workspace *workspace, size_t bytes) {
    if (!lock(workspace)) return NULL;
    fgt1d_block **link = find_block(workspace, bytes), *block = link ? *link : NULL;
    if (block) {
        *link = block->next;
        workspace->bytes -= (int64_t)block->capacity;
    } else {
        workspace->grew = true;
    }
    unlock(workspace);
    return block;
}

bool fgt1d_keep_block(fgt1d_block *block) {
    fgt1d_workspace *workspace = block->home;
    if (!workspace || !lock(workspace)) return false;
    fgt1d_block **first = &workspace->kept[class_for(block->capacity)];
    block->next = *first;
    block->last_call = workspace->calls;
    *first = block;
    workspace->bytes += (int64_t)block->capacity;
    unlock(workspace);
    return true;
}

static void free_blocks_before(fgt1d_workspace *workspace, int64_t call) {
    if (!workspace || !lock(workspace)) return;
    for (int c = 0; c < CLASSES; c++)
        for (fgt1d_block **link = &workspace->kept[c], *block; (block = *link);) {
            if (block->last_call >= call) {
                link = &block->next;
                continue;
            }
            *link = block->next;
            workspace->bytes -= (int64_t)block->capacity;
            free(block->allocation);
        }
    unlock(workspace);
}

void fgt1d_empty_workspace(fgt1d_workspace *workspace) { free_blocks_before(workspace, INT64_MAX); }

int64_t fgt1d_workspace_bytes(fgt1d_workspace *workspace) {
    return workspace ? (int64_t)sizeof *workspace + workspace->bytes : 0;
}

fgt1d_workspace *fgt1d_current_workspace(void) { return current; }

fgt1d_workspace *fgt1d_swap_workspace(fgt1d_workspace *workspace) {
    fgt1d_workspace *before = current;
    current = workspace;
    return before;
}

void fgt1d_leave_workspace(fgt1d_workspace *outer) {
    fgt1d_workspace *left = fgt1d_swap_workspace(outer);
    if (!left) return;
    int64_t call = left->calls++;
    if (atomic_exchange(&left->grew, false) && call > IDLE_CALLS)
        free_blocks_before(left, call - IDLE_CALLS);
}

fgt1d_workspace *fgt1d_new_workspace(void) {
    fgt1d_workspace *made = malloc(sizeof *made);
    if (made) *made = (fgt1d_workspace){.locked = ATOMIC_FLAG_INIT};
    return made;
}

fgt1d_status fgt1d_workspace_create(fgt1d_workspace **workspace) {
    if (!workspace) return fail_null("workspace");
    fgt1d_clear_error();
    *workspace = fgt1d_new_workspace();
    return *workspace ? FGT1D_OK : fail_memory();
}

void fgt1d_workspace_destroy(fgt1d_workspace *workspace) {
    fgt1d_empty_workspace(workspace);
    free(workspace);
}
