#include "bin/choose.h"

#include "base/memory.h"
#include "bin/costs.h"
#include "bin/tally.h"

#include <math.h>

enum { MAX_SAMPLES = 65536, MAX_PAGE_BITS = 20, SPREAD_CELLS = 128 };

typedef struct {
    const fgt1d_binning_problem *problem;
    int threads;
    const double *x; /* ascending */
    int64_t n;
    double points, weight; /* all of them, and those that a sample stands for */
    double stray_cost;
    double unordered_sources, unordered_targets; /* all of them, or none */
} sample;

/* One window if page_bits is negative, and otherwise the pages that hold enough samples. */
typedef struct {
    double cost;
    fgt1d_grid grid;
    int page_bits;
    double start, cells;
} candidate;

/* One from each of n equal stretches, at an offset that no period in the data follows. */
static void draw(fgt1d_points from, int64_t n, double *to) {
    uint64_t state = 0;
    for (int64_t i = 0, length = n ? from.n / n : 0; i < n; i++) {
        state = state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
        int64_t begin = (int64_t)((double)i * ((double)from.n / (double)n));
        to[i] = from.x[min_count(
            begin + (int64_t)((double)(state >> 11) * 0x1p-53 * (double)length), from.n - 1)];
    }
}

static double cell_of(const sample *of, int64_t i, double width) { return floor(of->x[i] / width); }

typedef struct {
    double start, end;
} stretch;

/* Where cells may lie. */
static stretch room_for_cells(const fgt1d_binning_problem *problem) {
    return (stretch){problem->stretch.lowest, problem->stretch.highest};
}

/* The numbers of the whole cells there. */
static stretch cell_limits(const sample *of, fgt1d_grid grid) {
    stretch room = room_for_cells(of->problem);
    return (stretch){ceil(room.start / grid.width), floor(room.end / grid.width)};
}

static double total_cost(const sample *of, int terms, double cells, int64_t covered, bool paged) {
    const fgt1d_binning_problem *problem = of->problem;
    if (!(cells >= 1 && cells <= MAX_CELLS) || covered <= 0) return INFINITY;
    double length = cells * terms, sources = (double)problem->sources.n;
    int parts = fgt1d_tally_parts(of->threads, problem->sources.n, length);
    double visits =
        sources * of->threads / parts + (problem->identical ? sources : (double)problem->targets.n);
    double waiting = (sources - of->unordered_sources) * COST_OF_WAITING;
    /* Ordered points go through the table once, from end to end. */
    double visited = of->unordered_sources + of->unordered_targets > 0 ? length : 0;
    return COST_OF_SET_UP + waiting + visits * cost_of_visit(terms, visited, paged) +
           length * (COST_OF_NODE + parts) +
           (double)(of->n - covered) * of->weight * of->stray_cost;
}

/* The stretch in which the samples save the most beyond what its cells cost (Kadane's scan). */
static candidate best_window(const sample *of, fgt1d_grid grid) {
    double saving = of->weight * of->stray_cost,
           cost_per_length = grid.terms * COST_OF_NODE / grid.width;
    double gain = 0, best_gain = 0;
    int64_t begin = 0, first = 0, last = 0;
    for (int64_t i = 1; i < of->n; i++) {
        gain += saving - (of->x[i] - of->x[i - 1]) * cost_per_length;
        if (gain < 0) gain = 0, begin = i;
        if (gain > best_gain) best_gain = gain, first = begin, last = i;
    }
    /* Points that follow each other into one cell wait for each other, so a few cells are split. */
    double length = of->x[last] - of->x[first], enough = fmin(SPREAD_CELLS, of->points / 16384);
    for (int halvings = 0; !of->problem->grid.terms && halvings < 40 && length > 0 &&
                           length < enough * grid.width / 2;
         halvings++)
        grid.width /= 2;
    double start = cell_of(of, first, grid.width),
           cells = cell_of(of, last, grid.width) - start + 1;
    /* A margin for the points beyond the outermost samples. */
    double margin =
        floor(cells * fmin(0.25, 8 / (double)(last - first + 1)) + 0.5 + 0.5 * (cells > 4));
    stretch limits = cell_limits(of, grid);
    double first_cell = fmax(start - margin, limits.start);
    cells = fmin(cells + margin + (start - first_cell), limits.end - first_cell);
    int64_t covered = last - first + (last - first + 1 == of->n);
    return (candidate){total_cost(of, grid.terms, cells, covered, false), grid, -1, first_cell,
                       cells};
}

