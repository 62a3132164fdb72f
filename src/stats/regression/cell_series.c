/* From the cells' moments to the fit on each cell. Lengths are in bandwidths, and g = exp(-z^2 /
 * 2).
 *
 * A block's moments M_p = sum strength (centre - x)^p / p! give the derivatives of a transform at a
 * distance d as L_q = sum_p M_p g^(p + q)(d). Every error follows from Cramer's inequality,
 * |g^(n)(d)| <= 1.09 sqrt(n!) exp(-d^2 / 4), so it is relative to the weight nearby. */
#include "stats/regression/cells.h"

#include "base/memory.h"
#include "runtime/sums.h"

/* Blocks are over half a bandwidth wide, so these on each side cover FIT_REACH. */
enum { NEIGHBOURS = 23, BLOCKS_A_TASK = 16 };

/* Cutting a block's two series costs 3e-14 by that inequality, and the rest covers rounding. */
static const double BLOCK_ERROR = 1e-12;

/* Cutting a cell's two series costs this times its half-width^8, in the second derivative and the
 * sum together: 2 (1.09) (sqrt(10!) + sqrt(8!)) / 8!, and 5% for later terms. */
static const double CELL_ERROR = 0.12;

typedef struct {
    double of[FAMILIES][BLOCK_TERMS], size[FAMILIES];
} block;

typedef struct {
    const fgt1d_model *model;
    const fgt1d_cells *cells;
    const fgt1d_cell_fit_loops *loops;
    cell_fits fits;
    block *blocks;
    int64_t n_blocks;
    double width, error;
    double powers[CELL_TERMS]; /* width^k / k! */
    /* For a cell at z from its block's centre: zeros, and from BLOCK_TERMS on (-z)^k / k!. */
    double to_block[BLOCK_CELLS][2 * BLOCK_TERMS];
    /* z^k / k! at BLOCK_TERMS - k, and zeros after it. */
    double to_cell[BLOCK_CELLS][2 * BLOCK_TERMS];
    double derivatives[2 * NEIGHBOURS + 1][2 * BLOCK_TERMS];
    /* At the least distance between two blocks: exp(-d^2 / 4), and a bound on (1 + d^2) g. */
    double envelope[NEIGHBOURS + 1], most[NEIGHBOURS + 1];
} series_job;

static void fill_tables(series_job *job) {
    job->powers[0] = 1;
    for (int k = 1; k < CELL_TERMS; k++) job->powers[k] = job->powers[k - 1] * job->width / k;
    for (int cell = 0; cell < BLOCK_CELLS; cell++) {
        double z = (cell - (BLOCK_CELLS - 1) / 2.0) * job->width, term = 1;
        for (int k = 0; k < BLOCK_TERMS; term *= z / ++k) {
            job->to_block[cell][BLOCK_TERMS + k] = k % 2 ? -term : term;
            job->to_cell[cell][BLOCK_TERMS - k] = term;
        }
    }
    double step = BLOCK_CELLS * job->width;
    for (int k = -NEIGHBOURS; k <= NEIGHBOURS; k++) {
        double d = k * step, *g = job->derivatives[NEIGHBOURS + k];
        g[0] = exp(-0.5 * d * d);
        g[1] = -d * g[0];
        for (int n = 2; n < 2 * BLOCK_TERMS; n++) g[n] = -d * g[n - 1] - (n - 1) * g[n - 2];
    }
    for (int k = 0; k <= NEIGHBOURS; k++) {
        double d = k ? (k - 1) * step : 0;
        job->envelope[k] = exp(-0.25 * d * d);
        job->most[k] = (2 + d * d) * exp(-0.5 * d * d);
    }
}

static fgt1d_status gather_blocks(const void *context, int64_t begin, int64_t end) {
    const series_job *job = context;
    for (int64_t b = begin; b < end; b++) {
        block *to = &job->blocks[b];
        *to = (block){0};
        for (int cell = 0; cell < BLOCK_CELLS; cell++) {
            const cell_moments *from = &job->cells->moments[b * BLOCK_CELLS + cell];
            to->size[OF_WEIGHT] += from->of[OF_WEIGHT][0];
            to->size[OF_RESPONSE] += job->cells->sizes[b * BLOCK_CELLS + cell];
            for (int family = 0; family < FAMILIES; family++) {
                double moments[CELL_TERMS];
                for (int k = 0; k < CELL_TERMS; k++)
                    moments[k] = from->of[family][k] * (k % 2 ? -job->powers[k] : job->powers[k]);
                job->loops->apply(job->to_block[cell] + BLOCK_TERMS, -1, moments, CELL_TERMS,
                                  to->of[family]);
            }
        }
    }
    return FGT1D_OK;
}

