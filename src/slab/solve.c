/* The transform within one slab. */
#include "slab/slab.h"
#include "sort/argsort.h"

typedef struct {
    fgt1d_summation summation;
    fgt1d_translator translator;
    double *data;      /* in the way's order, and padded */
    double *workspace; /* of near pairs, or for a piece's points in its own order */
    double *knots;     /* of gridding */
} work;

static work take_work(const fgt1d_slab *slab, const fgt1d_slab_tools *tools,
                      const fgt1d_runtime *serial, const double *x, int64_t n_vectors,
                      fgt1d_scratch *scratch) {
    work taken = {0};
    if (slab->order) {
        taken.data = take_scratch(scratch, n_vectors * slab_stride(slab), sizeof(double));
        taken.workspace = take_scratch(
            scratch, slab->way == WAY_PIECES ? slab_stride(slab) : PAIR_WORKSPACE, sizeof(double));
    } else if (slab->way == WAY_GRIDDING) {
        taken.knots =
            take_scratch(scratch, gridding_length(&tools->gridding, &slab->cells), sizeof(double));
    } else if (slab->way != WAY_NOTHING) {
        const fgt1d_cells *cells = &slab->cells;
        bool dyadic = cells->grid.width == tools->dyadic_grid.width;
        taken.summation = fgt1d_summation_of(serial, &tools->budget, first_lookup(cells),
                                             (fgt1d_points){slab->n_sources, x},
                                             select_all(slab->n_sources), 1, scratch, NULL);
        taken.translator = fgt1d_translator_of(
            serial, dyadic ? tools->for_dyadic : tools->for_window, cells, scratch);
    }
    return taken;
}

void fgt1d_take_scratch_for_way(const fgt1d_slab *slab, const fgt1d_slab_tools *tools,
                                const fgt1d_runtime *serial, int64_t n_vectors,
                                fgt1d_scratch *scratch) {
    (void)take_work(slab, tools, serial, NULL, n_vectors, scratch);
    int64_t shared = scratch->used, most = shared;
    for (int i = 0; i < slab->n_pieces; i++) {
        scratch->used = shared;
        fgt1d_take_scratch_for_way(&slab->pieces[i], tools, serial, n_vectors, scratch);
        most = max_count(most, scratch->used);
    }
    scratch->used = most;
}

static void solve_by_cells(const work *own, fgt1d_points targets, const double *strengths,
                           double *values) {
    const fgt1d_summation *summation = &own->summation;
    fgt1d_sum_moments(summation, strengths, NULL);
    fgt1d_translate_summarize(&own->translator, summation->total, NULL);
    fgt1d_translate_finish(&own->translator, NULL, summation->total);
    fgt1d_evaluate_polynomials(summation->runtime, summation->lookup, summation->total, 1, targets,
                               select_all(targets.n), values);
}

static fgt1d_slab_data order_data(const fgt1d_slab *slab, fgt1d_slab_data data, double *room) {
    int64_t n = slab->n_points, stride = slab_stride(slab);
    for (int64_t v = 0; v < data.n_vectors; v++) {
        double *given = data.first + v * data.stride, *ordered = room + v * stride;
        /* Distinct targets are points of no strength. */
        memset(given + slab->n_sources, 0, (size_t)(n - slab->n_sources) * sizeof *given);
        memset(ordered, 0, PAIR_PADDING * sizeof *ordered);
        fgt1d_take_in_order(given, slab->order, n, ordered + PAIR_PADDING);
        memset(ordered + PAIR_PADDING + n, 0,
               (size_t)(stride - PAIR_PADDING - n) * sizeof *ordered);
    }
    return (fgt1d_slab_data){data.n_vectors, stride, room + PAIR_PADDING};
}

static void solve_by_pieces(const fgt1d_slab *slab, const fgt1d_slab_tools *tools,
                            const fgt1d_runtime *serial, const double *x, fgt1d_slab_data data,
                            const work *own, fgt1d_scratch scratch) {
    bool cumulative = tools->budget.whole.kernel == KERNEL_CUMULATIVE;
    fgt1d_slab_data grouped = order_data(slab, data, own->data);
    const uint32_t *order = slab->order;
    /* For the cumulative kernel's step. */
    double masses[MAX_SLAB_VECTORS][2] = {{0}}, before[MAX_SLAB_VECTORS];
    for (const fgt1d_slab *piece = slab->pieces; piece < slab->pieces + slab->n_pieces; piece++) {
        for (int64_t v = 0; v < data.n_vectors; v++) {
            before[v] = masses[v][0] + masses[v][1];
            if (cumulative)
                add_exactly(&masses[v][0], &masses[v][1],
                            sum_exactly(grouped.first + v * grouped.stride, piece->n_sources));
        }
        fgt1d_put_in_order(piece, x, own->workspace);
        fgt1d_solve_slab(piece, tools, serial, x, own->workspace, grouped, scratch);
        for (int64_t v = 0; v < data.n_vectors; v++) {
            const double *found = grouped.first + v * grouped.stride;
            double *values = data.first + v * data.stride, step = before[v];
            for (int64_t i = first_target(piece, tools); i < piece->n_points; i++)
                values[order[i]] = found[i] + step;
        }
        x += piece->n_points, order += piece->n_points, grouped.first += piece->n_points;
    }
}

void fgt1d_solve_slab(const fgt1d_slab *slab, const fgt1d_slab_tools *tools,
                      const fgt1d_runtime *serial, const double *x, const double *ordered,
                      fgt1d_slab_data data, fgt1d_scratch scratch) {
    work own = take_work(slab, tools, serial, x, data.n_vectors, &scratch);
    if (slab->way == WAY_PIECES) {
        solve_by_pieces(slab, tools, serial, ordered + PAIR_PADDING, data, &own, scratch);
    } else if (slab->way == WAY_NEAR_PAIRS) {
        fgt1d_slab_data sorted = order_data(slab, data, own.data);
        fgt1d_sum_near_pairs(&tools->pair_kernel, tools->isa,
                             &(fgt1d_pair_problem){slab->n_points, data.n_vectors, sorted.stride,
                                                   ordered + PAIR_PADDING, sorted.first,
                                                   slab->places, slab->order, data.stride,
                                                   data.first, own.workspace});
    } else {
        int64_t first = first_target(slab, tools);
        fgt1d_points targets = {slab->n_points - first, x + first};
        for (int64_t v = 0; v < data.n_vectors; v++) {
            double *vector = data.first + v * data.stride;
            if (slab->way == WAY_NOTHING)
                memset(vector + first, 0, (size_t)targets.n * sizeof *vector);
            else if (slab->way == WAY_GRIDDING)
                fgt1d_sum_by_gridding(&tools->gridding, tools->isa,
                                      &(fgt1d_gridding_problem){&slab->cells,
                                                                {slab->n_sources, x},
                                                                targets,
                                                                vector,
                                                                vector + first,
                                                                own.knots});
            else
                solve_by_cells(&own, targets, vector, vector + first);
        }
    }
}