/* Finds the pages worth their cells, and writes their starts unless that is NULL. A sample counts
 * as covered only if its page would be kept without it. */
static candidate dense_pages(const sample *of, fgt1d_grid grid, int page_bits, double *starts) {
    double page = ldexp(1, page_bits), per_page = 1 / (page * grid.width);
    double needed = fmax(1, page * grid.terms * COST_OF_NODE / (of->weight * of->stray_cost));
    stretch limits = cell_limits(of, grid);
    int64_t pages = 0, covered = 0;
    for (int64_t i = 0, end; i < of->n; i = end) {
        double key = floor(of->x[i] * per_page);
        for (end = i + 1; end < of->n && of->x[end] * per_page - key < 1;) end++;
        if ((double)(end - i) < needed ||
            !(key * page >= limits.start && limits.end - key * page >= page) || isinf(key * page))
            continue;
        if ((double)(end - i - 1) >= needed) covered += end - i;
        if (starts) starts[pages] = key * page;
        pages++;
    }
    double cells = (double)pages * page;
    return (candidate){total_cost(of, grid.terms, cells, covered, pages > 1), grid, page_bits, 0,
                       cells};
}

static candidate cheaper(candidate a, candidate b) { return b.cost < a.cost ? b : a; }

static candidate best_candidate(const sample *of, int vector_width) {
    const fgt1d_binning_problem *problem = of->problem;
    fgt1d_grid grids[MAX_TERMS / TERMS_STEP] = {problem->grid};
    int count = problem->grid.terms ? 1 : 0;
    stretch room = room_for_cells(problem);
    if (room.end - room.start < 0x1p-40 * sqrt(problem->delta))
        return (candidate){.cost = INFINITY};
    for (int terms = TERMS_STEP; !problem->grid.terms && terms <= MAX_TERMS; terms += TERMS_STEP) {
        if (terms % vector_width != 0 ||
            fgt1d_lowest_rung(fgt1d_proxy_budget(terms, problem->budget)) < 0)
            continue;
        grids[count] = fgt1d_widest_grid(terms, problem->budget, problem->delta);
        /* The cells that the room's ends cut through are left out, and should hold few points. */
        if (isfinite(room.end - room.start))
            grids[count].width =
                fmin(grids[count].width, ldexp(1, ilogb(room.end - room.start) - 7));
        count++;
    }
    candidate best = {.cost = INFINITY};
    for (int g = 0; g < count; g++) best = cheaper(best, best_window(of, grids[g]));
    /* Pages are tried only where a window leaves room for their slower look-up. */
    for (int g = 0; g < count; g++)
        for (int bits = 0; bits <= MAX_PAGE_BITS &&
                           total_cost(of, grids[g].terms, 1, of->n, true) < 0.8 * best.cost;
             bits += 2) {
            candidate paged = dense_pages(of, grids[g], bits, NULL);
            best = cheaper(best, paged);
            if (paged.cells == 0 || paged.cells * grids[g].terms * COST_OF_NODE > best.cost) break;
        }
    return best;
}