/* The derivatives at a block's centre. The sizes are bounds on the errors of the sums on it. */
static block translate(const series_job *job, int64_t b) {
    /* The floor keeps every product of two sums, and its error, clear of underflow. */
    block local = {.size = {FIT_TAIL, fmax(FIT_TAIL * job->model->response.largest, 1e-200)}};
    for (int step = 0; step <= 2 * NEIGHBOURS; step++) {
        int apart = (step + 1) / 2, k = step % 2 ? apart : -apart;
        if (b - k < 0 || b - k >= job->n_blocks) continue;
        const block *from = &job->blocks[b - k];
        for (int family = 0; family < FAMILIES; family++) {
            double most = from->size[family] * job->most[apart];
            bool slight = most < local.size[family] / NEIGHBOURS;
            local.size[family] +=
                slight ? most : job->error * job->envelope[apart] * from->size[family];
            if (!slight)
                job->loops->apply(job->derivatives[NEIGHBOURS + k], 1, from->of[family],
                                  BLOCK_TERMS, local.of[family]);
        }
    }
    return local;
}

/* One for each cell of a block, in that cell's s, so that loops over the cells are vectors. It is
 * within error of the function that it stands for. */
typedef struct {
    double terms[2 * CELL_TERMS][BLOCK_CELLS], error[BLOCK_CELLS];
} polynomials;

#define EACH_CELL for (int cell = 0; cell < BLOCK_CELLS; cell++)

/* The most that the terms from first up to end add up to. */
static void bound_terms(const polynomials *of, int first, int end, double *restrict most) {
    double power = ldexp(1, -first);
    EACH_CELL most[cell] = 0;
    for (int k = first; k < end; k++, power /= 2)
        EACH_CELL most[cell] += fabs(of->terms[k][cell]) * power;
}

/* to += sign a b, for factors of CELL_TERMS terms. */
static void add_product(polynomials *restrict to, double sign, const polynomials *a,
                        const polynomials *b) {
    double most_a[BLOCK_CELLS], most_b[BLOCK_CELLS];
    bound_terms(a, 0, CELL_TERMS, most_a);
    bound_terms(b, 0, CELL_TERMS, most_b);
    EACH_CELL to->error[cell] +=
        most_a[cell] * b->error[cell] + (most_b[cell] + b->error[cell]) * a->error[cell];
    for (int k = 0; k < 2 * CELL_TERMS - 1; k++) {
        double sum[BLOCK_CELLS] = {0};
        for (int j = k < CELL_TERMS ? 0 : k - CELL_TERMS + 1; j <= k && j < CELL_TERMS; j++)
            EACH_CELL sum[cell] += a->terms[j][cell] * b->terms[k - j][cell];
        EACH_CELL to->terms[k][cell] += sign * sum[cell];
    }
}

static void truncate_terms(polynomials *of) {
    double most[BLOCK_CELLS];
    bound_terms(of, CELL_TERMS, 2 * CELL_TERMS, most);
    EACH_CELL of->error[cell] += most[cell];
}

/* a b - c d */
static polynomials cross(const polynomials *a, const polynomials *b, const polynomials *c,
                         const polynomials *d) {
    polynomials result = {0};
    add_product(&result, 1, a, b);
    add_product(&result, -1, c, d);
    truncate_terms(&result);
    return result;
}

/* Long division of series. For any q, a / b - q = (a - q b) / b, which bounds the error. */
static polynomials divide(const polynomials *a, const polynomials *b) {
    polynomials q = {0}, rest = *a;
    double inverse[BLOCK_CELLS], most[BLOCK_CELLS], swing[BLOCK_CELLS];
    memset(rest.terms[CELL_TERMS], 0, sizeof rest.terms / 2);
    EACH_CELL inverse[cell] = 1 / b->terms[0][cell];
    for (int k = 0; k < CELL_TERMS; k++) {
        EACH_CELL q.terms[k][cell] = rest.terms[k][cell] * inverse[cell];
        for (int j = 1; j < CELL_TERMS; j++)
            EACH_CELL rest.terms[k + j][cell] -= q.terms[k][cell] * b->terms[j][cell];
    }
    truncate_terms(&rest);
    bound_terms(&q, 0, CELL_TERMS, most);
    bound_terms(b, 1, CELL_TERMS, swing);
    EACH_CELL {
        double least = b->terms[0][cell] - swing[cell] - b->error[cell];
        q.error[cell] = least > 0 ? (rest.error[cell] + most[cell] * b->error[cell]) / least : NAN;
    }
    return q;
}

