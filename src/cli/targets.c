#include "targets.h"

#include "grids.h"
#include "progress.h"
#include "view.h"
#include "warnings.h"
#include "widths.h"

#include <float.h>
#include <stdlib.h>

/* At 2 steps to a bandwidth the trapezoid rule's error on a whole Gaussian is 2 exp(-8 pi^2), and a
 * peak is met within 3% of its height. The limit is a gigabyte of targets. */
enum { AUTO_STEPS_A_BANDWIDTH = 2, MOST_EVEN_AUTO_POINTS = 1 << 27 };

bool targets_are_samples(const arguments *given) {
    return !given->targets.path && given->grid_points == 0;
}

static bool has_two_bounds(const arguments *given) {
    return isfinite(given->stats.lower) && isfinite(given->stats.upper);
}

static bool ends_follow_samples(const arguments *given) {
    return given->grid_points > 0 && !given->has_range && !(given->options.period > 0) &&
           !has_two_bounds(given);
}

bool grid_follows_samples(const arguments *given) {
    return given->grid == GRID_AUTO || ends_follow_samples(given);
}

static void widen_extent(job *run, const series *x, const double *weights) {
    interval extent = run->extent;
    for (size_t j = 0; j < x->count; j++)
        if (!weights || weights[j] != 0)
            extent = hull_of(extent, (interval){x->values[j], x->values[j]});
    run->extent = extent;
}

static bool fill_histogram(job *run, const series *x, const double *weights) {
    if (!run->histogram) run->histogram = create_histogram(x->count, x->values, weights);
    if (!run->histogram) return false;
    for (size_t j = 0; j < x->count; j++)
        if (!weights || weights[j] > 0)
            add_to_histogram(run->histogram, x->values[j], weights ? weights[j] : 1);
    return true;
}

static bool fill_clusters(job *run, const series *x, const double *weights) {
    double period = run->given.options.period;
    int reach = run->given.command == FOR_SMOOTH ? FGT1D_GAP_BANDWIDTHS : KERNEL_REACH;
    run->clusters.widest_gap = 2 * reach * run->bandwidth;
    for (size_t j = 0; j < x->count; j++) {
        if (weights && weights[j] == 0) continue;
        double place = period > 0 ? fmod(x->values[j], period) : x->values[j];
        if (period > 0 && place < 0) place += period;
        if (!add_to_clusters(&run->clusters, (interval){place, place})) return false;
        /* A fit near one end of a turn rests on the samples near the other too. */
        double image = place < period / 2 ? place + period : place - period;
        if (period > 0 && run->given.command == FOR_SMOOTH &&
            fmin(place, period - place) <= reach * run->bandwidth &&
            !add_to_clusters(&run->clusters, (interval){image, image}))
            return false;
    }
    return true;
}

bool survey_samples(job *run) {
    const arguments *given = &run->given;
    const series *x = &run->samples.columns[0];
    const double *weights = given->command == FOR_TRANSFORM ? NULL : weights_of(run);
    if (!targets_are_samples(given)) widen_extent(run, x, weights);
    bool may_crop = may_have_view(given) && ends_follow_samples(given);
    bool needs_clusters = (given->grid == GRID_AUTO && !given->widths) ||
                          (given->plot && given->command == FOR_SMOOTH);
    return (!may_crop || fill_histogram(run, x, weights)) &&
           (!needs_clusters || fill_clusters(run, x, weights));
}

static bool find_ends(const job *run, interval *ends) {
    const arguments *given = &run->given;
    interval bounds = {given->stats.lower, given->stats.upper};
    if (given->has_range) {
        *ends = given->range;
    } else if (!ends_follow_samples(given)) {
        *ends = has_two_bounds(given) ? bounds : (interval){0, given->options.period};
    } else {
        if (run->extent.low > run->extent.high) return FAIL("every weight is 0");
        double margin = given->command == FOR_SMOOTH ? 0 : GRID_MARGIN * run->bandwidth;
        *ends = overlap_of(given->widths ? run->widths.covered : widened(run->extent, margin),
                           overlap_of(bounds, (interval){-DBL_MAX, DBL_MAX}));
    }
    return true;
}

