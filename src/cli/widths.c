#include "widths.h"

#include "progress.h"
#include "targets.h"

#include <stdlib.h>

/* On uneven points at most a quarter of a bandwidth apart, the trapezoid rule misses at most 0.5%
 * of a Gaussian's mass. */
enum { STEPS_A_WIDTH = 4 };

/* A strength of 0 still has its place in a transform. */
static bool is_present(const job *run, size_t row) {
    return run->given.command == FOR_TRANSFORM || !weights_of(run) || weights_of(run)[row] > 0;
}

static bool adapt_widths(job *run) {
    const series *x = &run->samples.columns[0];
    progress_phase("choosing the bandwidths");
    if (!allocate_series(&run->widths.adapted, x->count)) return false;
    run->widths.values = run->widths.adapted.values;
    return succeeded(fgt1d_adaptive_bandwidths(count_of(x), x->values, weights_of(run),
                                               run->bandwidth, run->widths.adapted.values,
                                               &run->given.stats));
}

bool find_widths(job *run) {
    if (run->given.widths == WIDTHS_EQUAL) return true;
    if (run->given.widths == WIDTHS_ADAPTIVE && !adapt_widths(run)) return false;
    if (run->given.widths == WIDTHS_GIVEN) {
        if (run->samples.summary.is_time[1])
            return FAIL("--widths needs a column of numbers, not times");
        run->widths.values = run->samples.columns[1].values;
    }
    const series *x = &run->samples.columns[0];
    interval range = NO_INTERVAL, covered = NO_INTERVAL;
    double log_total = 0, count = 0;
    for (size_t j = 0; j < x->count; j++) {
        if (!is_present(run, j)) continue;
        double h = run->widths.values[j];
        range = hull_of(range, (interval){h, h});
        covered =
            hull_of(covered, widened((interval){x->values[j], x->values[j]}, GRID_MARGIN * h));
        log_total += log(h);
        count++;
    }
    if (count == 0) return FAIL("every weight is 0");
    run->bandwidth = range.low;
    run->widths.widest = range.high;
    run->widths.typical = exp(log_total / count);
    run->widths.covered = covered;
    return true;
}

/* On a circle, a sample's images in the neighbouring turns reach the ends too. */
static bool add_sample(clusters *set, double x, double period, double first_turn) {
    if (period == 0) return add_to_clusters(set, (interval){x, x});
    for (int turn = -2; turn <= 2; turn++) {
        double image = fmod(x, period) + (first_turn + turn) * period;
        if (!add_to_clusters(set, (interval){image, image})) return false;
    }
    return true;
}

static int ascending(const void *a, const void *b) {
    double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

static void sort_distinct(series *grid) {
    if (grid->count == 0) return;
    qsort(grid->values, grid->count, sizeof *grid->values, ascending);
    size_t last = 0;
    for (size_t i = 1; i < grid->count; i++)
        if (grid->values[i] > grid->values[last]) grid->values[++last] = grid->values[i];
    grid->count = last + 1;
}

bool follow_widths(series *grid, const job *run, grid_plan plan, double *unresolved) {
    const series *x = &run->samples.columns[0];
    int lowest = ilogb(run->bandwidth), octaves = ilogb(run->widths.widest) - lowest + 1;
    clusters *sets = calloc((size_t)octaves, sizeof *sets);
    if (!sets) return FAIL("out of memory for %d octaves of bandwidths", octaves);
    for (int k = 0; k < octaves; k++) sets[k].widest_gap = 2 * KERNEL_REACH * ldexp(2, lowest + k);
    double period = run->given.options.period,
           first_turn = period > 0 ? floor(plan.ends.low / period) : 0;
    bool ok = true;
    for (size_t j = 0; ok && j < x->count; j++)
        if (is_present(run, j))
            ok = add_sample(&sets[ilogb(run->widths.values[j]) - lowest], x->values[j], period,
                            first_turn);
    plan.most_points /= octaves;
    for (int k = octaves - 1; k >= 0; k--) {
        merge_clusters(&sets[k]);
        plan.bandwidth = ldexp(2, lowest + k);
        plan.widest_step = ldexp(1, lowest + k) / STEPS_A_WIDTH;
        ok = ok && (sets[k].count == 0 || follow_clusters(grid, &sets[k], &plan, unresolved));
        plan.fewest_points = 2; /* the widest kernels have had them */
        free(sets[k].list);
    }
    free(sets);
    sort_distinct(grid);
    return ok;
}
