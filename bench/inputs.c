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
    return a->points == b->points && a->n_sources == b->n_sources && a->n_targets == b->n_targets &&
           a->vectors == b->vectors && a->presorted == b->presorted && a->stretch == b->stretch &&
           (a->kind >= KDE) == (b->kind >= KDE);
}

static int ascending(const void *a, const void *b) {
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static problem draw(const spec *wanted) {
    problem p = new_problem(wanted->points, wanted->n_sources,
                            wanted->n_targets ? wanted->n_targets : IDENTICAL, 1, 1);
    if (wanted->vectors > 1) {
        free(p.strengths);
        free(p.values);
        p.strengths = new_strengths(wanted->vectors * p.n_sources, 0, 1);
        p.values = new_array(wanted->vectors * p.n_targets);
    }
    if (wanted->presorted) {
        qsort(p.sources, (size_t)p.n_sources, sizeof *p.sources, ascending);
        qsort(p.targets, (size_t)wanted->n_targets, sizeof *p.targets, ascending);
    }
    if (wanted->kind >= KDE) prepare_statistic(wanted, &p);
    /* This also faults the pages in before any clock runs. */
    for (int64_t i = 0; i < wanted->vectors * p.n_targets; i++) p.values[i] = NAN;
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
