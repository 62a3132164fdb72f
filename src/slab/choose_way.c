/* A slab's way is chosen from all of its points, so no sample can mislead it. */
#include "bin/costs.h"
#include "bin/insert.h"
#include "slab/slab.h"
#include "sort/argsort.h"

/* In the units of bin/costs.h, for each point. */
static const double COST_OF_SORTING = 4, COST_OF_PERMUTING = 1.5, COST_OF_PIECES = 30;

static double cost_of_a_place(const fgt1d_slab *slab) { return slab->batched ? 0.35 : 1; }

enum {
    POINTS_A_HASHED_CELL = 5, /* with fewer, near pairs may cost less */
    /* Points on many scales come off one at a time. A sort finds all their gaps at once. */
    MOST_CUTS_IN_VAIN = 1,
    MOST_KNOTS_A_POINT = 16 /* they then take the memory of one cell */
};

static double count_visits(const fgt1d_slab *slab, const fgt1d_slab_tools *tools) {
    return (double)slab->n_points * (tools->identical ? 2 : 1);
}

static double cost_of_cells(const fgt1d_slab *slab, const fgt1d_slab_tools *tools, double cells,
                            bool hashed) {
    int terms = tools->dyadic_grid.terms;
    return count_visits(slab, tools) *
               (cost_of_visit(terms, cells) + hashed * 1.5 * COST_OF_HASHING) +
           cells * (cost_of_cell(terms, 1) + hashed * COST_OF_HASHED_CELL) +
           (double)slab->n_points * tools->translation_cost;
}

/* How many times denser the slab is around a typical point than on average, from a few points in a
 * few equal buckets. It is a lower bound, up to chance. */
static double concentration(const fgt1d_slab *slab, const double *x) {
    enum { LOOKS = 128, BUCKETS = 16 };
    double scale = (BUCKETS - 0.001) / (slab->interval.highest - slab->interval.lowest);
    if (slab->n_points < 8 * LOOKS || !isnormal(scale)) return 1;
    int counts[BUCKETS] = {0}, pairs = 0;
    for (int64_t i = 0; i < LOOKS; i++)
        pairs += counts[(int)((x[i * (slab->n_points / LOOKS)] - slab->interval.lowest) * scale)]++;
    return fmax(pairs * BUCKETS / (LOOKS * (LOOKS - 1) / 2.0), 1);
}

/* Where their order costs nothing, the points may be on a lattice. */
static double least_cost_of_pairs(const fgt1d_slab *slab, const fgt1d_slab_tools *tools,
                                  double concentrated, bool in_order) {
    double n = (double)slab->n_points, length = slab->interval.highest - slab->interval.lowest,
           near = fmin(concentrated * n * tools->reach / length, n);
    double sorting = tools->kept || in_order ? 0 : COST_OF_SORTING;
    return n * (sorting + COST_OF_PERMUTING +
                cost_of_a_place(slab) * (sorting > 0 ? cost_of_places(near) : near));
}

/* A way that takes the points as they lie, in a window over all of them. */
typedef struct {
    fgt1d_way way;
    fgt1d_cells cells;
    double cost;
} windowed_way;

/* A window's memory must follow the points, not their range. */
static windowed_way choose_window(const fgt1d_slab *slab, const fgt1d_slab_tools *tools,
                                  double concentrated, bool in_order) {
    windowed_way best = {WAY_UNCHOSEN, {.grid = tools->window_grid}, INFINITY};
    fgt1d_window window = fgt1d_window_over(tools->window_grid, slab->interval, 0, WHOLE_LINE);
    if (window.cells > 0 && window.cells <= slab->n_points)
        best = (windowed_way){WAY_WINDOW,
                              {.grid = tools->window_grid, .window = window},
                              cost_of_cells(slab, tools, (double)window.cells, false)};
    const fgt1d_gridding *gridding = &tools->gridding;
    if (slab->n_sources > gridding->most_sources) return best;
    window = fgt1d_window_over(gridding->grid, slab->interval, 0, WHOLE_LINE);
    double knots = (double)window.cells,
           cost =
               count_visits(slab, tools) * cost_of_gridding(gridding->knots, knots / concentrated) +
               (double)slab->n_sources * in_order * COST_OF_GRIDDING_IN_ORDER +
               knots * COST_OF_KNOT;
    if (window.cells == 0 || window.cells > MOST_KNOTS_A_POINT * slab->n_points ||
        cost >= best.cost)
        return best;
    return (windowed_way){WAY_GRIDDING, {.grid = gridding->grid, .window = window}, cost};
}

