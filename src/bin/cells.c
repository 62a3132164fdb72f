#include "bin/cells.h"

#include "base/error.h"
#include "base/memory.h"
#include "runtime/arrays.h"
#include "sort/argsort.h"

enum { CELLS_PER_TASK = 2048 };

double fgt1d_count_occupied_cells(fgt1d_points ascending, double width) {
    double length = 0;
    for (int64_t i = 1; i < ascending.n; i++) {
        double gap = ascending.x[i] - ascending.x[i - 1];
        length += gap < width ? gap : width;
    }
    return 1 + length / width;
}

fgt1d_window fgt1d_window_over(fgt1d_grid grid, fgt1d_interval interval, double margin,
                               fgt1d_interval limits) {
    double width = grid.width, unit = grid_unit(grid), origin = 0;
    double length = (interval.highest - interval.lowest) + (2 * margin + 4) * width;
    if (!(length < (MAX_CELLS - 4) * width)) return (fgt1d_window){0};
    /* Far from 0, x - origin is exact by Sterbenz's lemma. An even number of units keeps the ties
     * of a dyadic grid in the cells that cell_centre gives them. */
    if (fabs(interval.lowest) > 4 * length)
        origin = cell_centre((fgt1d_grid){0, 2 * unit}, interval.lowest);
    if (isinf(2 * (origin / unit))) return (fgt1d_window){0};
    /* The loops' quotient may round the other way, by far less than this. */
    const double slack = 0x1p-20;
    double first = rint((interval.lowest - origin) / width - slack) - margin;
    double last = rint((interval.highest - origin) / width + slack) + margin;
    first = fmax(first, ceil((limits.lowest - origin) / width + 0.5));
    last = fmin(last, floor((limits.highest - origin) / width - 0.5));
    return last < first ? (fgt1d_window){0}
                        : (fgt1d_window){origin, first, (int64_t)(last - first) + 1};
}

static fgt1d_hash_slot *slot_of(const fgt1d_cells *cells, double centre) {
    uint32_t home = home_slot(bits_of(centre), cells->slot_bits);
    return cells->slots +
           find_slot(cells->slots, cells->slot_bits, stray_row(cells), bits_of(centre), home);
}

uint32_t fgt1d_find_row(const fgt1d_cells *cells, double centre) {
    const fgt1d_window *window = &cells->window;
    double i = window->cells ? (centre - window->origin) / cells->grid.width - window->first : -1;
    if (i >= 0 && i < (double)window->cells) return (uint32_t)i * (uint32_t)cells->grid.terms;
    return cells->slots ? slot_of(cells, centre)->row : stray_row(cells);
}

static void clear_slots(void *context, fgt1d_range range) {
    const fgt1d_cells *cells = context;
    for (int64_t i = range.begin; i < range.end; i++)
        cells->slots[i] = (fgt1d_hash_slot){bits_of(-0.0), stray_row(cells)};
}

static void enter_cell(const fgt1d_cells *cells, int64_t i) {
    *slot_of(cells, cells->centres[i]) =
        (fgt1d_hash_slot){bits_of(cells->centres[i]), (uint32_t)hashed_row(cells, i)};
}

typedef struct {
    const fgt1d_cells *cells;
    int64_t first;
} entry_job;

/* The cells are distinct, so threads need only agree on which slots are taken. */
static void enter_cells(void *context, fgt1d_range range) {
    const entry_job *job = context;
    const fgt1d_cells *cells = job->cells;
    for (int64_t i = job->first + range.begin; i < job->first + range.end; i++) {
        uint32_t slot = home_slot(bits_of(cells->centres[i]), cells->slot_bits);
        while (!__sync_bool_compare_and_swap(&cells->slots[slot].row, stray_row(cells),
                                             (uint32_t)hashed_row(cells, i)))
            slot = (slot + 1) & ((1u << cells->slot_bits) - 1);
        cells->slots[slot].centre_bits = bits_of(cells->centres[i]);
    }
}

static void enter_from(const fgt1d_cells *cells, const fgt1d_runtime *runtime, int64_t first) {
    if (runtime->team.size == 1)
        for (int64_t i = first; i < cells->hashed; i++) enter_cell(cells, i);
    else
        fgt1d_for_ranges(&runtime->team, cells->hashed - first, CELLS_PER_TASK, enter_cells,
                         &(entry_job){cells, first});
}

static fgt1d_status make_room(fgt1d_cells *cells, const fgt1d_runtime *runtime, int64_t more) {
    int64_t wanted = cells->hashed + more, capacity = max_count(cells->capacity, 16);
    if (cells->most_hashed > 0 && wanted > cells->most_hashed) return FGT1D_ERROR_COUNT;
    if (wanted <= cells->capacity) return FGT1D_OK;
    if (wanted + cells->window.cells > MAX_CELLS) return fail_memory();
    while (capacity < wanted) capacity *= 2;
    /* A second probe is a mispredicted branch, so a table that the cache can hold stays sparse. */
    int bits = bit_length((uint64_t)capacity) + (cells->compact || capacity > 1 << 16 ? 0
                                                 : capacity > 1 << 11                 ? 1
                                                                                      : 2);
    double *centres = fgt1d_allocate(capacity, sizeof *centres);
    fgt1d_hash_slot *slots = centres ? fgt1d_allocate(INT64_C(1) << bits, sizeof *slots) : NULL;
    if (!slots) {
        fgt1d_free(centres);
        return fail_memory();
    }
    fgt1d_copy_doubles(runtime, cells->centres, cells->hashed, centres);
    fgt1d_free(cells->centres);
    fgt1d_free(cells->slots);
    cells->capacity = capacity;
    cells->centres = centres;
    cells->slots = slots;
    cells->slot_bits = bits;
    fgt1d_for_ranges(&runtime->team, INT64_C(1) << bits, 4 * CELLS_PER_TASK, clear_slots, cells);
    enter_from(cells, runtime, 0);
    return FGT1D_OK;
}

