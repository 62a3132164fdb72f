/* The points that lie in no kept cell. They are sorted, and swept one by one. */
#ifndef FGT1D_BIN_STRAYS_H
#define FGT1D_BIN_STRAYS_H

#include "bin/loops.h"
#include "sort/order.h"

/* Indices into the caller's array, ascending. Start from zeros. */
typedef struct fgt1d_index_list {
    int64_t *index, n, capacity;
    bool failed; /* for lack of memory; the list then takes no more */
} fgt1d_index_list;

/* Adds the strays among the first n points of a batch that starts at index first. */
void fgt1d_list_strays(fgt1d_index_list *list, const fgt1d_located *located, int64_t first,
                       int64_t n);

/* Moves the lists of consecutive parts of an array into one. */
fgt1d_index_list fgt1d_join_lists(fgt1d_index_list *parts, int64_t count);

fgt1d_index_list fgt1d_find_strays(const fgt1d_runtime *runtime, const fgt1d_layout *layout,
                                   fgt1d_points points);

typedef struct fgt1d_strays {
    fgt1d_index_list sources, targets; /* the identical case has only sources */
    bool identical;
    fgt1d_order order;    /* of the sources and then the targets, as one array */
    int64_t *before_page; /* how many lie before each page, and then how many there are */
} fgt1d_strays;

/* Sorts the strays whose lists are filled in. One that is not finite is bad input. */
fgt1d_status fgt1d_sort_strays(fgt1d_strays *strays, const fgt1d_runtime *runtime,
                               const fgt1d_layout *layout, const double *sources,
                               const double *targets);

/* Takes them at any stage, from zeros on. */
void fgt1d_strays_destroy(fgt1d_strays *strays);
int64_t fgt1d_strays_bytes(const fgt1d_strays *strays, const fgt1d_layout *layout);

/* to[i] = from[index i], or 0 if from is NULL. */
void fgt1d_pick(const fgt1d_runtime *runtime, const fgt1d_index_list *list, const double *from,
                double *to);

/* to[index i] = from[i] */
void fgt1d_put(const fgt1d_runtime *runtime, const fgt1d_index_list *list, const double *from,
               double *to);

#endif