/* Whether a few points fall into the same few of many equal buckets. */
static bool looks_clumped(const fgt1d_slab *slab, const double *x) {
    /* Even points collide twice on average, and 700 clumps about this often. */
    enum { LOOKS = 128, BUCKETS = 4096, COLLISIONS = 12 };
    double scale = (BUCKETS - 1) / (slab->interval.highest - slab->interval.lowest);
    if (slab->n_points < LOOKS) return false;
    if (!isnormal(scale)) return true;
    uint64_t seen[BUCKETS / 64] = {0};
    int collisions = 0;
    for (int64_t i = 0; i < LOOKS; i++) {
        int bucket = (int)((x[i * (slab->n_points / LOOKS)] - slab->interval.lowest) * scale);
        collisions += (int)(seen[bucket / 64] >> bucket % 64 & 1);
        seen[bucket / 64] |= UINT64_C(1) << bucket % 64;
    }
    return collisions >= COLLISIONS;
}

/* Leaves the way unchosen if it takes more cells than the most, unless that is 0. */
static fgt1d_status try_hashing(fgt1d_slab *slab, const fgt1d_slab_tools *tools,
                                const fgt1d_runtime *serial, const double *x, int64_t most) {
    slab->cells = (fgt1d_cells){.grid = tools->dyadic_grid, .most_hashed = most};
    fgt1d_status status = fgt1d_add_cells_for(
        &slab->cells, serial, (fgt1d_points){slab->n_points, x}, select_all(slab->n_points));
    if (status == FGT1D_ERROR_COUNT) {
        fgt1d_cells_clear(&slab->cells);
        return FGT1D_OK;
    }
    slab->way = WAY_HASHED;
    return status ? status : fgt1d_cells_order(&slab->cells, serial);
}

static void pad_sorted(const fgt1d_slab *slab, double *sorted) {
    for (int i = 0; i < PAIR_PADDING; i++) sorted[i] = NAN;
    for (int64_t i = PAIR_PADDING + slab->n_points; i < slab_stride(slab); i++) sorted[i] = NAN;
}

void fgt1d_put_in_order(const fgt1d_slab *slab, const double *x, double *ordered) {
    if (!slab->order) return;
    pad_sorted(slab, ordered);
    fgt1d_take_in_order(x, slab->order, slab->n_points, ordered + PAIR_PADDING);
}

/* Leaves the way unchosen if cells cost less, or pieces, which it then finds. */
static fgt1d_status try_near_pairs(fgt1d_slab *slab, const fgt1d_slab_tools *tools,
                                   const fgt1d_runtime *serial, const double *x,
                                   const fgt1d_survey *survey, double *sorted, double window_cost) {
    int64_t n = slab->n_points;
    if (n > UINT32_MAX) return FGT1D_OK;
    slab->order = fgt1d_allocate(n + divide_up(n, PAIR_TILE), sizeof *slab->order);
    if (!slab->order) return fail_memory();
    slab->places = (uint8_t *)(slab->order + n);
    pad_sorted(slab, sorted);
    sorted += PAIR_PADDING;
    fgt1d_status status = fgt1d_argsort(serial, (fgt1d_points){n, x}, survey, slab->order, sorted);
    if (status) return status;
    int64_t places = pair_loops(tools->isa)
                         ->count_places(sorted, n, tools->reach, fgt1d_most_places(&tools->budget),
                                        slab->places);
    double cost =
        (double)n * COST_OF_PERMUTING + (double)places * PAIR_TILE * cost_of_a_place(slab);
    if (places < 0) cost = INFINITY;
    /* Cells are counted only where they could win. */
    double by_cells = fmin(window_cost, cost_of_cells(slab, tools, (double)n / 4, true));
    if (cost > by_cells) {
        double cells =
            fgt1d_count_occupied_cells((fgt1d_points){n, sorted}, tools->dyadic_grid.width);
        by_cells = fmin(window_cost, cost_of_cells(slab, tools, cells, true));
    }
    if (cost > by_cells && by_cells > (double)n * COST_OF_PIECES)
        return fgt1d_cut_out_crowds(slab, tools, sorted);
    if (cost <= by_cells)
        slab->way = WAY_NEAR_PAIRS;
    else
        fgt1d_forget_way(slab);
    return FGT1D_OK;
}

/* Leaves the way unchosen if there are none. */
static fgt1d_status choose_for_pieces(fgt1d_slab *slab, fgt1d_slab_tools *tools,
                                      const fgt1d_runtime *serial, const double *x,
                                      double *ordered) {
    fgt1d_status status = FGT1D_OK;
    if (slab->n_pieces == 0) return status;
    slab->way = WAY_PIECES;
    fgt1d_put_in_order(slab, x, ordered);
    double *spare = fgt1d_allocate(slab_stride(slab), sizeof *spare);
    if (!spare) return fail_memory();
    x = ordered + PAIR_PADDING;
    for (int i = 0; !status && i < slab->n_pieces; x += slab->pieces[i++].n_points) {
        fgt1d_slab *piece = &slab->pieces[i];
        piece->cuts_in_vain = slab->cuts_in_vain + (2 * piece->n_points > slab->n_points);
        status = fgt1d_choose_way(piece, tools, serial, x, spare);
    }
    fgt1d_free(spare);
    return status;
}

