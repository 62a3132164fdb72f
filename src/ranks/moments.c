#include "ranks/moments.h"

#include "base/memory.h"

enum {
    ALWAYS_FEW = 256, /* cells */
    CELLS_IN_CACHE = 8192,
    SMALLEST_WINDOW_SHARE = 1 << 16, /* points a rank, which pay for its messages */
    SPREAD_CELLS = 128,
    POINTS_A_SPREAD_CELL = 4096,
    SPARE_CELLS = 16 /* a subnormal position may be flushed into the next cell, or not */
};

/* A source and its two images get 84% of the tolerance. Rounding their positions, which are within
 * 1.5 periods of 0, must stay within 10%. */
static bool allow_for_images(fgt1d_options *options, double delta) {
    double rounding = 2 * 1.5 * 0x1p-53 * (options->period / sqrt(delta)) *
                      fgt1d_derivative_bound(kernel_of(options), 1);
    bool allowed = rounding <= 0.1 * options->tolerance;
    options->tolerance *= 0.28;
    options->period = 0;
    return allowed;
}

/* Points that follow each other into one cell wait for each other, so a few cells are split. They
 * may then need fewer terms. */
static void spread_cells(fgt1d_accumulator *blank, double length, double enough) {
    fgt1d_grid *grid = &blank->cells.grid;
    for (int halvings = 0; halvings < 40 && length > 0 && length <= (enough - 1) * grid->width / 2;
         halvings++)
        grid->width /= 2;
    while (grid->terms > FEWEST_TERMS &&
           fgt1d_widest_grid(&blank->budget, grid->terms / 2).width >= grid->width)
        grid->terms /= 2;
}

/* Twice the terms cost more at each point, but allow cells about eight times as wide. */
static void widen_cells(fgt1d_accumulator *blank) {
    fgt1d_grid grid = dyadic_grid(fgt1d_widest_grid(&blank->budget, blank->budget.most_terms));
    if (grid.width >= 4 * blank->cells.grid.width) blank->cells.grid = grid;
}

static void size_cells(fgt1d_moments_route *moments, const fgt1d_overview *overview) {
    int ranks = moments->peers->link.ranks;
    int64_t share = overview->points_before[ranks] / ranks;
    double length = moments->period > 0
                        ? moments->period + 2 * FAR_REACH * sqrt(moments->blank.delta)
                        : overview->interval.highest - overview->interval.lowest;
    const fgt1d_grid *grid = &moments->blank.cells.grid;
    bool many = length / grid->width >
                (double)max_count(min_count(share / 256, CELLS_IN_CACHE), ALWAYS_FEW);
    if (many) widen_cells(&moments->blank);
    moments->may_share_window = many && share >= SMALLEST_WINDOW_SHARE && moments->period == 0;
    spread_cells(&moments->blank, length,
                 (double)min_count(SPREAD_CELLS, share / POINTS_A_SPREAD_CELL));
    /* A cell is translated on every rank, and merged once for each doubling of the ranks. */
    int64_t most =
        min_count(2 * share / (grid->terms * (3 + bit_length((uint64_t)ranks - 1))), MAX_CELLS / 2);
    moments->most_cells = max_count(most, ALWAYS_FEW);
}

bool fgt1d_moments_route_begin(fgt1d_moments_route *moments, fgt1d_peers *peers,
                               const fgt1d_plan *local, const fgt1d_overview *overview) {
    *moments = (fgt1d_moments_route){
        .peers = peers,
        .local = local,
        .blank = {.options = local->options, .isa = local->isa, .delta = local->delta},
        .period = local->options.period};
    fgt1d_options *options = &moments->blank.options;
    bool allowed = options->method != FGT1D_METHOD_SORTED && options->n_modes == 0 &&
                   (moments->period == 0 || allow_for_images(options, local->delta)) &&
                   fgt1d_accumulator_prepare(&moments->blank);
    if (allowed) size_cells(moments, overview);
    return allowed;
}

/* Only counts them until there is room. */
static void list_images(fgt1d_moments_route *moments) {
    fgt1d_points sources = moments->local->sources;
    double inner = moments->period / 2 - FAR_REACH * sqrt(moments->blank.delta);
    int64_t n = 0;
    for (int64_t j = 0; j < sources.n; j++)
        for (int side = -1; side <= 1; side += 2) {
            if (side * sources.x[j] <= inner) continue;
            if (moments->images) {
                moments->images[n] = sources.x[j] - side * moments->period;
                moments->imaged[n] = j;
            }
            n++;
        }
    moments->n_images = n;
}

static bool make_images(fgt1d_moments_route *moments) {
    list_images(moments);
    moments->imaged = fgt1d_allocate(moments->n_images, sizeof *moments->imaged);
    moments->images = fgt1d_allocate(moments->n_images, sizeof *moments->images);
    if (!moments->imaged || !moments->images) return false;
    list_images(moments);
    return true;
}

