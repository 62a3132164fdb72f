#include "bin/choose.h"

#include "bin/costs.h"
#include "bin/insert.h"
#include "bin/pages.h"
#include "bin/summation.h"
#include "runtime/survey.h"

enum {
    FEWEST_SAMPLED = 1 << 15, /* fewer points are quicker to survey */
    POINTS_A_LOOK = 2048,
    FEWEST_LOOKS = 128,
    MOST_LOOKS = 4096,
    MOST_STARTS = 256, /* that are tried for a window, since the other threads are waiting */
    /* Points that follow each other into one cell wait for each other, so a few cells are split. */
    SPREAD_CELLS = 128,
    PAGED_CELLS_A_CELL =
        3, /* more than so many for each that has points, and pages are too empty */
    LOOKS_A_HASHED_CELL = 8 /* a cell of average weight is then missed once in e^8 */
};

typedef struct {
    const fgt1d_binning_problem *problem;
    fgt1d_points sample; /* ascending */
    bool exact;          /* it is just the lowest and the highest point */
    double points, visits;
} outlook;

typedef struct {
    double cost;
    fgt1d_grid grid;
    fgt1d_window window;
    double hashed_cells, busy_cells;
    bool paged;
} candidate;

static candidate cheaper(candidate a, candidate b) { return b.cost < a.cost ? b : a; }

static double cost_of_stray_visit(const outlook *of) {
    fgt1d_grid given = of->problem->grid;
    return given.terms ? cost_of_visit(given.terms, 1e4) + 2 * COST_OF_HASHING : COST_OF_SLAB_VISIT;
}

static double cost_of_table(const outlook *of, fgt1d_grid grid, double cells) {
    int64_t parts =
        fgt1d_summation_parts(of->problem->sets.points[0].n, (int64_t)(cells + 1) * grid.terms,
                              fgt1d_plain_additions(of->problem->budget, grid));
    return cells * cost_of_cell(grid.terms, (double)parts);
}

/* Short rows mean many cells, which are not worth more than a byte of scratch a point. Two threads
 * take five tables, and the strays' bits an eighth of a byte. */
static bool is_small_enough(const outlook *of, fgt1d_grid grid, double cells) {
    double bytes = cells * grid.terms * sizeof(double);
    return of->problem->grid.terms || grid.terms == of->problem->budget->most_terms ||
           bytes <= fgt1d_cache_sizes().first || 5 * bytes <= 0.86 * of->points;
}

/* About how many cells the points between two samples visit. With L samples to each of C cells, the
 * share r of samples that find a new cell is (1 - exp(-L)) / L, and r L / (1 - r^2) is near 1. */
static double count_busy_cells(const outlook *of, fgt1d_grid grid, int64_t first, int64_t last) {
    double seen = fgt1d_count_occupied_cells((fgt1d_points){last - first + 1, of->sample.x + first},
                                             grid.width);
    double share = seen / (double)(last - first + 1);
    return share < 1 ? seen / (1 - share * share) : INFINITY;
}

/* The window over the samples from first to last. */
static candidate window_between(const outlook *of, fgt1d_grid grid, int64_t first, int64_t last) {
    const fgt1d_binning_problem *problem = of->problem;
    fgt1d_interval interval = {of->sample.x[first], of->sample.x[last]};
    double length = interval.highest - interval.lowest, inside = (double)(last - first + 1);
    if (!problem->grid.terms && length > 0) {
        /* The ends of a stretch cut through two cells, whose points are strays. */
        double spread =
            fmin(sqrt(of->points / 8), SPREAD_CELLS) * (isfinite(problem->stretch.lowest) ? 4 : 1);
        grid = fgt1d_grid_within(grid.terms,
                                 fmin(grid.width, fmax(length / spread, 0x1p-40 * grid.width)));
    }
    double cells = length / grid.width + 1;
    if (!(cells <= most_cells_in_cache(grid.terms))) return (candidate){.cost = INFINITY};
    double busy = fmin(count_busy_cells(of, grid, first, last), cells);
    double visit = cost_of_visit(grid.terms, busy),
           per_cell = cost_of_table(of, grid, cells) / cells;
    /* For the points beyond the outermost samples, if it costs under 1%. Uniform ones then stray
     * once in e^8 calls. */
    int64_t few = min_count(8, last - first);
    double thinnest = fmax(of->sample.x[first + few] - interval.lowest,
                           interval.highest - of->sample.x[last - few]);
    double affordable = fmin(cells / 4, 8 * cells / inside + 0.005 * of->visits * visit / per_cell);
    double margin = of->exact ? 0 : ceil(fmin(2 * thinnest / grid.width, affordable));
    fgt1d_window window = fgt1d_window_over(grid, interval, margin, problem->stretch);
    double covered =
        inside / (double)of->sample.n * fmin((double)window.cells / (cells - 1 + 1e-9), 1);
    bool has_strays = covered < 1 || isfinite(problem->stretch.lowest);
    double cost = of->visits * (visit + (1 - covered) * cost_of_stray_visit(of) +
                                cost_of_straying(1 - covered)) +
                  (double)window.cells * per_cell +
                  has_strays * (COST_OF_FIRST_SLAB + cost_of_translation(MAX_TERMS)) +
                  !problem->kept * cost_of_translation(grid.terms);
    bool allowed = window.cells > 0 && is_small_enough(of, grid, (double)window.cells);
    return (candidate){
        .cost = allowed ? cost : INFINITY, .grid = grid, .window = window, .busy_cells = busy};
}

