/* Parallel loops over the items 0 to n - 1, a range of them to a task. */
#ifndef FGT1D_RUNTIME_PARALLEL_H
#define FGT1D_RUNTIME_PARALLEL_H

#include "runtime/team.h"

typedef struct fgt1d_range {
    int64_t begin, end;
    int64_t index; /* among the loop's ranges, in ascending order */
    int worker;    /* below the team's size; no two running tasks share one */
} fgt1d_range;

/* It may see subnormal results flushed to zero. */
typedef void fgt1d_task(void *context, fgt1d_range range);

/* Ranges of one length, and a shorter last one. Each thread takes consecutive ranges, so that from
 * loop to loop it meets the pages that it touched first. */
void fgt1d_for_ranges(const fgt1d_team *team, int64_t n, int64_t length, fgt1d_task *task,
                      void *context);

/* The same for ranges of uneven cost, which go to whichever thread is free. */
void fgt1d_for_uneven_ranges(const fgt1d_team *team, int64_t n, int64_t length, fgt1d_task *task,
                             void *context);

/* So many ranges, cut as part_start does. Some are empty if n is below parts. */
void fgt1d_for_parts(const fgt1d_team *team, int64_t n, int64_t parts, fgt1d_task *task,
                     void *context);

static inline void for_each(const fgt1d_team *team, int64_t n, fgt1d_task *task, void *context) {
    fgt1d_for_ranges(team, n, 1, task, context);
}

static inline void for_each_uneven(const fgt1d_team *team, int64_t n, fgt1d_task *task,
                                   void *context) {
    fgt1d_for_uneven_ranges(team, n, 1, task, context);
}

#endif