fgt1d_status fgt1d_cells_add(fgt1d_cells *cells, double centre) {
    static const fgt1d_runtime alone = {.team.size = 1};
    if (fgt1d_find_row(cells, centre) != stray_row(cells)) return FGT1D_OK;
    fgt1d_status status = make_room(cells, &alone, 1);
    if (status) return status;
    cells->centres[cells->hashed] = centre;
    enter_cell(cells, cells->hashed++);
    return FGT1D_OK;
}

fgt1d_status fgt1d_cells_append(fgt1d_cells *cells, const fgt1d_runtime *runtime,
                                fgt1d_points centres) {
    if (centres.n == 0) return FGT1D_OK;
    fgt1d_status status = make_room(cells, runtime, centres.n);
    if (status) return status;
    fgt1d_copy_doubles(runtime, centres.x, centres.n, cells->centres + cells->hashed);
    cells->hashed += centres.n;
    enter_from(cells, runtime, cells->hashed - centres.n);
    return FGT1D_OK;
}

typedef struct {
    const fgt1d_cells *cells;
    const double *centres; /* of the hashed cells, ascending */
    const uint32_t *order;
    int64_t before_window, in_window;
} order_job;

static void place_hashed(void *context, fgt1d_range range) {
    const order_job *job = context;
    for (int64_t i = range.begin; i < range.end; i++) {
        int64_t at = i + (i < job->before_window ? 0 : job->in_window);
        job->cells->ascending_centres[at] = job->centres[i];
        job->cells->ascending_rows[at] = (uint32_t)hashed_row(job->cells, job->order[i]);
    }
}

/* Puts the window's cells in their place among the sorted hashed ones. Where doubles lie further
 * apart than cells, those that no double is the centre of hold no point, and are left out. */
static void merge_in_window(fgt1d_cells *cells, const fgt1d_runtime *runtime, const double *centres,
                            const uint32_t *order) {
    const fgt1d_window *window = &cells->window;
    int64_t middle = window->cells / 2;
    double start = window->origin + window_centre(cells, (double)middle);
    int64_t before = first_above(centres, 0, cells->hashed, start), at = before;
    for (int64_t j = 0; j < window->cells; j++) {
        double offset = window_centre(cells, (double)j), centre = window->origin + offset;
        if (centre - window->origin != offset) continue;
        cells->ascending_centres[at] = centre;
        cells->ascending_rows[at++] = (uint32_t)(j * cells->grid.terms);
    }
    fgt1d_for_ranges(&runtime->team, cells->hashed, CELLS_PER_TASK, place_hashed,
                     &(order_job){cells, centres, order, before, at - before});
    cells->ascending = cells->hashed + at - before;
}

fgt1d_status fgt1d_cells_order(fgt1d_cells *cells, const fgt1d_runtime *runtime) {
    int64_t n = cells->hashed;
    if (n == 0) return FGT1D_OK;
    fgt1d_runtime sized = runtime_for(runtime, n);
    fgt1d_survey survey = fgt1d_survey_array(&sized, cells->centres, n);
    double *sorted = fgt1d_allocate(n, sizeof *sorted + sizeof(uint32_t));
    cells->ascending_rows = fgt1d_allocate(count_cells(cells), sizeof *cells->ascending_rows);
    cells->ascending_centres = fgt1d_allocate(count_cells(cells), sizeof *cells->ascending_centres);
    fgt1d_status status = sorted && cells->ascending_rows && cells->ascending_centres
                              ? fgt1d_argsort(&sized, (fgt1d_points){n, cells->centres}, &survey,
                                              (void *)(sorted + n), sorted)
                              : fail_memory();
    if (!status) merge_in_window(cells, &sized, sorted, (void *)(sorted + n));
    fgt1d_free(sorted);
    return status;
}

void fgt1d_cells_clear(fgt1d_cells *cells) {
    fgt1d_free(cells->centres);
    fgt1d_free(cells->slots);
    fgt1d_free(cells->pages.entries);
    fgt1d_free(cells->ascending_rows);
    fgt1d_free(cells->ascending_centres);
    *cells = (fgt1d_cells){.grid = cells->grid, .window = cells->window, .compact = cells->compact};
}

int64_t fgt1d_cells_bytes(const fgt1d_cells *cells) {
    size_t slots = cells->slots ? sizeof *cells->slots << cells->slot_bits : 0;
    size_t pages = cells->pages.entries ? (cells->pages.mask + 1) * sizeof(fgt1d_page) : 0;
    return (int64_t)(slots + pages) + cells->capacity * (int64_t)sizeof *cells->centres +
           cells->ascending * (int64_t)(sizeof *cells->ascending_rows + sizeof(double));
}
