#include "widths/layout.h"

#include "base/error.h"
#include "base/memory.h"

fgt1d_status fgt1d_lay_out(fgt1d_layout *layout, const fgt1d_runtime *runtime,
                           const fgt1d_width_points *points, const fgt1d_options *options) {
    fgt1d_points y = points->sources, x = points->targets;
    *layout = (fgt1d_layout){.classes = fgt1d_classes_for(options->tolerance, options->cumulative),
                             .sources = y,
                             .targets = x,
                             .deltas = points->deltas,
                             .identical = y.x == x.x && y.n == x.n,
                             .group_of = fgt1d_allocate(y.n, sizeof(uint32_t))};
    if (!layout->group_of) return fail_memory();
    fgt1d_status status = options->method == FGT1D_METHOD_SORTED
                              ? FGT1D_OK
                              : fgt1d_group_on_grids(layout, runtime, points);
    if (!status && !layout->groups) status = fgt1d_group_sorted(layout, runtime, points);
    if (!status) status = fgt1d_find_target_cells(layout, runtime);
    if (status || layout->n_groups == 0) return status;
    layout->derivatives = fgt1d_class_derivatives(&layout->classes);
    return layout->derivatives ? FGT1D_OK : fail_memory();
}

int64_t fgt1d_level_start(const fgt1d_layout *layout, int64_t end) {
    int level = level_of(layout->groups[end - 1].class_index);
    int64_t begin = 0;
    while (begin < end) {
        int64_t middle = begin + (end - begin) / 2;
        if (level_of(layout->groups[middle].class_index) == level)
            end = middle;
        else
            begin = middle + 1;
    }
    return begin;
}

void fgt1d_layout_release(fgt1d_layout *layout) {
    fgt1d_order_destroy(&layout->source_order);
    fgt1d_order_destroy(&layout->target_order);
    fgt1d_free(layout->sorted_deltas);
    fgt1d_free(layout->group_of);
    fgt1d_free(layout->groups);
    fgt1d_free(layout->derivatives);
    fgt1d_free(layout->cell_of);
    fgt1d_free(layout->cells);
}

int64_t fgt1d_layout_bytes(const fgt1d_layout *layout) {
    int64_t doubles = (layout->sorted ? layout->sources.n : 0) +
                      (layout->derivatives ? derivatives_length(&layout->classes) : 0);
    return fgt1d_order_bytes(&layout->source_order) + fgt1d_order_bytes(&layout->target_order) +
           doubles * (int64_t)sizeof(double) +
           (layout->sources.n + layout->n_places + 1) * (int64_t)sizeof(uint32_t) +
           layout->n_groups * (int64_t)sizeof(fgt1d_group) +
           layout->n_cells * (int64_t)sizeof(fgt1d_target_cell);
}
