/* Where samples lie: the intervals that remain when the line is cut at every wide gap between them.
 * Memory follows the clusters, not the samples. A function that returns false has said why. */
#ifndef FGT1D_CLI_CLUSTERS_H
#define FGT1D_CLI_CLUSTERS_H

#include "interval.h"

/* Start from zeros and widest_gap, and free the list. */
typedef struct {
    double widest_gap; /* that a cluster may have within it */
    interval *list;    /* disjoint and ascending, after merge_clusters */
    size_t count, capacity;
    size_t n_merged; /* those after them are yet to be merged */
} clusters;

/* Takes a sample, or an interval full of them, in any order. */
bool add_to_clusters(clusters *set, interval samples);

void merge_clusters(clusters *set);

/* How much of the window lies within margin of a cluster. 2 margin must not exceed widest_gap. */
long double covered_length(const clusters *set, double margin, interval window);

#endif