static bool make_even_grid(job *run, interval ends) {
    if (!allocate_series(&run->grid, (size_t)run->given.grid_points)) return false;
    fill_even_grid(&run->grid, ends);
    return true;
}

/* Kernels wrap round to the ends of a turn. Any other range is covered evenly. */
static bool cover_circle(job *run, interval ends) {
    clusters *set = &run->clusters;
    if (run->given.has_range &&
        AUTO_STEPS_A_BANDWIDTH * length_of(ends) / run->bandwidth > MOST_EVEN_AUTO_POINTS)
        return FAIL(
            "--grid auto would need over %d points for this --range; give a shorter one, or none",
            MOST_EVEN_AUTO_POINTS);
    bool ok = run->given.has_range ? add_to_clusters(set, ends)
                                   : add_to_clusters(set, (interval){ends.low, ends.low}) &&
                                         add_to_clusters(set, (interval){ends.high, ends.high});
    merge_clusters(set);
    return ok;
}

static bool make_auto_grid(job *run, interval ends) {
    const arguments *given = &run->given;
    grid_plan plan = {.ends = ends,
                      .with_ends = !ends_follow_samples(given),
                      .bandwidth = run->bandwidth,
                      .with_tails = given->command != FOR_SMOOTH,
                      .widest_step = run->bandwidth / AUTO_STEPS_A_BANDWIDTH,
                      .fewest_points = (double)given->grid_points,
                      .most_points = INFINITY};
    double unresolved = NAN;
    bool is_circle = given->options.period > 0;
    bool ok = given->widths && !(is_circle && given->has_range)
                  ? follow_widths(&run->grid, run, plan, &unresolved)
                  : (!is_circle || cover_circle(run, ends)) &&
                        follow_clusters(&run->grid, &run->clusters, &plan, &unresolved);
    if (!ok) return false;
    if (isnan(unresolved)) return true;
    print_message("%s--grid auto leaves out samples such as %g, where doubles lie over a bandwidth "
                  "apart; --at-samples includes them",
                  run->grid.count > 0 ? "warning: " : "", unresolved);
    return run->grid.count > 0;
}

static bool make_grid(job *run) {
    interval ends;
    return find_ends(run, &ends) &&
           (run->given.grid == GRID_AUTO ? make_auto_grid : make_even_grid)(run, ends) &&
           (!may_have_view(&run->given) || plan_view(run, ends));
}

static bool load_targets(job *run) {
    input_request request = run->given.targets;
    const char *name = run->samples.summary.names[0];
    request.default_name = *name ? name : NULL;
    progress_phase("reading");
    return table_load(&run->at, &request);
}

static bool find_gaps(job *run) {
    const arguments *given = &run->given;
    const series *x = &run->samples.columns[0];
    if (given->command != FOR_SMOOTH || given->gaps == GAPS_FIT || targets_are_samples(given))
        return true;
    if (given->gaps == GAPS_BLANK) {
        run->in_gap = malloc(run->targets->count);
        if (!run->in_gap) return FAIL("out of memory for %zu targets", run->targets->count);
    }
    return succeeded(fgt1d_smooth_gaps(count_of(x), x->values, weights_of(run),
                                       count_of(run->targets), run->targets->values, run->bandwidth,
                                       run->in_gap, &run->n_in_gaps, &given->stats));
}

static double even_step(const job *run) {
    const series *grid = &run->grid;
    if (run->given.grid == GRID_AUTO || grid->count < 2) return 0;
    double steps = (double)(grid->count - 1);
    return grid->values[grid->count - 1] / steps - grid->values[0] / steps;
}

bool find_targets(job *run) {
    merge_clusters(&run->clusters);
    if (targets_are_samples(&run->given)) {
        run->targets = &run->samples.columns[0];
    } else if (run->given.targets.path) {
        if (!load_targets(run)) return false;
        run->targets = &run->at.columns[0];
    } else {
        if (!make_grid(run)) return false;
        run->targets = &run->grid;
    }
    if (!find_gaps(run)) return false;
    warn_of_targets(run, even_step(run));
    return allocate_results(run, run->targets, &run->values, &run->errors);
}
