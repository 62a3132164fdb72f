/* Adding to an accumulator. All the cells are made first, which alone can fail and changes no sum.
 */
#include "bin/choose.h"
#include "bin/moments.h"
#include "runtime/scaling.h"
#include "transform/accumulator.h"

static int64_t sums_a_cell(const fgt1d_accumulator *accumulator) {
    return 2 * accumulator->cells.grid.terms;
}

/* Unless it exists. */
static fgt1d_status make_cell(fgt1d_accumulator *in, double centre) {
    int64_t known = in->cells.hashed;
    if (known == in->room && fgt1d_find_row(&in->cells, centre) == stray_row(&in->cells)) {
        int64_t room = max_count(2 * in->room, 16);
        double *grown = fgt1d_allocate(room * sums_a_cell(in), sizeof *grown);
        if (!grown) return fail_memory();
        if (known > 0) memcpy(grown, in->sums, (size_t)(known * sums_a_cell(in)) * sizeof *grown);
        fgt1d_free(in->sums);
        in->sums = grown;
        in->room = room;
    }
    uint32_t row;
    fgt1d_status status = fgt1d_cells_add(&in->cells, centre, &row);
    if (in->cells.hashed > known)
        memset(in->sums + known * sums_a_cell(in), 0, (size_t)sums_a_cell(in) * sizeof *in->sums);
    return status;
}

/* For a cell that exists. */
static void add_moments(fgt1d_accumulator *into, double centre, const double *moments) {
    int terms = into->cells.grid.terms;
    uint32_t row;
    (void)fgt1d_cells_add(&into->cells, centre, &row);
    double *sums = into->sums + 2 * (row - hashed_row(&into->cells, 0));
    for (int p = 0; p < terms; p++) add_exactly(&sums[p], &sums[terms + p], moments[p]);
}

static void admit_magnitude(fgt1d_accumulator *into, double magnitude) {
    magnitude = fmax(magnitude, into->magnitude);
    rescale(into->sums, into->cells.hashed * sums_a_cell(into),
            scaling_exponent(into->magnitude) - scaling_exponent(magnitude), into->sums);
    into->magnitude = magnitude;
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
    fgt1d_status status = fgt1d_choose_cells(&data->cells, runtime, &problem, NULL);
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
                                        &strays);
    }
    if (!status) status = fgt1d_add_cells_for(&data->cells, runtime, data->sources, strays);
    if (!status)
        status = fgt1d_add_stray_moments(&data->moments, runtime, &into->budget, &data->cells,
                                         data->sources, strays, strengths);
    fgt1d_free(strays.bits);
    return status;
}

/* With add, adds each occupied cell's moments; without, makes the cell. */
static fgt1d_status visit_chunk(fgt1d_accumulator *into, const chunk *data, bool add) {
    const fgt1d_cells *cells = &data->cells;
    int terms = cells->grid.terms;
    fgt1d_status status = FGT1D_OK;
    for (int64_t i = 0; !status && i < count_cells(cells); i++) {
        int64_t hashed = i - cells->window.cells;
        const double *moments =
            data->moments.table + (hashed < 0 ? i * terms : hashed_row(cells, hashed));
        bool occupied = false;
        for (int p = 0; p < terms && !occupied; p++) occupied = moments[p] != 0;
        if (!occupied) continue;
        double centre = hashed < 0 ? cells->window.origin + window_centre(cells, (double)i)
                                   : cells->centres[hashed];
        if (add)
            add_moments(into, centre, moments);
        else
            status = make_cell(into, centre);
    }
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
    if (!status) status = fgt1d_survey_argument(runtime, "strengths", strengths, n, &survey);
    *magnitude = largest_magnitude(survey);
    int exponent = status ? 0 : scaling_exponent(fmax(*magnitude, into->magnitude));
    if (exponent == 0) return status;
    double *scaled = fgt1d_allocate(n, sizeof *scaled);
    if (!scaled) return fail_memory();
    rescale(strengths, n, -exponent, scaled);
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
    if (!status) status = visit_chunk(into, &data, false);
    if (!status) {
        admit_magnitude(into, magnitude);
        (void)visit_chunk(into, &data, true);
        into->n_sources += sources.n;
    }
    fgt1d_cells_clear(&data.cells);
    fgt1d_moments_destroy(&data.moments);
    return status;
}

fgt1d_status fgt1d_absorb_cells(fgt1d_accumulator *into, const fgt1d_accumulator *other) {
    int terms = into->cells.grid.terms;
    for (int64_t i = 0; i < other->cells.hashed; i++) {
        fgt1d_status status = make_cell(into, other->cells.centres[i]);
        if (status) return status;
    }
    admit_magnitude(into, other->magnitude);
    int exponent = scaling_exponent(other->magnitude) - scaling_exponent(into->magnitude);
    for (int64_t i = 0; i < other->cells.hashed; i++) {
        /* What the sums have lost comes too, so that one merge after another adds no rounding. */
        double moments[2 * MAX_TERMS];
        rescale(other->sums + 2 * i * terms, 2 * terms, exponent, moments);
        add_moments(into, other->cells.centres[i], moments);
        add_moments(into, other->cells.centres[i], moments + terms);
    }
    into->n_sources += other->n_sources;
    return FGT1D_OK;
}

void fgt1d_accumulator_clear(fgt1d_accumulator *accumulator) {
    fgt1d_cells_clear(&accumulator->cells);
    fgt1d_free(accumulator->sums);
    accumulator->sums = NULL;
    accumulator->room = 0;
}
