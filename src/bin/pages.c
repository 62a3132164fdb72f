#include "bin/pages.h"

#include "base/error.h"
#include "base/memory.h"

enum {
    BUCKETS_A_LOOK = 16, /* so that few clumps share one */
    MOST_BUCKETS = 1 << 17,
    POINTS_A_BUCKET = 128, /* which keeps them to an eighth of a byte a point */
    BRIDGED_CELLS = 8      /* a gap of so few is likely to hold points that the sample missed */
};

typedef struct {
    fgt1d_points sample;
    double per_width;
    fgt1d_page_table table; /* without entries */
    int64_t first_bucket;
    int64_t next; /* sample */
    int64_t end;  /* the cell after the last page */
} page_walk;

typedef struct {
    int64_t first, last;
} cell_range;

/* From a position in widths. */
static int64_t cell_number(double z) { return (int64_t)bits_of(z + ROUNDER); }

static int64_t sampled_cell(const page_walk *walk, int64_t i) {
    return cell_number(walk->sample.x[i] * walk->per_width);
}

static int64_t bucket_of(const page_walk *walk, int64_t cell) {
    return min_count(max_count(cell >> walk->table.shift, walk->first_bucket),
                     walk->first_bucket + walk->table.mask);
}

static page_walk start_walk(fgt1d_grid grid, fgt1d_points sample, double points) {
    page_walk walk = {.sample = sample, .per_width = 1 / grid.width};
    int64_t first = sampled_cell(&walk, 0), last = sampled_cell(&walk, sample.n - 1);
    int64_t most = min_count(min_count(BUCKETS_A_LOOK * sample.n, MOST_BUCKETS),
                             min_count((int64_t)points / POINTS_A_BUCKET, 2 * (last - first + 3)));
    walk.table.mask = (1u << bit_length((uint64_t)max_count(most / 2, 2))) - 1;
    /* A bucket to spare at either end takes the points beyond the sample. */
    while ((last >> walk.table.shift) - (first >> walk.table.shift) + 2 > walk.table.mask)
        walk.table.shift++;
    walk.first_bucket = (first >> walk.table.shift) - 1;
    return walk;
}

static cell_range next_page(page_walk *walk) {
    int64_t begin = walk->next, last = sampled_cell(walk, begin), after = INT64_MAX;
    while (++walk->next < walk->sample.n) {
        int64_t cell = sampled_cell(walk, walk->next);
        if (cell - last > BRIDGED_CELLS && bucket_of(walk, cell) != bucket_of(walk, last)) {
            after = cell;
            break;
        }
        last = cell;
    }
    /* For the clump's tails, which few samples say little about. Ties have none. */
    double lowest = walk->sample.x[begin] * walk->per_width,
           highest = walk->sample.x[walk->next - 1] * walk->per_width;
    double margin = (highest - lowest) * fmin(1, 4 / sqrt((double)(walk->next - begin)));
    cell_range page = {max_count(cell_number(lowest - margin), walk->end),
                       min_count(cell_number(highest + margin), after - 1)};
    walk->end = page.last + 1;
    return page;
}

double fgt1d_count_paged_cells(fgt1d_grid grid, fgt1d_points sample, double points) {
    /* Then the margins too are within what ROUNDER can round. */
    if (!(fmax(-sample.x[0], sample.x[sample.n - 1]) / grid.width < 0x1p49)) return INFINITY;
    page_walk walk = start_walk(grid, sample, points);
    int64_t cells = 0;
    while (walk.next < sample.n) {
        cell_range page = next_page(&walk);
        cells += page.last - page.first + 1;
    }
    return (double)cells;
}

fgt1d_status fgt1d_add_pages(fgt1d_cells *cells, fgt1d_points sample, double points) {
    page_walk walk = start_walk(cells->grid, sample, points);
    cells->pages = walk.table;
    fgt1d_page *entries = cells->pages.entries =
        fgt1d_allocate_zeros(walk.table.mask + 1, sizeof *entries);
    fgt1d_status status = entries ? FGT1D_OK : fail_memory();
    while (!status && walk.next < sample.n) {
        int64_t sampled = bucket_of(&walk, sampled_cell(&walk, walk.next));
        cell_range page = next_page(&walk);
        uint64_t count = (uint64_t)(page.last - page.first + 1);
        fgt1d_page entry = {(uint64_t)page.first,
                            count << 32 | (uint64_t)hashed_row(cells, cells->hashed)};
        /* Its margin does not take a bucket from the page before. */
        for (int64_t bucket = bucket_of(&walk, page.first); bucket <= bucket_of(&walk, page.last);
             bucket++)
            if (bucket >= sampled || entries[bucket & walk.table.mask].cells_and_row == 0)
                entries[bucket & walk.table.mask] = entry;
        for (int64_t cell = page.first; !status && cell <= page.last; cell++)
            status = fgt1d_cells_add(cells, (double)(cell - cell_number(0)) * cells->grid.width);
    }
    return status;
}