static fgt1d_status choose_way(fgt1d_slab *slab, fgt1d_slab_tools *tools,
                               const fgt1d_runtime *serial, const double *x, double *sorted) {
    int64_t n = slab->n_points;
    fgt1d_survey survey = fgt1d_survey_array(serial, x, n);
    if (!survey.finite) return FGT1D_ERROR_NOT_FINITE;
    slab->interval = (fgt1d_interval){survey.lowest, survey.highest};
    if (slab->n_sources == 0 || first_target(slab, tools) == n) {
        slab->way = WAY_NOTHING;
        return FGT1D_OK;
    }
    double concentrated = concentration(slab, x);
    windowed_way windowed =
        choose_window(slab, tools, concentrated, !survey.falls || !survey.rises);
    fgt1d_status status = FGT1D_OK;
    /* Hashing is worth a try only if it could win by a margin. */
    if (windowed.cost > 1.3 * cost_of_cells(slab, tools, 1, true) && looks_clumped(slab, x)) {
        if (slab->cuts_in_vain < MOST_CUTS_IN_VAIN) status = fgt1d_find_pieces(slab, tools, x);
        if (!status) status = choose_for_pieces(slab, tools, serial, x, sorted);
        double cells = (survey.highest - survey.lowest) / tools->window_grid.width;
        int64_t most = (int64_t)fmin((double)n / POINTS_A_HASHED_CELL, cells / 4);
        if (!status && !slab->way && most > 0) status = try_hashing(slab, tools, serial, x, most);
    }
    if (!status && !slab->way &&
        windowed.cost > least_cost_of_pairs(slab, tools, concentrated, !survey.falls))
        status = try_near_pairs(slab, tools, serial, x, &survey, sorted, windowed.cost);
    if (!status && !slab->way) status = choose_for_pieces(slab, tools, serial, x, sorted);
    if (status || slab->way) return status;
    if (!windowed.way) return try_hashing(slab, tools, serial, x, 0);
    slab->cells = windowed.cells;
    slab->way = windowed.way;
    return FGT1D_OK;
}

fgt1d_status fgt1d_choose_way(fgt1d_slab *slab, fgt1d_slab_tools *tools,
                              const fgt1d_runtime *serial, const double *x, double *ordered) {
    fgt1d_status status = choose_way(slab, tools, serial, x, ordered);
    return status ? status : fgt1d_make_tools_for(tools, slab->way);
}

fgt1d_status fgt1d_choose_way_for_batches(fgt1d_slab *slab, fgt1d_slab_tools *tools,
                                          const fgt1d_runtime *serial, const double *x,
                                          double *ordered) {
    if (slab->way != WAY_WINDOW && slab->way != WAY_GRIDDING) return FGT1D_OK;
    fgt1d_slab second = {.n_sources = slab->n_sources,
                         .n_points = slab->n_points,
                         .interval = slab->interval,
                         .batched = true};
    if (least_cost_of_pairs(&second, tools, 1, true) > choose_window(slab, tools, 1, false).cost)
        return FGT1D_OK;
    fgt1d_status status = fgt1d_choose_way(&second, tools, serial, x, ordered);
    if (!status && second.way == WAY_NEAR_PAIRS) {
        slab->for_batches = fgt1d_allocate(1, sizeof second);
        if (!slab->for_batches) status = fail_memory();
    }
    if (slab->for_batches)
        *slab->for_batches = second;
    else
        fgt1d_forget_way(&second);
    return status;
}

int64_t fgt1d_way_bytes(const fgt1d_slab *slab) {
    int64_t bytes = fgt1d_cells_bytes(&slab->cells) +
                    (slab->order ? slab->n_points * (int64_t)sizeof *slab->order : 0);
    for (int i = 0; i < slab->n_pieces; i++)
        bytes += (int64_t)sizeof *slab + fgt1d_way_bytes(&slab->pieces[i]);
    return bytes +
           (slab->for_batches ? (int64_t)sizeof *slab + fgt1d_way_bytes(slab->for_batches) : 0);
}

int64_t fgt1d_sorted_less_binned(const fgt1d_slab *slab) {
    int64_t count = slab->way == WAY_NEAR_PAIRS     ? slab->n_points
                    : count_cells(&slab->cells) > 0 ? -slab->n_points
                                                    : 0;
    for (int i = 0; i < slab->n_pieces; i++) count += fgt1d_sorted_less_binned(&slab->pieces[i]);
    return count;
}

void fgt1d_forget_way(fgt1d_slab *slab) {
    for (int i = 0; i < slab->n_pieces; i++) fgt1d_forget_way(&slab->pieces[i]);
    if (slab->for_batches) fgt1d_forget_way(slab->for_batches);
    fgt1d_free(slab->for_batches);
    fgt1d_free(slab->pieces);
    slab->for_batches = slab->pieces = NULL;
    slab->n_pieces = 0;
    fgt1d_cells_clear(&slab->cells);
    fgt1d_free(slab->order);
    slab->order = NULL;
    slab->way = WAY_UNCHOSEN;
}
