/* Adding to an accumulator. All the cells are made first, which alone can fail and changes no sum.
 */
#include "base/error.h"
#include "base/memory.h"
#include "bin/choose.h"
#include "bin/tally.h"
#include "runtime/scaling.h"
#include "transform/accumulator.h"

static void admit_strength(fgt1d_accumulator *into, double largest) {
    largest = fmax(largest, into->largest_strength);
    fgt1d_store_rescale(&into->store,
                        scaling_exponent(into->largest_strength) - scaling_exponent(largest));
    into->largest_strength = largest;
}

/* A chunk whose dense part has been binned. Without pages, all of it is strays. */
typedef struct {
    fgt1d_points sources;
    const double *strengths;
    fgt1d_layout layout;
    fgt1d_tally tally;
    fgt1d_index_list strays;
} chunk;

/* With add, adds the moments; without, makes the cell if there are any. */
static bool visit_cell(fgt1d_cell_store *store, double key, const double *moments, bool add) {
    bool occupied = false;
    for (int p = 0; p < store->grid.terms; p++) occupied |= moments[p] != 0;
    if (occupied && add) fgt1d_store_add(store, key, moments);
    return !occupied || add || fgt1d_store_ensure(store, key);
}

static bool visit_chunk(fgt1d_cell_store *store, const chunk *from, bool add) {
    const fgt1d_layout *layout = &from->layout;
    fgt1d_grid grid = store->grid;
    bool done = true;
    for (int64_t cell = 0; done && cell < layout_cells(layout); cell++) {
        double k = layout->starts[cell / layout->page_cells] + (double)(cell % layout->page_cells);
        done = visit_cell(store, k * grid.width + 0.0, from->tally.tables + (cell + 1) * grid.terms,
                          add);
    }
    for (int64_t i = 0; done && i < (layout->pages ? from->strays.n : from->sources.n); i++) {
        int64_t j = layout->pages ? from->strays.index[i] : i;
        double s, key = fgt1d_cell_key(grid, from->sources.x[j], &s),
                  moments[MAX_TERMS] = {from->strengths[j]};
        for (int p = 1; p < grid.terms; p++) moments[p] = moments[p - 1] * s;
        done = visit_cell(store, key, moments, add);
    }
    return done;
}

/* Bins the chunk, and surveys its strengths. It is finite only if the sources are too. */
static bool bin_chunk(chunk *data, const fgt1d_runtime *runtime, fgt1d_survey *survey) {
    if (!data->layout.pages) {
        *survey = fgt1d_survey_array(runtime, data->strengths, data->sources.n);
        survey->finite &= fgt1d_survey_array(runtime, data->sources.x, data->sources.n).finite;
        return true;
    }
    fgt1d_free(data->strays.index);
    double largest = fgt1d_tally_run(&data->tally, data->strengths, &data->strays);
    *survey = largest > 0 ? (fgt1d_survey){.finite = true, .highest = largest}
                          : fgt1d_survey_array(runtime, data->strengths, data->sources.n);
    for (int64_t i = 0; i < data->strays.n; i++)
        survey->finite &= isfinite(data->sources.x[data->strays.index[i]]) != 0;
    return !data->strays.failed;
}

static fgt1d_status absorb_chunk(fgt1d_accumulator *into, const fgt1d_runtime *runtime,
                                 chunk *data) {
    int64_t n = data->sources.n;
    fgt1d_survey survey;
    if (!bin_chunk(data, runtime, &survey)) return fail_memory();
    if (!survey.finite) {
        fgt1d_status status =
            fgt1d_survey_argument(runtime, "sources", data->sources.x, n, &survey);
        return status ? status
                      : fgt1d_survey_argument(runtime, "strengths", data->strengths, n, &survey);
    }
    /* Strays are few to a cell, so too many of them need not be tried one by one. */
    int64_t limit = into->store.most_cells;
    into->store.full = limit > 0 && (data->layout.pages ? data->strays.n : n) > 4 * limit;
    if (into->store.full) return fail_memory();
    double largest = fmax(largest_magnitude(survey), into->largest_strength), *scaled = NULL;
    bool done = true;
    if (scaling_exponent(largest) != 0) {
        scaled = fgt1d_allocate(n, sizeof *scaled);
        if (scaled) rescale(data->strengths, n, -scaling_exponent(largest), scaled);
        data->strengths = scaled;
        done = scaled && bin_chunk(data, runtime, &survey);
    }
    done = done && visit_chunk(&into->store, data, false);
    if (done) {
        admit_strength(into, largest);
        (void)visit_chunk(&into->store, data, true);
        into->n_sources += n;
    }
    fgt1d_free(scaled);
    return done ? FGT1D_OK : fail_memory();
}

fgt1d_status fgt1d_absorb_sources(fgt1d_accumulator *into, const fgt1d_runtime *runtime,
                                  fgt1d_points sources, const double *strengths) {
    enum { FEWEST_WORTH_A_TABLE = 256 };
    chunk data = {.sources = sources, .strengths = strengths};
    fgt1d_binning_problem problem = {.sources = sources,
                                     .delta = into->delta,
                                     .budget = fgt1d_budget_of(&into->options),
                                     .stretch = WHOLE_LINE,
                                     .eager = true,
                                     .grid = into->store.grid};
    bool ready =
        sources.n < FEWEST_WORTH_A_TABLE || fgt1d_choose_layout(&data.layout, runtime, &problem);
    if (data.layout.pages)
        ready = fgt1d_tally_create(&data.tally, runtime, &data.layout, sources, problem.budget,
                                   problem.delta);
    fgt1d_status status = ready ? absorb_chunk(into, runtime, &data) : fail_memory();
    fgt1d_free(data.strays.index);
    fgt1d_tally_destroy(&data.tally);
    fgt1d_layout_destroy(&data.layout);
    return status;
}

fgt1d_status fgt1d_absorb_cells(fgt1d_accumulator *into, const fgt1d_accumulator *from) {
    const fgt1d_cell_store *cells = &from->store;
    for (int64_t cell = 0; cell < cells->cells; cell++)
        if (!fgt1d_store_ensure(&into->store, cells->keys[cell])) return fail_memory();
    admit_strength(into, from->largest_strength);
    int exponent =
        scaling_exponent(from->largest_strength) - scaling_exponent(into->largest_strength);
    for (int64_t cell = 0; cell < cells->cells; cell++) {
        /* What the sums have lost comes too, so that a chain of merges adds no rounding. */
        double moments[2 * MAX_TERMS];
        int terms = cells->grid.terms;
        rescale(cells->sums + 2 * cell * terms, 2 * terms, exponent, moments);
        fgt1d_store_add(&into->store, cells->keys[cell], moments);
        fgt1d_store_add(&into->store, cells->keys[cell], moments + terms);
    }
    into->n_sources += from->n_sources;
    return FGT1D_OK;
}
