#include "bin/translate.h"

enum {
    RUNS_PER_TASK = 2,
    POINTS_A_CELL = 8 /* that could be binned in the time that a cell takes */
};

static int64_t cells_in_order(const fgt1d_cells *cells) {
    return cells->hashed ? cells->ascending : cells->window.cells;
}

static int64_t workspace_length(const fgt1d_translator *translator) {
    int64_t cells = min_count(round_up(cells_in_order(translator->cells), 2), RUN_CELLS);
    return 2 * cells * 4 * translator->translation->padded_modes;
}

fgt1d_translator fgt1d_translator_of(const fgt1d_runtime *runtime,
                                     const fgt1d_translation *translation, const fgt1d_cells *cells,
                                     fgt1d_scratch *scratch) {
    fgt1d_translator made = {.runtime = runtime_for(runtime, POINTS_A_CELL * cells_in_order(cells)),
                             .translation = translation,
                             .cells = cells,
                             .runs = divide_up(cells_in_order(cells), RUN_CELLS)};
    made.extents = take_scratch(scratch, made.runs + 1, sizeof *made.extents);
    made.states =
        take_scratch(scratch, made.runs * states_length(translation->tables), sizeof *made.states);
    made.workspaces =
        take_scratch(scratch, made.runtime.team.size * workspace_length(&made), sizeof(double));
    return made;
}

/* Between the centres of two cells, in widths. */
static double cells_between(const fgt1d_cells *cells, int64_t from, int64_t to) {
    if (!cells->hashed) return (double)(to - from);
    return (cells->ascending_centres[to] - cells->ascending_centres[from]) / cells->grid.width;
}

static void open_run(const fgt1d_translator *translator, int64_t index, int worker,
                     fgt1d_cell_run *run) {
    const fgt1d_cells *cells = translator->cells;
    int64_t first = index * RUN_CELLS;
    run->translation = translator->translation;
    run->n = (int)min_count(RUN_CELLS, cells_in_order(cells) - first);
    run->workspace = translator->workspaces + worker * workspace_length(translator);
    run->has_gaps = cells_between(cells, first, first + run->n - 1) >= run->n;
    for (int c = 0; c < run->n; c++)
        run->rows[c] = cells->hashed ? cells->ascending_rows[first + c]
                                     : (uint32_t)((first + c) * cells->grid.terms);
    for (int c = 0; run->has_gaps && c <= run->n; c++)
        run->gaps[c] = c > 0 && c < run->n ? cells_between(cells, first + c - 1, first + c) - 1 : 0;
}

static void measure_run(const fgt1d_translator *translator, int64_t index, int n) {
    const fgt1d_cells *cells = translator->cells;
    int64_t first = index * RUN_CELLS;
    double width = cells->grid.width * translator->translation->scale;
    translator->extents[index] =
        (fgt1d_extent){index > 0 ? (cells_between(cells, first - 1, first) - 1) * width : 0,
                       (cells_between(cells, first, first + n - 1) + 1) * width};
}

/* Where a state's real part is among the pairs. Its imaginary part is 2 padded_modes further on. */
static int pair_index(const fgt1d_decay_tables *tables, int state) {
    int modes = tables->soe->modes;
    return state < modes ? 2 * state : 2 * (state - modes) + 1;
}

typedef struct {
    const fgt1d_translator *translator;
    double *table;
    bool alone; /* one run, which nothing leaves */
} runs_job;

static void summarize_runs(void *context, fgt1d_range range) {
    const runs_job *job = context;
    const fgt1d_translator *translator = job->translator;
    const fgt1d_decay_tables *tables = translator->translation->tables;
    int imaginary = 2 * translator->translation->padded_modes;
    for (int64_t index = range.begin; index < range.end; index++) {
        fgt1d_cell_run run;
        open_run(translator, index, range.worker, &run);
        measure_run(translator, index, run.n);
        double pairs[2 * MAX_PAIRS] = {0}, mass = 0, lost = 0;
        if (!job->alone)
            translate_loops(translator->runtime.isa)->summarize(&run, job->table, pairs);
        double complex *states = translator->states + index * states_length(tables);
        for (int i = 0; i < mass_index(tables); i++)
            states[i] = pairs[pair_index(tables, i)] + I * pairs[imaginary + pair_index(tables, i)];
        for (int c = 0; tables->kernel == KERNEL_CUMULATIVE && c < run.n; c++)
            add_exactly(&mass, &lost, job->table[run.rows[c]]);
        states[mass_index(tables)] = mass + lost;
    }
}

static void finish_runs(void *context, fgt1d_range range) {
    const runs_job *job = context;
    const fgt1d_translator *translator = job->translator;
    const fgt1d_decay_tables *tables = translator->translation->tables;
    int imaginary = 2 * translator->translation->padded_modes;
    if (fgt1d_is_cancelled(&translator->runtime.team)) return;
    for (int64_t index = range.begin; index < range.end; index++) {
        fgt1d_cell_run run;
        open_run(translator, index, range.worker, &run);
        const double complex *states = translator->states + index * states_length(tables);
        double pairs[2 * MAX_PAIRS] = {0}, masses[RUN_CELLS];
        for (int i = 0; i < mass_index(tables); i++) {
            pairs[pair_index(tables, i)] = creal(states[i]);
            pairs[imaginary + pair_index(tables, i)] = cimag(states[i]);
        }
        int stepped = tables->kernel == KERNEL_CUMULATIVE ? run.n : 0;
        for (int c = 0; c < stepped; c++) masses[c] = job->table[run.rows[c]];
        translate_loops(translator->runtime.isa)->finish(&run, pairs, job->table);
        /* The step: all of the cells before, and half of this one. */
        double mass = creal(states[mass_index(tables)]), lost = 0;
        for (int c = 0; c < stepped; c++) {
            job->table[run.rows[c]] += mass + (lost + masses[c] / 2);
            add_exactly(&mass, &lost, masses[c]);
        }
    }
}

void fgt1d_translate_summarize(const fgt1d_translator *translator, const double *table,
                               double complex *leaving) {
    const fgt1d_decay_tables *tables = translator->translation->tables;
    fgt1d_for_ranges(&translator->runtime.team, translator->runs, RUNS_PER_TASK, summarize_runs,
                     &(runs_job){translator, (double *)table, translator->runs == 1 && !leaving});
    translator->extents[translator->runs].gap = 0;
    if (!leaving) return;
    for (int i = 0; i < states_length(tables); i++)
        leaving[i] = translator->runs == 1 ? translator->states[i] : 0;
    if (translator->runs > 1)
        fgt1d_scan_states(&translator->runtime, tables, translator->runs, translator->extents,
                          translator->states, leaving, false);
}

void fgt1d_translate_finish(const fgt1d_translator *translator, const double complex *entering,
                            double *table) {
    const fgt1d_decay_tables *tables = translator->translation->tables;
    double complex outer[MAX_STATES], *first = translator->runs == 1 ? translator->states : outer;
    for (int i = 0; i < states_length(tables); i++) first[i] = entering ? entering[i] : 0;
    if (translator->runs > 1)
        fgt1d_scan_states(&translator->runtime, tables, translator->runs, translator->extents,
                          translator->states, outer, true);
    fgt1d_for_ranges(&translator->runtime.team, translator->runs, RUNS_PER_TASK, finish_runs,
                     &(runs_job){translator, table, false});
}
