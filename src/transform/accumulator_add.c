/* Adding to an accumulator. All the cells are made first, which alone can fail and changes no sum.
 */
#include "bin/choose.h"
#include "bin/insert.h"
#include "bin/moments.h"
#include "runtime/arrays.h"
#include "runtime/pack.h"
#include "runtime/scaling.h"
#include "transform/accumulator.h"

static int64_t sums_a_cell(const fgt1d_accumulator *accumulator) {
    return 2 * accumulator->cells.grid.terms;
}

enum { CELLS_PER_TASK = 8 * SELECTION_WORD };

/* Distinct cells, with moments to add to an accumulator's. */
typedef struct {
    fgt1d_accumulator *into;
    fgt1d_points centres;
    const double *moments; /* a row for each centre, of one or two sets of terms */
    int row_length, exponent;
    bool skips_empty_rows;
    uint64_t *is_new;
} addition;

static bool is_skipped(const addition *job, int64_t i) {
    for (int p = 0; job->skips_empty_rows && p < job->row_length; p++)
        if (job->moments[i * job->row_length + p] != 0) return false;
    return job->skips_empty_rows;
}

static void mark_new_cells(void *context, fgt1d_range range) {
    const addition *job = context;
    const fgt1d_cells *cells = &job->into->cells;
    for (int64_t i = range.begin; i < range.end; i++) {
        uint64_t *word = &job->is_new[i / SELECTION_WORD];
        if (i % SELECTION_WORD == 0) *word = 0;
        if (!is_skipped(job, i) && fgt1d_find_row(cells, job->centres.x[i]) == stray_row(cells))
            *word |= UINT64_C(1) << i % SELECTION_WORD;
    }
}

static fgt1d_status reserve_sums(fgt1d_accumulator *in, const fgt1d_runtime *runtime,
                                 int64_t cells) {
    if (cells <= in->room) return FGT1D_OK;
    int64_t room = max_count(INT64_C(1) << bit_length((uint64_t)cells - 1), 16);
    double *grown = fgt1d_allocate(room * sums_a_cell(in), sizeof *grown);
    if (!grown) return fail_memory();
    fgt1d_copy_doubles(runtime, in->sums, in->cells.hashed * sums_a_cell(in), grown);
    fgt1d_free(in->sums);
    in->sums = grown;
    in->room = room;
    return FGT1D_OK;
}

static fgt1d_status make_cells(addition *job, const fgt1d_runtime *runtime) {
    fgt1d_accumulator *in = job->into;
    int64_t known = in->cells.hashed;
    job->is_new = fgt1d_allocate(divide_up(job->centres.n, SELECTION_WORD), sizeof *job->is_new);
    if (!job->is_new) return fail_memory();
    fgt1d_for_ranges(&runtime->team, job->centres.n, CELLS_PER_TASK, mark_new_cells, job);
    fgt1d_points fresh = {0, NULL};
    fgt1d_status status = fgt1d_pack_selected(runtime, job->centres, job->is_new, 1, &fresh);
    if (!status) status = reserve_sums(in, runtime, known + fresh.n);
    if (!status) status = fgt1d_cells_append(&in->cells, runtime, fresh);
    if (!status && fresh.n > 0)
        fgt1d_fill_doubles(runtime, 0, fresh.n * sums_a_cell(in),
                           in->sums + known * sums_a_cell(in));
    fgt1d_free((void *)fresh.x);
    fgt1d_free(job->is_new);
    return status;
}

static void add_rows(void *context, fgt1d_range range) {
    const addition *job = context;
    const fgt1d_cells *cells = &job->into->cells;
    int terms = cells->grid.terms;
    double moments[2 * MAX_TERMS] = {0};
    float_state_use_default();
    for (int64_t i = range.begin; i < range.end; i++) {
        if (is_skipped(job, i)) continue;
        double *sums =
            job->into->sums + 2 * (fgt1d_find_row(cells, job->centres.x[i]) - hashed_row(cells, 0));
        rescale(job->moments + i * job->row_length, job->row_length, job->exponent, moments);
        for (int first = 0; first < job->row_length; first += terms)
            for (int p = 0; p < terms; p++)
                add_exactly(&sums[p], &sums[terms + p], moments[first + p]);
    }
}

