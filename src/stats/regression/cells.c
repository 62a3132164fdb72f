#include "stats/regression/cells.h"

#include "base/memory.h"
#include "runtime/sums.h"

#include <float.h>

/* By measurement, a cell costs what the transforms do for about this many points. The most make
 * a table of 4 MB. */
enum { POINTS_A_CELL = 24, MOST_CELLS = 1 << 15 };

/* A part of the rows has a table of its own: enough rows to repay it, and so few that plain sums
 * keep 3e-11. The parts do not depend on the threads, so neither do the sums. */
enum { ROWS_A_CELL = 128, FEWEST_ROWS = 1 << 15, MOST_ROWS = 1 << 18 };

/* The series' errors are near this, so a lesser tolerance would leave too many fits pending. */
static const double LEAST_TOLERANCE = 5e-11;

typedef struct {
    const fgt1d_model *model;
    const fgt1d_runtime *runtime;
    fgt1d_cells *cells;
    fgt1d_rows rows;
    int64_t part_rows, parts;
    cell_fits from;
    double *fits;
    atomic_int_least64_t *pending;
} cells_job;

static fgt1d_status add_part(const void *context, int64_t begin, int64_t end) {
    const cells_job *job = context;
    fgt1d_cells part = *job->cells;
    part.moments += begin / job->part_rows * part.count;
    part.sizes += begin / job->part_rows * part.count;
    memset(part.moments, 0, (size_t)part.count * sizeof *part.moments);
    memset(part.sizes, 0, (size_t)part.count * sizeof *part.sizes);
    cell_fit_loops(job->runtime->isa)->add_rows(&part, slice_of(job->rows, begin, end));
    return FGT1D_OK;
}

static fgt1d_status merge_parts(const void *context, int64_t begin, int64_t end) {
    const cells_job *job = context;
    const fgt1d_cells *cells = job->cells;
    for (int64_t part = 1; part < job->parts; part++)
        for (int64_t i = begin, from = part * cells->count + begin; i < end; i++, from++) {
            cells->sizes[i] += cells->sizes[from];
            for (int family = 0; family < FAMILIES; family++)
                for (int k = 0; k < CELL_TERMS; k++)
                    cells->moments[i].of[family][k] += cells->moments[from].of[family][k];
        }
    return FGT1D_OK;
}

static fgt1d_status take_moments(cells_job job) {
    fgt1d_cells *cells = job.cells;
    job.part_rows = min_count(max_count(ROWS_A_CELL * cells->count, FEWEST_ROWS), MOST_ROWS);
    job.parts = divide_up(job.rows.n, job.part_rows);
    cells->rounding = (double)(min_count(job.part_rows, job.rows.n) + job.parts) * DBL_EPSILON / 2;
    cells->moments = fgt1d_allocate(job.parts * cells->count, sizeof *cells->moments);
    cells->sizes = fgt1d_allocate(job.parts * cells->count, sizeof *cells->sizes);
    if (!cells->moments || !cells->sizes) return fail_memory();
    fgt1d_status status = fgt1d_try_ranges(job.runtime, job.rows.n, job.part_rows, add_part, &job);
    return status ? status
                  : fgt1d_try_ranges(job.runtime, cells->count, LONGEST_RANGE, merge_parts, &job);
}

static fgt1d_status evaluate_range(const void *context, int64_t begin, int64_t end) {
    const cells_job *job = context;
    atomic_fetch_add(job->pending,
                     cell_fit_loops(job->runtime->isa)
                         ->evaluate(job->model, job->cells, job->from,
                                    slice_of(job->rows, begin, end), job->fits + begin));
    return FGT1D_OK;
}

static fgt1d_status evaluate_all(cells_job job, int64_t *n_pending) {
    int64_t count = job.cells->count;
    atomic_int_least64_t pending = 0;
    job.pending = &pending;
    job.from = (cell_fits){fgt1d_allocate(count + 1, sizeof(cell_polynomials)),
                           fgt1d_allocate(count + 1, sizeof(cell_errors))};
    fgt1d_status status = job.from.polynomials && job.from.errors ? FGT1D_OK : fail_memory();
    if (!status) {
        /* For the targets beyond the cells. */
        job.from.polynomials[count] = (cell_polynomials){.fit = {NAN}};
        job.from.errors[count] = (cell_errors){NAN, NAN};
        status = fgt1d_expand_fits(job.model, job.runtime, job.cells, job.from);
    }
    if (!status)
        status = fgt1d_try_ranges(job.runtime, job.rows.n, WORTHWHILE_RANGE, evaluate_range, &job);
    if (!status) *n_pending = pending;
    fgt1d_free(job.from.polynomials);
    fgt1d_free(job.from.errors);
    return status;
}

fgt1d_status fgt1d_fit_by_cells(const fgt1d_model *model, const fgt1d_runtime *runtime,
                                fgt1d_cells *cells, fgt1d_rows sources, const fgt1d_survey *extent,
                                fgt1d_rows targets, double *fits, int64_t *n_pending) {
    *n_pending = targets.n;
    /* A block beyond each end serves the targets just outside the data. */
    double width = ldexp(1, ilogb(model->bandwidth / BLOCK_CELLS)),
           first = floor(extent->lowest / width) - BLOCK_CELLS,
           count = floor(extent->highest / width) - first + 1 + BLOCK_CELLS;
    if (model->squares || period_of(model) > 0 ||
        model->call->options.tolerance < LEAST_TOLERANCE ||
        !(fabs(first) < 0x1p52 && count <= MOST_CELLS &&
          count * POINTS_A_CELL <= (double)(sources.n + targets.n)))
        return FGT1D_OK;
    cells_job job = {.model = model, .runtime = runtime, .cells = cells, .rows = sources};
    if (cells->width != width) {
        fgt1d_cells_destroy(cells);
        *cells = (fgt1d_cells){width, first, round_up((int64_t)count, BLOCK_CELLS),
                               .unit = model->sample.total};
        fgt1d_status status = take_moments(job);
        if (status) return status;
    }
    job.rows = targets;
    job.fits = fits;
    return evaluate_all(job, n_pending);
}

void fgt1d_cells_destroy(fgt1d_cells *cells) {
    fgt1d_free(cells->moments);
    fgt1d_free(cells->sizes);
}