static double cost_of_sorting(const sample *of) {
    enum { STRIDE = 8 };
    double unordered_points = of->unordered_sources + of->unordered_targets;
    /* A segment is narrow where MAX_STEPS points lie within sqrt(delta). */
    double narrow_gap = sqrt(of->problem->delta) * STRIDE * of->weight / MAX_STEPS * 0.8,
           narrow = 0, all = 1e-9;
    for (int64_t i = STRIDE; i < of->n; i += STRIDE, all++)
        narrow += of->x[i] - of->x[i - STRIDE] <= narrow_gap;
    double sweep = COST_OF_WIDE_SWEEP + (COST_OF_NARROW_SWEEP - COST_OF_WIDE_SWEEP) * narrow / all;
    return of->points * sweep +
           unordered_points * (COST_TO_PERMUTE + (of->problem->kept ? 0 : COST_TO_SORT));
}

static double unordered(const fgt1d_runtime *serial, const double *drawn, int64_t n,
                        int64_t points) {
    fgt1d_survey survey = fgt1d_survey_array(serial, drawn, n);
    return survey.rises && survey.falls ? (double)points : 0;
}

static bool choose_from_sample(fgt1d_layout *layout, const fgt1d_runtime *runtime,
                               const fgt1d_binning_problem *problem, int points_per_sample) {
    int64_t points = problem->sources.n + problem->targets.n;
    int64_t n = min_count(
        min_count(points / points_per_sample + (problem->eager ? 256 : 32), MAX_SAMPLES), points);
    int64_t of_targets = (int64_t)((double)n * ((double)problem->targets.n / (double)points)),
            of_sources = n - of_targets;
    double *drawn = fgt1d_allocate(n, sizeof *drawn);
    if (!drawn) return false;
    draw(problem->sources, of_sources, drawn);
    draw(problem->targets, of_targets, drawn + of_sources);

    fgt1d_runtime serial = serial_runtime(runtime);
    fgt1d_survey survey = fgt1d_survey_array(&serial, drawn, n);
    fgt1d_order order = {0};
    bool done = !survey.finite || fgt1d_order_create(&order, &serial, drawn, n, &survey, true);
    if (done && survey.finite) {
        double stray_cost = COST_OF_NODE + 2 * COST_TO_PERMUTE + (problem->kept ? 0 : COST_TO_SORT);
        sample of = {problem,
                     runtime->team.size,
                     order.sorted,
                     n,
                     (double)points,
                     (double)points / (double)n,
                     problem->eager ? 2 * stray_cost : stray_cost,
                     unordered(&serial, drawn, of_sources, problem->sources.n),
                     unordered(&serial, drawn + of_sources, of_targets, problem->targets.n)};
        candidate best = best_candidate(&of, runtime->isa->width);
        double to_beat = problem->eager ? COST_OF_SET_UP + 0.9 * of.points * of.stray_cost
                                        : cost_of_sorting(&of);
        bool pays = best.cost < to_beat;
        if (pays && best.page_bits < 0) {
            done = fgt1d_layout_create(layout, best.grid, &best.start, 1, (int64_t)best.cells);
        } else if (pays) {
            /* Each start is written behind the samples that are still to be read. */
            (void)dense_pages(&of, best.grid, best.page_bits, drawn);
            done =
                fgt1d_layout_create(layout, best.grid, drawn, (int64_t)best.cells >> best.page_bits,
                                    INT64_C(1) << best.page_bits);
        }
    }
    fgt1d_order_destroy(&order);
    fgt1d_free(drawn);
    return done;
}

bool fgt1d_choose_layout(fgt1d_layout *layout, const fgt1d_runtime *runtime,
                         const fgt1d_binning_problem *problem) {
    enum { FIRST_LOOK = 2000, SECOND_LOOK = 250 }; /* points for each sample */
    *layout = (fgt1d_layout){0};
    if (!choose_from_sample(layout, runtime, problem, FIRST_LOOK)) return false;
    if (layout->pages == 1 || problem->sources.n + problem->targets.n < 32 * FIRST_LOOK)
        return true;
    /* A few samples find a window, but it takes many to find all of the pages. */
    fgt1d_layout_destroy(layout);
    return choose_from_sample(layout, runtime, problem, SECOND_LOOK);
}
