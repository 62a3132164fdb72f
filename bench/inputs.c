#include "inputs.h"

#include "base/numbers.h"
#include "statistics.h"
#include "worst.h"

#include <stdlib.h>

typedef struct drawn {
    spec wanted;
    problem data;
    struct drawn *next;
} drawn;

static bool has_same_arrays(const spec *a, const spec *b) {
    return a->points == b->points && a->mixture == b->mixture && a->order == b->order &&
           a->n_sources == b->n_sources && a->n_targets == b->n_targets &&
           a->vectors == b->vectors && a->stretch == b->stretch &&
           (a->kind >= KDE) == (b->kind >= KDE);
}

/* Moves an array to pages that the threads touch first, as a parallel program's are. */
static double *touch_in_parallel(double *array, int64_t n) {
    double *moved = malloc((size_t)n * sizeof *moved);
    if (!moved) abort();
#pragma omp parallel for schedule(static)
    for (int64_t i = 0; i < n; i++) moved[i] = array[i];
    free(array);
    return moved;
}

static double *draw_points(const spec *wanted, int64_t n, uint64_t seed) {
    double *x = new_points(wanted->points, n, seed);
    if (wanted->mixture) draw_mixture(x, n, (uint64_t)wanted->mixture, seed);
    put_in_order(x, n, wanted->order);
    return touch_in_parallel(x, n);
}

static problem draw(const spec *wanted) {
    int64_t n = wanted->n_sources, m = wanted->n_targets ? wanted->n_targets : n;
    problem p = {.n_sources = n, .n_targets = m, .sources = draw_points(wanted, n, 1)};
    p.targets = wanted->n_targets ? draw_points(wanted, m, 2) : p.sources;
    p.strengths = touch_in_parallel(new_strengths(wanted->vectors * n, 0, 1), wanted->vectors * n);
    p.values = touch_in_parallel(new_array(wanted->vectors * m), wanted->vectors * m);
    if (wanted->kind >= KDE) prepare_statistic(wanted, &p);
    return p;
}

problem shared_problem(const spec *wanted) {
    static drawn *all;
    drawn *found = all;
    while (found && !has_same_arrays(&found->wanted, wanted)) found = found->next;
    if (!found) {
        found = malloc(sizeof *found);
        if (!found) abort();
        *found = (drawn){*wanted, draw(wanted), all};
        all = found;
    }
    problem p = found->data;
    p.delta = wanted->delta;
    p.options = wanted->options;
    return p;
}

double *new_deltas(const spec *wanted) {
    double *deltas = new_strengths(wanted->n_sources, 0, 3), log_span = log(wanted->span);
    for (int64_t j = 0; j < wanted->n_sources; j++)
        deltas[j] = wanted->delta * exp(-deltas[j] * log_span);
    return touch_in_parallel(deltas, wanted->n_sources);
}

/* Ten times as fast as true_value, whose exponentials are in long double. */
static double direct_sum(const problem *p, double x) {
    double sum = 0, lost = 0, scale = 0.5 / sqrt(p->delta);
    for (int64_t j = 0; j < p->n_sources; j++) {
        double z = (x - p->sources[j]) * scale;
        if (z * z < 81) add_exactly(&sum, &lost, p->strengths[j] * exp(-z * z)); /* as true_value */
    }
    return sum + lost;
}

double sampled_error(const problem *p) {
    enum { SAMPLE = 16 };
    double exact[SAMPLE], error = 0, largest = 0;
#pragma omp parallel for
    for (int i = 0; i < SAMPLE; i++)
        exact[i] = direct_sum(p, p->targets[part_start(p->n_targets - 1, i, SAMPLE)]);
    for (int i = 0; i < SAMPLE; i++) {
        error = worse(error, fabs(p->values[part_start(p->n_targets - 1, i, SAMPLE)] - exact[i]));
        largest = worse(largest, exact[i]);
    }
    return isnan(error) ? INFINITY : error == 0 ? 0 : error / largest;
}
