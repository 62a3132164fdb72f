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
    int64_t next;           /* sample */
    double end;             /* the number of the cell after the last page */
} page_walk;

static double cell_number(const page_walk *walk, int64_t i) {
    return rint(walk->sample.x[i] * walk->per_width);
}

static double bucket_of(const page_walk *walk, double k) {
    return fmin(fmax(floor((k - walk->table.first_cell) * walk->table.per_cell), 0),
                walk->table.buckets - 1);
}

static page_walk start_walk(fgt1d_grid grid, fgt1d_points sample, double points) {
    page_walk walk = {.sample = sample, .per_width = 1 / grid.width, .end = -INFINITY};
    double first = cell_number(&walk, 0), range = cell_number(&walk, sample.n - 1) - first + 1;
    double buckets = fmin(fmin(BUCKETS_A_LOOK * (double)sample.n, MOST_BUCKETS),
                          fmin(points / POINTS_A_BUCKET, range));
    /* A bucket to spare at either end takes the points beyond the sample. */
    walk.table.buckets = (uint32_t)fmax(buckets, 1) + 2;
    walk.table.per_cell = (walk.table.buckets - 2) / range;
    walk.table.first_cell = first - 1 / walk.table.per_cell;
    return walk;
}

/* The numbers of the first and the last cell of the next page. */
static fgt1d_interval next_page(page_walk *walk) {
    int64_t begin = walk->next;
    double last = cell_number(walk, begin), after = INFINITY;
    while (++walk->next < walk->sample.n) {
        double k = cell_number(walk, walk->next);
        if (k - last > BRIDGED_CELLS && bucket_of(walk, k) != bucket_of(walk, last)) {
            after = k;
            break;
        }
        last = k;
    }
    /* For the clump's tails, which few samples say little about. Ties have none. */
    double lowest = walk->sample.x[begin] * walk->per_width,
           highest = walk->sample.x[walk->next - 1] * walk->per_width;
    double margin = (highest - lowest) * fmin(1, 4 / sqrt((double)(walk->next - begin)));
    fgt1d_interval page = {fmax(rint(lowest - margin), walk->end),
                           fmin(rint(highest + margin), after - 1)};
    walk->end = page.highest + 1;
    return page;
}

double fgt1d_count_paged_cells(fgt1d_grid grid, fgt1d_points sample, double points) {
    page_walk walk = start_walk(grid, sample, points);
    /* Beyond this, the numbers of neighbouring cells need not differ. */
    if (!(fmax(-cell_number(&walk, 0), cell_number(&walk, sample.n - 1)) < 0x1p52)) return INFINITY;
    double cells = 0;
    while (walk.next < sample.n) {
        fgt1d_interval page = next_page(&walk);
        cells += page.highest - page.lowest + 1;
    }
    return cells;
}

fgt1d_status fgt1d_add_pages(fgt1d_cells *cells, fgt1d_points sample, double points) {
    page_walk walk = start_walk(cells->grid, sample, points);
    cells->pages = walk.table;
    fgt1d_page *entries = cells->pages.entries =
        fgt1d_allocate_zeros(walk.table.buckets + 1, sizeof *entries);
    fgt1d_status status = entries ? FGT1D_OK : fail_memory();
    while (!status && walk.next < sample.n) {
        double sampled = bucket_of(&walk, cell_number(&walk, walk.next));
        fgt1d_interval page = next_page(&walk);
        int64_t count = (int64_t)(page.highest - page.lowest) + 1;
        fgt1d_page entry = {page.lowest, (double)hashed_row(cells, cells->hashed) +
                                             (double)count * PAGE_FRACTION};
        /* Its margin does not take a bucket from the page before. */
        for (int64_t bucket = (int64_t)bucket_of(&walk, page.lowest);
             bucket <= (int64_t)bucket_of(&walk, page.highest); bucket++)
            if ((double)bucket >= sampled || entries[bucket].row_and_count == 0)
                entries[bucket] = entry;
        for (int64_t i = 0; !status && i < count; i++)
            status = fgt1d_cells_add(cells, (page.lowest + (double)i) * cells->grid.width + 0.0,
                                     &(uint32_t){0});
    }
    return status;
}