/* The moments are scaled by their own magnitude, or already as the sums will be. */
static fgt1d_status add_cells(addition job, const fgt1d_runtime *runtime, double magnitude,
                              bool is_scaled_alike) {
    fgt1d_accumulator *into = job.into;
    fgt1d_runtime sized = runtime_for(runtime, job.centres.n * job.row_length);
    fgt1d_status status = make_cells(&job, &sized);
    if (status) return status;
    int exponent = scaling_exponent(fmax(magnitude, into->magnitude));
    fgt1d_scale_values(runtime, into->sums, into->cells.hashed * sums_a_cell(into),
                       (fgt1d_factor){1, 0}, scaling_exponent(into->magnitude) - exponent);
    into->magnitude = fmax(magnitude, into->magnitude);
    job.exponent = is_scaled_alike ? 0 : scaling_exponent(magnitude) - exponent;
    fgt1d_for_ranges(&sized.team, job.centres.n, CELLS_PER_TASK, add_rows, &job);
    return FGT1D_OK;
}

enum { ENOUGH_TO_JUDGE = 1 << 20 }; /* sources, whose sample sees cells of a few hundred repeat */

/* A chunk, binned in cells of its own. */
typedef struct {
    fgt1d_points sources;
    fgt1d_cells cells;
    fgt1d_moments moments;
} chunk;

static fgt1d_status bin_chunk(chunk *data, const fgt1d_accumulator *into,
                              const fgt1d_runtime *runtime, const double *strengths) {
    fgt1d_cells_clear(&data->cells);
    fgt1d_moments_destroy(&data->moments);
    fgt1d_binning_problem problem = {.budget = &into->budget,
                                     .sets = all_points(data->sources, (fgt1d_points){0, NULL}),
                                     .visits = 1,
                                     .stretch = WHOLE_LINE,
                                     .grid = into->cells.grid,
                                     .kept = true};
    fgt1d_status status = fgt1d_choose_cells(&data->cells, runtime, &problem);
    /* A sample that finds no cell worth having has found too many. */
    if (!status && into->cells.most_hashed > 0 && count_cells(&data->cells) == 0 &&
        data->sources.n >= ENOUGH_TO_JUDGE)
        return FGT1D_ERROR_COUNT;
    if (into->cells.most_hashed > 0)
        data->cells.most_hashed = into->cells.most_hashed + data->cells.hashed;
    fgt1d_selection all = select_all(data->sources.n), strays = all;
    if (!status && count_cells(&data->cells) > 0) {
        status = fgt1d_allocate_strays(data->sources.n, &strays);
        if (!status)
            status = fgt1d_take_moments(&data->moments, runtime, &into->budget,
                                        first_lookup(&data->cells), data->sources, all, strengths,
                                        1, &strays);
    }
    if (!status) status = fgt1d_add_cells_for(&data->cells, runtime, data->sources, strays);
    if (!status)
        status = fgt1d_add_stray_moments(&data->moments, runtime, &into->budget, &data->cells,
                                         data->sources, strays, strengths);
    fgt1d_free(strays.bits);
    return status;
}

typedef struct {
    const fgt1d_cells *cells;
    double *centres;
} centres_job;

/* That of the strays' row means nothing, but it is empty. */
static void list_centres(void *context, fgt1d_range rows) {
    const centres_job *job = context;
    const fgt1d_window *window = &job->cells->window;
    for (int64_t i = rows.begin; i < rows.end; i++)
        job->centres[i] = i <= window->cells ? window->origin + window_centre(job->cells, (double)i)
                                             : job->cells->centres[i - window->cells - 1];
}