static fgt1d_status accumulate(const fgt1d_moments_route *moments, const fgt1d_runtime *runtime,
                               const double *strengths, fgt1d_accumulator *into) {
    fgt1d_points sources = moments->local->sources, images = {moments->n_images, moments->images};
    fgt1d_status status =
        sources.n > 0 ? fgt1d_absorb_sources(into, runtime, sources, strengths) : FGT1D_OK;
    if (status || images.n == 0) return status;
    if (!strengths) return fgt1d_absorb_sources(into, runtime, images, NULL);
    double *repeated = fgt1d_allocate(images.n, sizeof *repeated);
    if (!repeated) return fail_memory();
    for (int64_t i = 0; i < images.n; i++) repeated[i] = strengths[moments->imaged[i]];
    status = fgt1d_absorb_sources(into, runtime, images, repeated);
    fgt1d_free(repeated);
    return status;
}

static fgt1d_status evaluate(const fgt1d_moments_route *moments, const fgt1d_runtime *runtime,
                             const fgt1d_accumulator *all, double *values) {
    fgt1d_evaluation job;
    fgt1d_status status =
        agree(moments->peers, fgt1d_evaluation_create(&job, all, runtime, moments->local->targets,
                                                      interval_of(moments->local), values));
    if (!status) fgt1d_evaluation_run(&job);
    fgt1d_evaluation_destroy(&job);
    return status;
}

static fgt1d_status try_accumulators(fgt1d_moments_route *moments, const fgt1d_runtime *runtime,
                                     const fgt1d_batch *once, bool *fits) {
    fgt1d_accumulator all = moments->blank;
    all.cells.most_hashed = moments->most_cells;
    /* No strengths fill more cells than ones do. */
    fgt1d_status status = moments->period == 0 || make_images(moments)
                              ? accumulate(moments, runtime, once ? once->strengths : NULL, &all)
                              : fail_memory();
    status = fgt1d_merge_over_ranks(&all, moments->peers, status, moments->most_cells, fits);
    if (!status && *fits && once) status = evaluate(moments, runtime, &all, once->values);
    fgt1d_accumulator_clear(&all);
    return status;
}

fgt1d_status fgt1d_moments_route_try(fgt1d_moments_route *moments, const fgt1d_runtime *runtime,
                                     const fgt1d_overview *overview, const fgt1d_batch *once,
                                     bool *fits) {
    fgt1d_shared_window *window = &moments->window;
    /* A cell of a window sends half as much, and is never looked up. */
    fgt1d_status status =
        moments->may_share_window
            ? fgt1d_shared_window_create(window, moments->peers, runtime, moments->local, overview,
                                         2 * moments->most_cells, !once)
            : FGT1D_OK;
    *fits = window->cells.window.cells > 0;
    if (status || (*fits && !once)) return status;
    return *fits ? fgt1d_shared_window_apply(window, runtime, once->strengths, once->values)
                 : try_accumulators(moments, runtime, once, fits);
}

static fgt1d_status apply_vector(const fgt1d_moments_route *moments, const fgt1d_runtime *runtime,
                                 fgt1d_batch batch, int64_t v, double *values) {
    int64_t n = moments->local->sources.n;
    if (moments->window.cells.window.cells > 0)
        return fgt1d_shared_window_apply(&moments->window, runtime,
                                         n > 0 ? batch.strengths + v * n : NULL, values);
    fgt1d_accumulator all = moments->blank;
    fgt1d_status status =
        n > 0 ? accumulate(moments, runtime, batch.strengths + v * n, &all) : FGT1D_OK;
    bool fits;
    status = fgt1d_merge_over_ranks(&all, moments->peers, status, moments->most_cells + SPARE_CELLS,
                                    &fits);
    if (!status)
        status = fits ? evaluate(moments, runtime, &all, values)
                      : agree_allocated(moments->peers, false);
    fgt1d_accumulator_clear(&all);
    return status;
}

fgt1d_status fgt1d_moments_route_apply(const fgt1d_moments_route *moments,
                                       const fgt1d_runtime *runtime, fgt1d_batch batch) {
    if (batch.n_vectors == 1) return apply_vector(moments, runtime, batch, 0, batch.values);
    /* A later vector may yet fail, so the caller's values wait. */
    int64_t m = moments->local->targets.n;
    double *waiting = fgt1d_allocate(batch.n_vectors * m, sizeof *waiting);
    fgt1d_status status = agree_allocated(moments->peers, waiting != NULL);
    for (int64_t v = 0; !status && v < batch.n_vectors; v++)
        status = apply_vector(moments, runtime, batch, v, waiting + v * m);
    if (status == FGT1D_ERROR_NOT_FINITE) {
        /* Again, so that the index counts from the start of the batch. */
        fgt1d_vectors all =
            contiguous_vectors(batch.strengths, batch.n_vectors, moments->local->sources.n);
        moments->peers->status = FGT1D_OK;
        status = agree(moments->peers, fgt1d_check_strengths(runtime, all, NULL));
    } else if (!status && m > 0) {
        memcpy(batch.values, waiting, (size_t)(batch.n_vectors * m) * sizeof *waiting);
    }
    fgt1d_free(waiting);
    return status;
}

void fgt1d_moments_route_destroy(fgt1d_moments_route *moments) {
    fgt1d_shared_window_destroy(&moments->window);
    fgt1d_free(moments->images);
    fgt1d_free(moments->imaged);
    *moments = (fgt1d_moments_route){0};
}
