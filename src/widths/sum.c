#include "widths/sum.h"

#include "runtime/sums.h"
#include "widths/sources.h"

enum { MOST_CELLS_A_TASK = 16, TASKS_A_THREAD = 16 };

struct fgt1d_width_sum {
    const fgt1d_layout *layout;
    const fgt1d_runtime *runtime;
    const struct fgt1d_width_loops *loops;
    fgt1d_scratch scratch;
    fgt1d_width_sources sources;
    double *polynomials;
    double *lost;  /* by each polynomial's constant term */
    double *steps; /* of the cumulative kernel: for each place, the strengths that it has passed */
    double *sorted_strengths, *stage; /* only for a sorted layout */
    double *values;                   /* in the layout's order */
};

static void take_arrays(fgt1d_width_sum *sum) {
    const fgt1d_layout *layout = sum->layout;
    fgt1d_scratch *scratch = &sum->scratch;
    sum->sources = fgt1d_take_width_sources(layout, sum->runtime, scratch);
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
    return sum;
}

void fgt1d_width_sum_destroy(fgt1d_width_sum *sum) {
    fgt1d_free(sum->scratch.memory);
    fgt1d_free(sum);
}

static void translate_cells(void *context, fgt1d_range range) {
    const fgt1d_width_sum *sum = context;
    if (fgt1d_is_cancelled(&sum->runtime->team)) return;
    int terms = sum->layout->classes.terms;
    for (int64_t i = range.begin; i < range.end; i++) {
        double *polynomial = sum->polynomials + i * terms;
        sum->loops->translate(sum->layout, &sum->layout->cells[i], sum->sources.moments,
                              polynomial);
        for (int q = 0; q < terms; q++) polynomial[q] *= sum->layout->classes.inverse_factorials[q];
        sum->lost[i] = 0;
    }
}

/* Adds the parent's polynomial, at centre + ratio t. The constant term may pass through a thousand
 * levels, and is compensated; the rounding of the others shrinks with the ratio. */
static void inherit(const fgt1d_width_sum *sum, int64_t index) {
    const fgt1d_target_cell *cell = &sum->layout->cells[index],
                            *parent = &sum->layout->cells[cell->parent];
    if (!cell->parent) return;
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

/* A cell waits for its parent. So the ancestors of each part's first cell inherit first, in one
 * task, and the parts then need nothing of each other. */
static void inherit_before_parts(void *context, fgt1d_range range) {
    const fgt1d_width_sum *sum = context;
    const fgt1d_layout *layout = sum->layout;
    int parts = sum->runtime->team.size;
    (void)range;
    for (int part = 1; part < parts; part++) {
        int64_t begin = max_count(part_start(layout->n_cells, part - 1, parts), 1),
                end = part_start(layout->n_cells, part, parts);
        if (end == layout->n_cells) return;
        uint32_t ancestors[MOST_LEVELS];
        int n = 0;
        for (uint32_t i = layout->cells[end].parent; i >= begin; i = layout->cells[i].parent)
            ancestors[n++] = i;
        while (n > 0) inherit(sum, ancestors[--n]);
    }
}

static void inherit_in_part(void *context, fgt1d_range range) {
    const fgt1d_width_sum *sum = context;
    const fgt1d_target_cell *cells = sum->layout->cells;
    int64_t next_place = range.end < sum->layout->n_cells ? cells[range.end].begin : INT64_MAX;
    for (int64_t i = range.begin; i < range.end && !is_cancelled_at(sum->runtime, i); i++)
        if (cells[i].end <= next_place) inherit(sum, i);
}

static void find_polynomials(fgt1d_width_sum *sum) {
    const fgt1d_team *team = &sum->runtime->team;
    int64_t n = sum->layout->n_cells;
    fgt1d_for_uneven_ranges(team, n,
                            min_count(divide_up(n, TASKS_A_THREAD * team->size), MOST_CELLS_A_TASK),
                            translate_cells, sum);
    if (fgt1d_is_cancelled(team)) return;
    for_each(team, 1, inherit_before_parts, sum);
    fgt1d_for_parts(team, n, team->size, inherit_in_part, sum);
}

static void evaluate_targets(void *context, fgt1d_range range) {
    const fgt1d_width_sum *sum = context;
    if (fgt1d_is_cancelled(&sum->runtime->team)) return;
    for (int64_t begin = range.begin; begin < range.end; begin += WIDTH_BLOCK) {
        int n = (int)min_count(WIDTH_BLOCK, range.end - begin);
        sum->loops->evaluate(sum->layout, sum->polynomials, sum->steps, begin, n,
                             sum->values + begin);
        if (sum->layout->has_direct_sources)
            fgt1d_add_direct_sources(&sum->sources, begin, sum->values + begin);
    }
}

void fgt1d_width_sum_run(fgt1d_width_sum *sum, const double *strengths, double *values) {
    const fgt1d_layout *layout = sum->layout;
    const fgt1d_team *team = &sum->runtime->team;
    sum->sources.strengths = layout->sorted ? sum->sorted_strengths : strengths;
    sum->values = layout->sorted ? sum->stage : values;
    if (layout->sorted)
        fgt1d_order_gather(&layout->source_order, sum->runtime, strengths, sum->stage,
                           sum->sorted_strengths);
    fgt1d_find_width_moments(&sum->sources);
    find_polynomials(sum);
    if (layout->has_direct_sources) fgt1d_sum_stretches(&sum->sources);
    if (sum->steps) fgt1d_add_up_steps(&sum->sources, sum->steps);
    fgt1d_for_uneven_ranges(team, layout->targets.n,
                            layout->has_direct_sources ? WIDTH_BLOCK : WORTHWHILE_RANGE,
                            evaluate_targets, sum);
    if (layout->sorted && !fgt1d_is_cancelled(team))
        fgt1d_order_scatter(layout->identical ? &layout->source_order : &layout->target_order,
                            sum->runtime, sum->stage, values);
}