static fgt1d_status add_chunk(fgt1d_accumulator *into, const fgt1d_runtime *runtime,
                              const chunk *data, double magnitude) {
    int64_t rows = count_cells(&data->cells) + 1;
    centres_job job = {&data->cells, fgt1d_allocate(rows, sizeof *job.centres)};
    if (!job.centres) return fail_memory();
    fgt1d_for_ranges(&runtime->team, rows, 8 * CELLS_PER_TASK, list_centres, &job);
    fgt1d_status status = add_cells((addition){into,
                                               {rows, job.centres},
                                               data->moments.table,
                                               data->cells.grid.terms,
                                               .skips_empty_rows = true},
                                    runtime, magnitude, true);
    fgt1d_free(job.centres);
    return status;
}

/* Binning sees every input, so only a chunk that looks odd is checked and scaled by itself. */
static fgt1d_status bin_checked(chunk *data, const fgt1d_accumulator *into,
                                const fgt1d_runtime *runtime, const double *strengths,
                                double *magnitude) {
    fgt1d_status status = bin_chunk(data, into, runtime, strengths);
    if (status && status != FGT1D_ERROR_NOT_FINITE) return status;
    *magnitude =
        status ? INFINITY : fgt1d_largest_moment(runtime, &data->cells, data->moments.table);
    if (is_moderate(*magnitude) && scaling_exponent(into->magnitude) <= 0) return FGT1D_OK;

    int64_t n = data->sources.n;
    fgt1d_survey survey;
    status = fgt1d_survey_argument(runtime, "sources", data->sources.x, n, &survey);
    if (!status && strengths)
        status = fgt1d_survey_argument(runtime, "strengths", strengths, n, &survey);
    *magnitude = strengths ? largest_magnitude(survey) : 1;
    int exponent = status ? 0 : scaling_exponent(fmax(*magnitude, into->magnitude));
    if (exponent == 0) return status;
    double *scaled = fgt1d_allocate(n, sizeof *scaled);
    if (!scaled) return fail_memory();
    if (strengths)
        fgt1d_copy_doubles(runtime, strengths, n, scaled);
    else
        fgt1d_fill_doubles(runtime, 1, n, scaled);
    fgt1d_scale_values(runtime, scaled, n, (fgt1d_factor){1, 0}, -exponent);
    status = bin_chunk(data, into, runtime, scaled);
    fgt1d_free(scaled);
    return status;
}

fgt1d_status fgt1d_absorb_sources(fgt1d_accumulator *into, const fgt1d_runtime *runtime,
                                  fgt1d_points sources, const double *strengths) {
    chunk data = {.sources = sources};
    double magnitude = 0;
    fgt1d_status status = bin_checked(&data, into, runtime, strengths, &magnitude);
    if (!status) status = fgt1d_check_cancelled(&runtime->team);
    if (!status) status = add_chunk(into, runtime, &data, magnitude);
    if (!status) into->n_sources += sources.n;
    fgt1d_cells_clear(&data.cells);
    fgt1d_moments_destroy(&data.moments);
    return status;
}

/* What the sums have lost comes too, so that one merge after another adds no rounding. */
fgt1d_status fgt1d_absorb_cells(fgt1d_accumulator *into, const fgt1d_runtime *runtime,
                                const fgt1d_accumulator *other) {
    addition job = {into,
                    {other->cells.hashed, other->cells.centres},
                    other->sums,
                    .row_length = (int)sums_a_cell(into)};
    fgt1d_status status = add_cells(job, runtime, other->magnitude, false);
    if (!status) into->n_sources += other->n_sources;
    return status;
}

void fgt1d_accumulator_clear(fgt1d_accumulator *accumulator) {
    fgt1d_cells_clear(&accumulator->cells);
    fgt1d_free(accumulator->sums);
    accumulator->sums = NULL;
    accumulator->room = 0;
}