/* Within the most samples that so many cells can hold, those that save the most beyond what their
 * cells cost (Kadane's scan). */
static candidate best_window(const outlook *of, fgt1d_grid grid, double most_cells) {
    const double *x = of->sample.x;
    int64_t begin = 0, end = 0;
    int64_t stride = divide_up(of->sample.n, MOST_STARTS);
    for (int64_t i = 0, j = 0; j < of->sample.n; j += stride) {
        while (x[j] - x[i] > (most_cells - 2) * grid.width) i += stride;
        if (j + 1 - i > end - begin) begin = i, end = j + 1;
    }
    /* The stride may have passed over a few that fit. */
    while (end < of->sample.n && x[end] - x[begin] <= (most_cells - 2) * grid.width) end++;
    while (begin > 0 && x[end - 1] - x[begin - 1] <= (most_cells - 2) * grid.width) begin--;
    double saving = of->visits / (double)of->sample.n * cost_of_stray_visit(of);
    double cost_per_length = cost_of_table(of, grid, most_cells) / most_cells / grid.width;
    double gain = 0, best_gain = 0;
    int64_t first = begin, last = begin;
    for (int64_t i = begin + 1, start = begin; i < end; i++) {
        gain += saving - (x[i] - x[i - 1]) * cost_per_length;
        if (gain < 0) gain = 0, start = i;
        if (gain > best_gain) best_gain = gain, first = start, last = i;
    }
    return window_between(of, grid, first, last);
}

/* At a first look, the cells that it has missed are taken to be found by a second. */
static candidate hashed_cells(const outlook *of, fgt1d_grid grid, bool last_look) {
    /* The cells that were seen at all, once and twice. */
    double seen[3] = {0}, centre = cell_centre(grid, of->sample.x[0]), looks = (double)of->sample.n;
    for (int64_t i = 1, start = 0; i <= of->sample.n; i++) {
        if (i < of->sample.n && of->sample.x[i] - centre <= grid.width / 2) continue;
        seen[0]++;
        if (i - start <= 2) seen[i - start]++;
        start = i;
        if (i < of->sample.n) centre = cell_centre(grid, of->sample.x[i]);
    }
    /* Chao's estimate of how many there are. With few repeats it means nothing. */
    double cells = seen[0] + seen[1] * (seen[1] - 1) / (2 * (seen[2] + 1));
    if (cells > most_cells_in_cache(grid.terms) || looks - seen[0] < 8)
        return (candidate){.cost = INFINITY};
    double paged_cells = fgt1d_count_paged_cells(grid, of->sample, of->points);
    bool paged = paged_cells <= PAGED_CELLS_A_CELL * cells;
    double rows = paged ? fmax(paged_cells, cells) : cells;
    double visit =
        cost_of_visit(grid.terms, 2 * cells) + (paged ? COST_OF_PAGE : cost_of_hashing(cells));
    /* By Good and Turing, points miss the sample's cells as often as those were seen once. Pages
     * take in about half of them. */
    double missed = last_look ? seen[1] / looks / (paged ? 2 : 1) : 0;
    double cost = of->visits * (visit + missed * COST_OF_MISSED_CELL) +
                  cost_of_table(of, grid, rows) +
                  (rows + !last_look * cells * LOOKS_A_HASHED_CELL / 2) * COST_OF_HASHED_CELL;
    return (candidate){.cost = is_small_enough(of, grid, rows) ? cost : INFINITY,
                       .grid = grid,
                       .hashed_cells = cells,
                       .paged = paged};
}

static int list_grids(const fgt1d_binning_problem *problem, fgt1d_grid grids[3]) {
    grids[0] = problem->grid;
    int count = problem->grid.terms ? 1 : 0;
    for (int terms = FEWEST_TERMS; !problem->grid.terms && terms <= problem->budget->most_terms;
         terms *= 2)
        grids[count++] = fgt1d_widest_grid(problem->budget, terms);
    return count;
}

