#include "widths/sum.h"

#include "base/scratch.h"
#include "runtime/sums.h"
#include "widths/loops.h"

/* Each part reads every source's group, so more would gain little. */
enum { MOST_PARTS = 16, CELLS_A_TASK = 16 };

struct fgt1d_width_sum {
    const fgt1d_layout *layout;
    const fgt1d_runtime *runtime;
    const struct fgt1d_width_loops *loops;
    int n_parts;
    int64_t part_starts[MOST_PARTS + 1]; /* groups, with about equally many sources */
    double inverse_factorials[MOST_WIDTH_TERMS];
    fgt1d_scratch scratch;
    double *moments, *polynomials;
    double *lost;  /* by each polynomial's constant term */
    double *steps; /* of the cumulative kernel: for each place, the strengths that it has passed */
    double *sorted_strengths, *stage; /* only for a sorted layout */
    const double *strengths;          /* these two in the layout's order */
    double *values;
};

static void take_arrays(fgt1d_width_sum *sum) {
    const fgt1d_layout *layout = sum->layout;
    fgt1d_scratch *scratch = &sum->scratch;
    sum->moments =
        take_scratch(scratch, layout->n_groups * moments_a_group(layout), sizeof(double));
    sum->polynomials =
        take_scratch(scratch, layout->n_cells * layout->classes.terms, sizeof(double));
    sum->lost = take_scratch(scratch, layout->n_cells, sizeof(double));
    if (layout->classes.cumulative)
        sum->steps = take_scratch(scratch, 2 * (layout->n_places + 1), sizeof(double));
    if (!layout->sorted) return;
    sum->sorted_strengths = take_scratch(scratch, layout->sources.n, sizeof(double));
    sum->stage =
        take_scratch(scratch, max_count(layout->sources.n, layout->targets.n), sizeof(double));
}

static void split_groups(fgt1d_width_sum *sum) {
    const fgt1d_layout *layout = sum->layout;
    sum->n_parts = (int)min_count(min_count(sum->runtime->team.size, MOST_PARTS), layout->n_groups);
    for (int64_t part = 1, g = 0, passed = 0; part <= sum->n_parts; part++) {
        int64_t wanted = part_start(layout->sources.n - layout->n_direct, part, sum->n_parts);
        while (passed < wanted) passed += layout->groups[g++].sources;
        sum->part_starts[part] = g;
    }
}

fgt1d_width_sum *fgt1d_width_sum_create(const fgt1d_layout *layout, const fgt1d_runtime *runtime) {
    fgt1d_width_sum *sum = fgt1d_allocate(1, sizeof *sum);
    if (!sum) return NULL;
    *sum =
        (fgt1d_width_sum){.layout = layout, .runtime = runtime, .loops = width_loops(runtime->isa)};
    take_arrays(sum);
    if (reserve_scratch(&sum->scratch)) {
        fgt1d_free(sum);
        return NULL;
    }
    take_arrays(sum);
    split_groups(sum);
    double factorial = 1;
    for (int p = 0; p < MOST_WIDTH_TERMS; factorial *= ++p)
        sum->inverse_factorials[p] = 1 / factorial;
    return sum;
}

void fgt1d_width_sum_destroy(fgt1d_width_sum *sum) {
    fgt1d_free(sum->scratch.memory);
    fgt1d_free(sum);
}

/* A group belongs to one part, which adds its sources in order. So the parts change no bit. */
static void find_moments(void *context, fgt1d_range range) {
    const fgt1d_width_sum *sum = context;
    const fgt1d_layout *layout = sum->layout;
    int64_t first = sum->part_starts[range.begin], count = sum->part_starts[range.end] - first,
            length = moments_a_group(layout), n = layout->sources.n, own[WIDTH_BLOCK];
    double *moments = sum->moments + first * length;
    memset(moments, 0, (size_t)(count * length) * sizeof *moments);
    for (int64_t j = 0, block = 0; count > 0 && j < n; block += WIDTH_BLOCK) {
        if (is_cancelled_at(sum->runtime, block)) return;
        int found = 0;
        for (; j < n && found < WIDTH_BLOCK; j++) {
            own[found] = j;
            found += (uint64_t)(layout->group_of[j] - first) < (uint64_t)count;
        }
        sum->loops->add_moments(layout, sum->strengths, own, found, sum->moments);
    }
    int terms = layout->classes.terms;
    for (int64_t g = 0; g < count; g++, moments += length)
        for (int p = 0; p < terms; p++)
            moments[p] = (moments[p] + (layout->compensated ? moments[terms + p] : 0)) *
                         sum->inverse_factorials[p];
}

static void translate_cells(void *context, fgt1d_range range) {
    const fgt1d_width_sum *sum = context;
    if (fgt1d_is_cancelled(&sum->runtime->team)) return;
    int terms = sum->layout->classes.terms;
    for (int64_t i = range.begin; i < range.end; i++) {
        double *polynomial = sum->polynomials + i * terms;
        sum->loops->translate(sum->layout, &sum->layout->cells[i], sum->moments, polynomial);
        for (int q = 0; q < terms; q++) polynomial[q] *= sum->inverse_factorials[q];
        sum->lost[i] = 0;
    }
}

/* Adds the parent's polynomial, at centre + ratio t. The constant term may pass through a thousand
 * levels, and is compensated; the rounding of the others shrinks with the ratio. */
