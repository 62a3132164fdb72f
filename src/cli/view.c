#include "view.h"

#include "grids.h"
#include "plot/bulk.h"
#include "targets.h"
#include "widths.h"

#include <stdlib.h>

/* An even grid has about a point to a pixel. At 4 steps to a bandwidth, a peak is drawn at no less
 * than exp(-1 / 128) of its height. */
enum { EVEN_POINTS = 1024, MOST_POINTS = 1 << 18, STEPS_A_BANDWIDTH = 4 };

bool may_have_view(const arguments *given) {
    return given->plot && given->command != FOR_TRANSFORM && given->grid_points > 1 &&
           !(given->grid == GRID_GIVEN && given->has_range);
}

static interval crop(const job *run, interval whole) {
    double margin = GRID_MARGIN * (run->widths.values ? run->widths.typical : run->bandwidth);
    interval bulk = find_bulk(run->histogram, 2 * margin);
    if (run->given.command != FOR_SMOOTH)
        return choose_window(run->histogram, widened(bulk, margin), whole);
    /* A fit matters wherever there is one, however few of the samples are there. */
    interval window = choose_window(run->histogram, bulk, whole);
    long double outside =
        covered_length(&run->clusters, 0, whole) - covered_length(&run->clusters, 0, window);
    return outside < length_of(window) ? window : whole;
}

static bool result_suffices(const job *run, interval ends) {
    const arguments *given = &run->given;
    if (length_of(run->view.window) < length_of(ends) || given->grid == GRID_AUTO) return false;
    long double step = length_of(ends) / (long double)(given->grid_points - 1);
    if (given->grid == GRID_GIVEN) return step <= run->bandwidth;
    return STEPS_A_BANDWIDTH * step <= run->bandwidth && run->clusters.count <= 1;
}

static bool find_bins(const job *run, clusters *bins) {
    if (!run->histogram) return add_to_clusters(bins, run->view.window);
    for (const histogram_bin *bin = NULL; (bin = next_bin(run->histogram, bin));)
        if (!add_to_clusters(bins, bin->extent)) return false;
    merge_clusters(bins);
    return true;
}

static bool place_targets(job *run) {
    series *targets = &run->view.targets;
    bool is_fit = run->given.command == FOR_SMOOTH;
    grid_plan plan = {.ends = run->view.window,
                      .with_ends = true,
                      .bandwidth = run->bandwidth,
                      .with_tails = !is_fit,
                      .widest_step = run->bandwidth / STEPS_A_BANDWIDTH,
                      .fewest_points = EVEN_POINTS,
                      .most_points = MOST_POINTS};
    double unresolved;
    if (is_fit && run->given.options.period == 0)
        return follow_clusters(targets, &run->clusters, &plan, &unresolved);

    /* The even points draw a logarithm across the gaps. A stream has bins, but no clusters. */
    if (!allocate_series(targets, EVEN_POINTS)) return false;
    fill_even_grid(targets, plan.ends);
    if (length_of(plan.ends) <= (EVEN_POINTS - 1) * plan.widest_step) return true;
    if (run->widths.values) return follow_widths(targets, run, plan, &unresolved);
    clusters bins = {.widest_gap = 2 * KERNEL_REACH * run->bandwidth};
    bool ok = find_bins(run, &bins) && follow_clusters(targets, &bins, &plan, &unresolved);
    free(bins.list);
    return ok;
}

bool plan_view(job *run, interval ends) {
    run->view.window = run->histogram ? crop(run, ends) : ends;
    return result_suffices(run, ends) ||
           (place_targets(run) &&
            allocate_results(run, &run->view.targets, &run->view.values, &run->view.errors));
}
