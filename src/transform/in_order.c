#include "transform/in_order.h"

#include "base/sampling.h"
#include "bin/costs.h"
#include "slab/cuts.h"
#include "slab/near_pairs.h"

enum { FEWEST_RUNS = 2, MOST_RUNS = 96, POINTS_A_RUN = 4096, RUN = MAX_STEPS + 1 };

/* For each point, in the units of bin/costs.h. */
static const double COST_OF_NARROW_SWEEP = 3.5, COST_OF_WIDE_SWEEP = 17, COST_OF_REVERSING = 2;
static const double COST_OF_SLAB_IN_ORDER = 7, COST_OF_CLUMPS = 9, COST_OF_ENDS = 12;
static const double COST_OF_MAKING_SLABS = 3; /* which a plan pays only once */

typedef struct {
    const fgt1d_cells *cells;
    fgt1d_grid grid; /* of a slab */
    double root, reach;
    double share; /* of all points that the set holds whose runs these are */
    double visits;
} outlook;

/* False unless it is finite, and ascends or descends. */
static bool copy_ascending(const double *x, int n, double *run) {
    bool descends = x[n - 1] < x[0], ascends = isfinite(x[0]) && isfinite(x[n - 1]);
    for (int i = 0; ascends && i < n; i++) {
        run[i] = x[descends ? n - 1 - i : i];
        ascends = i == 0 || run[i - 1] <= run[i];
    }
    return ascends;
}

static double cost_of_pairs(const outlook *of, fgt1d_points run) {
    int64_t places = 0;
    for (int64_t i = 1; i < run.n; i++) places += run.x[i] - run.x[i - 1 - places] < of->reach;
    return (double)places / of->share <= MAX_PLACES ? (double)places / of->share : INFINITY;
}

static double cost_in_slab(const outlook *of, fgt1d_points run, double spacing) {
    int terms = of->grid.terms;
    double visits = of->visits * cost_of_visit(terms, 1),
           occupied = fgt1d_count_occupied_cells(run, of->grid.width) * of->share / (double)run.n;
    double by_window = visits + cost_of_cell(terms, 1) * spacing / of->grid.width,
           by_hashing =
               visits + COST_OF_CLUMPS + occupied * (cost_of_cell(terms, 1) + COST_OF_HASHED_CELL),
           near_ends = fmin(2 * of->reach / (spacing * (double)fgt1d_points_a_slab()), 1);
    return COST_OF_SLAB_IN_ORDER + near_ends * COST_OF_ENDS +
           fmin(fmin(by_window, by_hashing), cost_of_pairs(of, run));
}

/* What the sweep saves at each point of a run. */
static double saving_at(const outlook *of, fgt1d_points run) {
    const fgt1d_cells *cells = of->cells;
    fgt1d_interval interval = {run.x[0], run.x[run.n - 1]};
    double spacing = (interval.highest - interval.lowest) / (double)(run.n - 1) * of->share,
           swept = spacing * MAX_STEPS <= of->root ? COST_OF_NARROW_SWEEP : COST_OF_WIDE_SWEEP;
    if (count_cells(cells) == 0) return cost_in_slab(of, run, spacing) - swept;
    double binned =
        of->visits * (cost_of_visit(cells->grid.terms, 1) + (cells->hashed > 0) * COST_OF_PAGE);
    if (cells->hashed == 0 && !window_holds(cells, interval))
        binned += cost_in_slab(of, run, spacing);
    return binned - swept;
}

static bool starts_in_order(fgt1d_points points) {
    double run[RUN];
    return copy_ascending(points.x, (int)min_count(points.n, RUN), run);
}

bool fgt1d_sweep_costs_less(const fgt1d_plan *plan, const fgt1d_binning_budget *budget,
                            const fgt1d_cells *cells) {
    fgt1d_points larger = plan->sources.n >= plan->targets.n ? plan->sources : plan->targets;
    if (larger.n < 2 || !starts_in_order(plan->sources) || !starts_in_order(plan->targets))
        return false;
    double points = (double)count_points(plan), run[RUN];
    outlook of = {cells,
                  fgt1d_widest_grid(budget, budget->most_terms),
                  budget->root,
                  fgt1d_pair_reach(budget),
                  (double)larger.n / points,
                  plan->identical ? 2 : 1};
    int length = (int)min_count(larger.n, RUN);
    int64_t starts = larger.n - length + 1,
            runs = min_count(min_count(max_count(starts / POINTS_A_RUN, FEWEST_RUNS), MOST_RUNS),
                             starts);
    double saved = 0;
    for (int64_t i = 0; i < runs; i++) {
        if (!copy_ascending(larger.x + sampled_index(starts, runs, i), length, run)) return false;
        saved += saving_at(&of, (fgt1d_points){length, run}) / (double)runs;
    }
    saved += ((double)count_cells(cells) * cost_of_cell(cells->grid.terms, 1) +
              (double)cells->hashed * COST_OF_HASHED_CELL) /
             points;
    if (larger.x[larger.n - 1] < larger.x[0]) saved -= COST_OF_REVERSING;
    return saved > (plan->kept ? COST_OF_MAKING_SLABS : 0);
}