/* sums[r] is that of the strengths times (x - target)^r g, for r below count. */
static void find_sums(const series_job *job, const block *local, int family, int count,
                      polynomials *sums) {
    EACH_CELL {
        double at_cell[BLOCK_TERMS] = {0};
        job->loops->apply(job->to_cell[cell] + BLOCK_TERMS, -1, local->of[family], BLOCK_TERMS,
                          at_cell);
        for (int r = 0; r < count; r++) {
            sums[r].error[cell] = local->size[family];
            for (int k = 0; k < CELL_TERMS; k++)
                sums[r].terms[k][cell] =
                    (at_cell[k + r] + (r == 2 ? at_cell[k] : 0)) * job->powers[k];
        }
    }
}

static void store_fits(const series_job *job, int64_t b, const polynomials *fit,
                       const polynomials *leverage) {
    const fgt1d_model *model = job->model;
    double swing[BLOCK_CELLS];
    bound_terms(fit, 1, CELL_TERMS, swing);
    EACH_CELL {
        cell_polynomials *to = &job->fits.polynomials[b * BLOCK_CELLS + cell];
        double error = fit->error[cell], least = fabs(fit->terms[0][cell]) - swing[cell] - error;
        for (int k = 0; k < CELL_TERMS; k++) {
            to->fit[k] = fit->terms[k][cell];
            to->leverage[k] = leverage->terms[k][cell];
        }
        job->fits.errors[b * BLOCK_CELLS + cell] = (cell_errors){error, leverage->error[cell]};
        if (!(error <= fit_accuracy(model) * fmax(model->response.typical, least)))
            to->fit[0] = NAN;
    }
}

static fgt1d_status expand_blocks(const void *context, int64_t begin, int64_t end) {
    const series_job *job = context;
    const fgt1d_model *model = job->model;
    polynomials w[3] = {0}, y[2] = {0}, one = {0}, leverage = {0};
    EACH_CELL one.terms[0][cell] = 1;
    for (int64_t b = begin; b < end; b++) {
        block local = translate(job, b);
        find_sums(job, &local, OF_WEIGHT, 3, w);
        find_sums(job, &local, OF_RESPONSE, 2, y);
        /* By Cramer's rule. */
        polynomials below = model->degree ? cross(w, w + 2, w + 1, w + 1) : w[0],
                    above = !model->degree      ? y[0]
                            : model->derivative ? cross(w, y + 1, w + 1, y)
                                                : cross(w + 2, y, w + 1, y + 1),
                    fit = divide(&above, &below);
        if (model->leave_one_out) leverage = divide(model->degree ? w + 2 : &one, &below);
        store_fits(job, b, &fit, &leverage);
    }
    return FGT1D_OK;
}

fgt1d_status fgt1d_expand_fits(const fgt1d_model *model, const fgt1d_runtime *runtime,
                               const fgt1d_cells *cells, cell_fits fits) {
    series_job job = {.model = model,
                      .cells = cells,
                      .loops = cell_fit_loops(runtime->isa),
                      .fits = fits,
                      .n_blocks = cells->count / BLOCK_CELLS,
                      .width = cells->width / model->bandwidth};
    /* A source's terms in any of the sums add up to under 1.5 exp(-d^2 / 4). */
    job.error = CELL_ERROR * pow(job.width / 2, CELL_TERMS) + BLOCK_ERROR + 1.5 * cells->rounding;
    job.blocks = fgt1d_allocate(job.n_blocks, sizeof *job.blocks);
    if (!job.blocks) return fail_memory();
    fill_tables(&job);
    fgt1d_status status =
        fgt1d_try_ranges(runtime, job.n_blocks, BLOCKS_A_TASK, gather_blocks, &job);
    if (!status)
        status = fgt1d_try_ranges(runtime, job.n_blocks, BLOCKS_A_TASK, expand_blocks, &job);
    fgt1d_free(job.blocks);
    return status;
}
