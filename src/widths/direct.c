/* Sums the sources that have no group, for a block of targets at a time. Where the sources far
 * outnumber the targets, that would leave a few long tasks. So a stretch of the sources that lies
 * wholly within a block's range is summed for that block beforehand, in a task of its own. */
#include "widths/sources.h"

enum {
    STRETCH = 8192,
    /* A source is within the range of at most so many blocks, which are consecutive. */
    BLOCKS_A_SOURCE = 2 + 2 * MOST_DIRECT_TARGETS / WIDTH_BLOCK
};

int64_t fgt1d_stretch_sums_length(const fgt1d_layout *layout) {
    return layout->sources.n / STRETCH * BLOCKS_A_SOURCE * WIDTH_BLOCK;
}

static double *stretch_sums(const fgt1d_width_sources *sources, int64_t first_source,
                            int64_t first_target) {
    int64_t row =
        first_source / STRETCH * BLOCKS_A_SOURCE + first_target / WIDTH_BLOCK % BLOCKS_A_SOURCE;
    return sources->stretch_sums + row * WIDTH_BLOCK;
}

/* Sources beyond this range have too many targets in between to be direct. */
static fgt1d_range sources_of_block(const fgt1d_layout *layout, int64_t begin) {
    const double *x = layout->targets.x, *y = layout->sources.x;
    int64_t n = layout->sources.n, left = begin - layout->most_direct_targets - 1,
            right = begin + WIDTH_BLOCK + layout->most_direct_targets,
            first = left < 0 ? 0 : first_above(y, 0, n, x[left]);
    return (fgt1d_range){.begin = first,
                         .end = right < layout->targets.n ? first_above(y, first, n, x[right]) : n};
}

static void start_block(const fgt1d_layout *layout, int64_t begin, fgt1d_direct_block *block) {
    *block = (fgt1d_direct_block){.n = (int)min_count(layout->targets.n - begin, WIDTH_BLOCK)};
    for (int i = 0; i < WIDTH_BLOCK; i++)
        block->x[i] = layout->targets.x[begin + min_count(i, block->n - 1)];
}

static void sum_stretch(void *context, fgt1d_range stretch) {
    const fgt1d_width_sources *sources = context;
    const fgt1d_layout *layout = sources->layout;
    if (fgt1d_is_cancelled(&sources->runtime->team)) return;
    int64_t m = layout->targets.n, below = targets_below(layout, layout->sources.x[stretch.begin]),
            last = min_count(below + layout->most_direct_targets, m - 1) / WIDTH_BLOCK;
    for (int64_t b = max_count(last + 1 - BLOCKS_A_SOURCE, 0); b <= last; b++) {
        fgt1d_range near = sources_of_block(layout, b * WIDTH_BLOCK);
        if (stretch.begin < near.begin || stretch.end > near.end) continue;
        fgt1d_direct_block block;
        start_block(layout, b * WIDTH_BLOCK, &block);
        width_loops(sources->runtime->isa)
            ->add_directly(layout, sources->strengths, stretch.begin, stretch.end, &block);
        double *sums = stretch_sums(sources, stretch.begin, b * WIDTH_BLOCK);
        for (int i = 0; i < WIDTH_BLOCK; i++) sums[i] = block.sums[i] + block.lost[i];
    }
}

void fgt1d_sum_stretches(fgt1d_width_sources *sources) {
    int64_t n = sources->layout->sources.n;
    fgt1d_for_uneven_ranges(&sources->runtime->team, n - n % STRETCH, STRETCH, sum_stretch,
                            sources);
}

void fgt1d_add_direct_sources(const fgt1d_width_sources *sources, int64_t begin, double *values) {
    const fgt1d_layout *layout = sources->layout;
    fgt1d_range near = sources_of_block(layout, begin);
    fgt1d_direct_block block;
    start_block(layout, begin, &block);
    for (int64_t j = near.begin, end; j < near.end; j = end) {
        if (fgt1d_is_cancelled(&sources->runtime->team)) return;
        end = min_count(j - j % STRETCH + STRETCH, near.end);
        if (end - j < STRETCH) {
            width_loops(sources->runtime->isa)
                ->add_directly(layout, sources->strengths, j, end, &block);
            continue;
        }
        const double *sums = stretch_sums(sources, j, begin);
        for (int i = 0; i < WIDTH_BLOCK; i++) add_exactly(&block.sums[i], &block.lost[i], sums[i]);
    }
    for (int i = 0; i < block.n; i++) values[i] += block.sums[i] + block.lost[i];
}
