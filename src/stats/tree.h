/* A binary tree over the distinct samples, for sums that need relative accuracy.
 *
 * The transform's error is absolute, so it says nothing where the data is thin. There a walk down
 * this tree sums the few nodes that matter, each by a series about its centre. The tree does not
 * depend on the bandwidth. */
#ifndef FGT1D_STATS_TREE_H
#define FGT1D_STATS_TREE_H

#include "stats/moments.h"

#include <stdatomic.h>

enum { TREE_LEAF = 16 }; /* a node of more points has two children, 2 id and 2 id + 1 */

typedef struct fgt1d_node {
    int64_t id, begin, end;
} fgt1d_node;

static inline fgt1d_node child_of(fgt1d_node node, bool upper) {
    int64_t middle = node.begin + (node.end - node.begin) / 2;
    return upper ? (fgt1d_node){2 * node.id + 1, middle, node.end}
                 : (fgt1d_node){2 * node.id, node.begin, middle};
}

/* A node's moments, over its weight: those of 1, and for a regression those of y - level. */
typedef struct fgt1d_expansion {
    double of_weight[MOST_MOMENTS], level, of_y[MOST_MOMENTS];
} fgt1d_expansion;

typedef struct fgt1d_tree {
    /* Ascending and distinct: tied samples are one point, of their total weight and mean y. */
    fgt1d_rows points;
    /* The same without the heaviest of each tie. Only for leaving one out. */
    const double *lighter_weights, *lighter_y;
    double *columns, *log_weights;
    /* Expansions are made when first asked for, since most walks stay in a few places. */
    fgt1d_expansion *expansions;
    _Atomic int64_t *slots; /* by id: 1 + the place of its expansion. Entry 0 counts them. */
} fgt1d_tree;

/* From sorted rows. The tree must be destroyed whether or not this succeeds. */
fgt1d_status fgt1d_tree_create(fgt1d_tree *tree, fgt1d_rows sorted, bool leave_one_out);
void fgt1d_tree_destroy(fgt1d_tree *tree);

/* For a node with children, from any thread. The result may lie in spare. */
const fgt1d_expansion *fgt1d_expansion_of(const fgt1d_tree *tree, fgt1d_node node,
                                          fgt1d_expansion *spare);

#endif
