/* A workspace keeps the blocks that calls free, and gives them to later calls. A time loop then
 * takes nothing from the system, and meets no page fault. Threads may share one. */
#ifndef FGT1D_BASE_WORKSPACE_H
#define FGT1D_BASE_WORKSPACE_H

#include <fgt1d/fgt1d.h>

#include <stdbool.h>

/* It lies just before the memory that fgt1d_allocate returns. */
typedef struct fgt1d_block {
    void *allocation;      /* for free */
    fgt1d_workspace *home; /* NULL for a block that nothing keeps */
    size_t capacity, used;
    struct fgt1d_block *next;
    int64_t last_call;
} fgt1d_block;

/* NULL if there is no memory. fgt1d_workspace_destroy frees it, once all its blocks are back. */
fgt1d_workspace *fgt1d_new_workspace(void);

/* Frees the blocks that it keeps. These two take NULL. */
void fgt1d_empty_workspace(fgt1d_workspace *workspace);
int64_t fgt1d_workspace_bytes(fgt1d_workspace *workspace);

/* Sets the workspace that serves this thread's allocations, or none, and returns the one before. */
fgt1d_workspace *fgt1d_swap_workspace(fgt1d_workspace *workspace);
fgt1d_workspace *fgt1d_current_workspace(void);

/* The same at the end of a call. If that needed new blocks, those that have long been idle go. */
void fgt1d_leave_workspace(fgt1d_workspace *outer);

/* The rest is for memory.c. */

/* The capacity that a new block should have. */
size_t fgt1d_block_capacity(size_t bytes);

/* NULL if none suits. */
fgt1d_block *fgt1d_take_block(fgt1d_workspace *workspace, size_t bytes);

/* False if the block must be freed instead. */
bool fgt1d_keep_block(fgt1d_block *block);

#endif