static void inherit(const fgt1d_width_sum *sum, int64_t index) {
    const fgt1d_target_cell *cell = &sum->layout->cells[index],
                            *parent = &sum->layout->cells[cell->parent];
    int terms = sum->layout->classes.terms;
    const double *from = sum->polynomials + (int64_t)cell->parent * terms;
    double *own = sum->polynomials + index * terms, shifted[MOST_WIDTH_TERMS] = {0},
           ratio = parent->per_unit * cell_width(cell->level),
           centre = (cell->edge - parent->edge) * parent->per_unit - 0.5 + ratio / 2;
    /* Horner's rule on polynomials, without the constant. */
    for (int p = terms - 1; p >= 1; p--) {
        shifted[0] += from[p];
        for (int q = terms - p; q >= 1; q--)
            shifted[q] = shifted[q] * centre + shifted[q - 1] * ratio;
        shifted[0] *= centre;
    }
    for (int q = 1; q < terms; q++) own[q] += shifted[q];
    double lost = sum->lost[cell->parent];
    add_exactly(own, &lost, shifted[0]);
    add_exactly(own, &lost, from[0]);
    add_exactly(own, &sum->lost[index], lost);
}

/* One task, since a cell waits for its parent. */
static void inherit_all(void *context, fgt1d_range range) {
    const fgt1d_width_sum *sum = context;
    for (int64_t i = range.begin; i < range.end && !is_cancelled_at(sum->runtime, i); i++)
        if (sum->layout->cells[i].parent) inherit(sum, i);
}

/* A group steps where its cells end, and a direct source at its position. */
static void add_up_steps(void *context, fgt1d_range range) {
    const fgt1d_width_sum *sum = context;
    const fgt1d_layout *layout = sum->layout;
    int64_t m = layout->n_places;
    double *steps = sum->steps, *lost = steps + m + 1, total = 0, total_lost = 0;
    (void)range;
    if (fgt1d_is_cancelled(&sum->runtime->team)) return;
    memset(steps, 0, 2 * (size_t)(m + 1) * sizeof *steps);
    for (int64_t g = 0; g < layout->n_groups; g++) {
        int64_t place = layout->groups[g].place_beyond;
        add_exactly(&steps[place], &lost[place], sum->moments[g * moments_a_group(layout)]);
    }
    for (int64_t j = 0, place = 0; layout->n_direct > 0 && j < layout->sources.n; j++) {
        while (place < m && layout->targets.x[place] < layout->sources.x[j]) place++;
        if (layout->group_of[j] == NO_GROUP)
            add_exactly(&steps[place], &lost[place], sum->strengths[j]);
    }
    for (int64_t place = 0; place <= m; place++) {
        add_exactly(&total, &total_lost, steps[place]);
        total_lost += lost[place];
        steps[place] = total + total_lost;
    }
}

static void add_direct_sources(const fgt1d_width_sum *sum, int64_t begin, int n) {
    const fgt1d_layout *layout = sum->layout;
    const double *x = layout->targets.x, *y = layout->sources.x;
    fgt1d_direct_block block = {.n = n};
    for (int i = 0; i < WIDTH_BLOCK; i++) block.x[i] = x[begin + min_count(i, n - 1)];
    /* Sources beyond these targets have too many others in between to be direct. */
    int64_t left = begin - layout->most_direct_targets - 1,
            right = begin + n + layout->most_direct_targets,
            j = left < 0 ? 0 : first_above(y, 0, layout->sources.n, x[left]),
            end = right < layout->targets.n ? first_above(y, j, layout->sources.n, x[right])
                                            : layout->sources.n;
    for (; j < end && !fgt1d_is_cancelled(&sum->runtime->team); j += WORTHWHILE_RANGE)
        sum->loops->add_directly(layout, sum->strengths, j, min_count(j + WORTHWHILE_RANGE, end),
                                 &block);
    for (int i = 0; i < n; i++) sum->values[begin + i] += block.sums[i] + block.lost[i];
}

static void evaluate_targets(void *context, fgt1d_range range) {
    const fgt1d_width_sum *sum = context;
    if (fgt1d_is_cancelled(&sum->runtime->team)) return;
    for (int64_t begin = range.begin; begin < range.end; begin += WIDTH_BLOCK) {
        int n = (int)min_count(WIDTH_BLOCK, range.end - begin);
        sum->loops->evaluate(sum->layout, sum->polynomials, sum->steps, begin, n,
                             sum->values + begin);
        if (sum->layout->n_direct > 0) add_direct_sources(sum, begin, n);
    }
}

void fgt1d_width_sum_run(fgt1d_width_sum *sum, const double *strengths, double *values) {
    const fgt1d_layout *layout = sum->layout;
    const fgt1d_team *team = &sum->runtime->team;
    sum->strengths = layout->sorted ? sum->sorted_strengths : strengths;
    sum->values = layout->sorted ? sum->stage : values;
    if (layout->sorted)
        fgt1d_order_gather(&layout->source_order, sum->runtime, strengths, sum->stage,
                           sum->sorted_strengths);
    for_each(team, sum->n_parts, find_moments, sum);
    fgt1d_for_uneven_ranges(team, layout->n_cells, CELLS_A_TASK, translate_cells, sum);
    fgt1d_for_parts(team, layout->n_cells, 1, inherit_all, sum);
    if (sum->steps) for_each(team, 1, add_up_steps, sum);
    fgt1d_for_uneven_ranges(team, layout->targets.n,
                            layout->n_direct > 0 ? WIDTH_BLOCK : WORTHWHILE_RANGE, evaluate_targets,
                            sum);
    if (layout->sorted && !fgt1d_is_cancelled(team))
        fgt1d_order_scatter(layout->identical ? &layout->source_order : &layout->target_order,
                            sum->runtime, sum->stage, values);
}