/* Or no cells at all. */
static candidate best_of_windows(const outlook *of) {
    candidate best = {.cost = of->visits * cost_of_stray_visit(of) + COST_OF_FIRST_SLAB,
                      .grid = of->problem->grid};
    fgt1d_grid grids[3];
    int count = list_grids(of->problem, grids);
    for (int g = 0; g < count; g++)
        best = cheaper(best, window_between(of, grids[g], 0, of->sample.n - 1));
    for (int g = 0; !of->exact && g < count; g++) {
        double nearest = fgt1d_cache_sizes().second / (grids[g].terms * (double)sizeof(double));
        double all = (of->sample.x[of->sample.n - 1] - of->sample.x[0]) / grids[g].width + 3;
        double cells = fmin(most_cells_in_cache(grids[g].terms), all),
               least_cost = 1.1 * of->visits * cost_of_visit(grids[g].terms, 1);
        while (cells >= nearest / 2 && best.cost > least_cost) {
            best = cheaper(best, best_window(of, grids[g], cells));
            cells /= 4;
        }
    }
    return best;
}

static candidate best_of_hashed(const outlook *of, double to_beat, bool last_look) {
    candidate best = {.cost = to_beat};
    fgt1d_grid grids[3];
    for (int g = 0, count = list_grids(of->problem, grids); g < count; g++)
        if (best.cost > of->visits * (cost_of_visit(grids[g].terms, 1) + COST_OF_PAGE))
            best = cheaper(best, hashed_cells(of, dyadic_grid(grids[g]), last_look));
    return best;
}

/* Replaces the window by hashed cells, if a closer look shows that they cost less. */
static fgt1d_status try_hashed_cells(fgt1d_cells *cells, const fgt1d_runtime *runtime, outlook of,
                                     double to_beat) {
    double expected = best_of_hashed(&of, to_beat, false).hashed_cells;
    if (expected == 0) return FGT1D_OK;
    double looks =
        fmin(fmax(LOOKS_A_HASHED_CELL * expected, fmin(of.points / 256, 1 << 16)), of.points / 32);
    fgt1d_status status = fgt1d_draw_sample(runtime, &of.problem->sets, (int64_t)looks, &of.sample);
    candidate best =
        status || of.sample.n == 0 ? (candidate){0} : best_of_hashed(&of, to_beat, true);
    if (best.hashed_cells > 0) {
        *cells = (fgt1d_cells){.grid = best.grid};
        status = best.paged
                     ? fgt1d_add_pages(cells, of.sample, of.points)
                     : fgt1d_add_cells_for(cells, runtime, of.sample, select_all(of.sample.n));
        /* If there turn out to be far more, slabs take over. */
        if (!of.problem->grid.terms)
            cells->most_hashed =
                cells->hashed + (int64_t)fmin(most_cells_in_cache(best.grid.terms), of.points / 16);
    }
    fgt1d_free((void *)of.sample.x);
    return status;
}

/* Without a point that is finite, the interval is empty. */
static fgt1d_interval survey_points(const fgt1d_runtime *runtime, const fgt1d_point_sets *sets) {
    fgt1d_interval all = EMPTY_INTERVAL;
    for (int i = 0; i < 2; i++) {
        fgt1d_survey survey = fgt1d_survey_array(runtime, sets->points[i].x, sets->points[i].n);
        if (!survey.finite) return EMPTY_INTERVAL;
        if (sets->points[i].n > 0) all = hull(all, (fgt1d_interval){survey.lowest, survey.highest});
    }
    return all;
}

fgt1d_status fgt1d_choose_cells(fgt1d_cells *cells, const fgt1d_runtime *runtime,
                                const fgt1d_binning_problem *problem) {
    *cells = (fgt1d_cells){.grid = problem->grid};
    int64_t points = count_selected_points(&problem->sets);
    outlook of = {problem,
                  {0, NULL},
                  points < FEWEST_SAMPLED,
                  (double)points,
                  (double)points * problem->visits};
    double extremes[2];
    fgt1d_status status = FGT1D_OK;
    if (of.exact) {
        fgt1d_interval all = survey_points(runtime, &problem->sets);
        extremes[0] = all.lowest, extremes[1] = all.highest;
        of.sample = (fgt1d_points){is_empty(all) ? 0 : 2, extremes};
    } else {
        int64_t looks = min_count(max_count(points / POINTS_A_LOOK, FEWEST_LOOKS), MOST_LOOKS);
        status = fgt1d_draw_sample(runtime, &problem->sets, looks, &of.sample);
    }
    if (!status && of.sample.n > 0) {
        candidate best = best_of_windows(&of);
        *cells = (fgt1d_cells){.grid = best.grid, .window = best.window, .busy = best.busy_cells};
        /* Hashed cells could not keep within the ends of a stretch. */
        if (!of.exact && !isfinite(problem->stretch.lowest))
            status = try_hashed_cells(cells, runtime, of, best.cost);
    }
    if (!of.exact) fgt1d_free((void *)of.sample.x);
    return status;
}
