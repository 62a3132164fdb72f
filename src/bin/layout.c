#include "bin/layout.h"

#include "base/memory.h"

bool fgt1d_layout_create(fgt1d_layout *layout, fgt1d_grid grid, const double *starts, int64_t pages,
                         int64_t page_cells) {
    /* A second probe is a mispredicted branch, so a directory that fits in cache stays sparse. */
    int bits = bit_length((uint64_t)pages) + (pages < 4096 ? 3 : 1);
    *layout = (fgt1d_layout){
        .grid = grid,
        .pages = pages,
        .page_cells = page_cells,
        .starts = fgt1d_allocate(pages, sizeof *starts),
        .directory = pages > 1 ? fgt1d_allocate(INT64_C(1) << bits, sizeof(fgt1d_page_slot)) : NULL,
        .directory_bits = bits,
    };
    if (!layout->starts || (pages > 1 && !layout->directory)) {
        fgt1d_layout_destroy(layout);
        return false;
    }
    if (layout->directory) memset(layout->directory, 0, sizeof(fgt1d_page_slot) << bits);
    for (int64_t page = 0; page < pages; page++) {
        double start = layout->starts[page] = starts[page] + 0.0;
        if (layout->directory)
            *find_page(layout, start) =
                (fgt1d_page_slot){start, (1 + page * page_cells) * grid.terms};
    }
    return true;
}

void fgt1d_layout_destroy(fgt1d_layout *layout) {
    fgt1d_free(layout->starts);
    fgt1d_free(layout->directory);
    *layout = (fgt1d_layout){0};
}

int64_t fgt1d_layout_bytes(const fgt1d_layout *layout) {
    size_t directory = layout->directory ? sizeof *layout->directory << layout->directory_bits : 0;
    return layout->pages * (int64_t)sizeof *layout->starts + (int64_t)directory;
}
