#include "stats/tree.h"

#include "base/memory.h"
#include "base/numbers.h"

enum { ABSENT = 0, BEING_MADE = -1 };

typedef struct {
    double weight, y;
} tie_sums;

/* All rows but the one skipped. */
static tie_sums pool(fgt1d_rows rows, int64_t skipped) {
    double weight = 0, lost = 0, mean = 0;
    for (int64_t i = 0; i < rows.n; i++)
        add_exactly(&weight, &lost, i == skipped ? 0 : weight_of(rows, i));
    weight += lost;
    lost = 0;
    for (int64_t i = 0; rows.y && i < rows.n; i++)
        if (i != skipped) add_exactly(&mean, &lost, weight_of(rows, i) / weight * rows.y[i]);
    return (tie_sums){weight, mean + lost};
}

static double *take_column(double **next, int64_t n, bool wanted) {
    if (wanted) *next += n;
    return wanted ? *next - n : NULL;
}

static fgt1d_status merge_ties(fgt1d_tree *tree, fgt1d_rows sorted, bool leave_one_out) {
    int64_t n = 1;
    for (int64_t i = 1; i < sorted.n; i++) n += sorted.x[i] != sorted.x[i - 1];
    int64_t pooled_columns = (sorted.y ? 2 : 1) * (leave_one_out ? 2 : 1);
    double *next = tree->columns = fgt1d_allocate((1 + pooled_columns) * n, sizeof *next);
    if (!next) return fail_memory();
    double *x = next, *weights = x + n;
    next = weights + n;
    double *y = take_column(&next, n, sorted.y),
           *lighter_weights = take_column(&next, n, leave_one_out),
           *lighter_y = take_column(&next, n, leave_one_out && sorted.y);
    for (int64_t k = 0, begin = 0, end; k < n; k++, begin = end) {
        int64_t heaviest = begin;
        for (end = begin + 1; end < sorted.n && sorted.x[end] == sorted.x[begin]; end++)
            if (weight_of(sorted, end) > weight_of(sorted, heaviest)) heaviest = end;
        fgt1d_rows tie = slice_of(sorted, begin, end);
        tie_sums all = {weight_of(tie, 0), tie.y ? tie.y[0] : 0}, lighter = {0, 0};
        if (tie.n > 1) all = pool(tie, -1);
        if (tie.n > 1 && leave_one_out) lighter = pool(tie, heaviest - begin);
        x[k] = tie.x[0];
        weights[k] = all.weight;
        if (y) y[k] = all.y;
        if (lighter_weights) lighter_weights[k] = lighter.weight;
        if (lighter_y) lighter_y[k] = lighter.y;
    }
    tree->points = (fgt1d_rows){n, x, weights, y};
    tree->lighter_weights = lighter_weights;
    tree->lighter_y = lighter_y;
    return FGT1D_OK;
}

static double weigh(fgt1d_tree *tree, fgt1d_node node) {
    double weight = 0;
    if (node.end - node.begin > TREE_LEAF)
        weight = weigh(tree, child_of(node, false)) + weigh(tree, child_of(node, true));
    else
        for (int64_t i = node.begin; i < node.end; i++) weight += tree->points.weights[i];
    tree->log_weights[node.id] = log(weight);
    return weight;
}

fgt1d_status fgt1d_tree_create(fgt1d_tree *tree, fgt1d_rows sorted, bool leave_one_out) {
    *tree = (fgt1d_tree){0};
    fgt1d_status status = merge_ties(tree, sorted, leave_one_out);
    if (status) return status;
    int64_t n = tree->points.n, leaves = INT64_C(1) << bit_length((uint64_t)(n - 1) / TREE_LEAF);
    tree->log_weights = fgt1d_allocate(2 * leaves, sizeof *tree->log_weights);
    tree->expansions = fgt1d_allocate(leaves, sizeof *tree->expansions);
    tree->slots = fgt1d_allocate(leaves, sizeof *tree->slots);
    if (!tree->log_weights || !tree->expansions || !tree->slots) return fail_memory();
    for (int64_t id = 0; id < leaves; id++) atomic_init(&tree->slots[id], ABSENT);
    (void)weigh(tree, (fgt1d_node){1, 0, n});
    return FGT1D_OK;
}

void fgt1d_tree_destroy(fgt1d_tree *tree) {
    fgt1d_free(tree->columns);
    fgt1d_free(tree->log_weights);
    fgt1d_free(tree->expansions);
    fgt1d_free((void *)tree->slots);
}

static void expand(const fgt1d_tree *tree, fgt1d_node node, fgt1d_expansion *to) {
    fgt1d_rows rows = slice_of(tree->points, node.begin, node.end);
    double weight = exp(tree->log_weights[node.id]);
    if (rows.y) {
        fgt1d_power_moments(rows, weight, 0, 1, &to->level);
        fgt1d_power_moments(rows, weight, to->level, MOST_MOMENTS, to->of_y);
    }
    rows.y = NULL;
    fgt1d_power_moments(rows, weight, 0, MOST_MOMENTS, to->of_weight);
}

const fgt1d_expansion *fgt1d_expansion_of(const fgt1d_tree *tree, fgt1d_node node,
                                          fgt1d_expansion *spare) {
    _Atomic int64_t *slot = &tree->slots[node.id];
    int64_t found = atomic_load(slot);
    if (found > 0) return &tree->expansions[found - 1];
    /* Doing another thread's work again takes no longer than waiting for it. */
    if (found != ABSENT || !atomic_compare_exchange_strong(slot, &found, BEING_MADE)) {
        expand(tree, node, spare);
        return spare;
    }
    int64_t place = atomic_fetch_add(&tree->slots[0], 1);
    expand(tree, node, &tree->expansions[place]);
    atomic_store(slot, place + 1);
    return &tree->expansions[place];
}
