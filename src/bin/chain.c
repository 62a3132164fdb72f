#include "bin/chain.h"

#include "base/error.h"
#include "base/memory.h"

#include <math.h>

enum { CELLS_PER_TASK = 128, STRAYS_PER_TASK = 1 << 13, TARGETS_PER_TASK = 128 * BIN_BATCH };

fgt1d_status fgt1d_chain_create(fgt1d_chain *chain, const fgt1d_runtime *runtime,
                                const fgt1d_layout *layout, const fgt1d_strays *strays,
                                fgt1d_approximation approximation, double delta,
                                fgt1d_schedule schedule) {
    int64_t n_strays = strays->order.n;
    chain->runtime = runtime;
    chain->layout = layout;
    chain->strays = strays;
    chain->nodes = layout_cells(layout) * layout->grid.terms + n_strays;
    chain->for_nodes = runtime_for(runtime, chain->nodes);
    chain->for_strays = runtime_for(runtime, n_strays);
    chain->gaps = fgt1d_allocate(chain->nodes, sizeof(double));
    chain->data = fgt1d_allocate(chain->nodes, sizeof(double));
    for (int i = 0; i < 2; i++) chain->stray_data[i] = fgt1d_allocate(n_strays, sizeof(double));
    fgt1d_fill_basis(&chain->basis, layout->grid.terms);
    if (!chain->gaps || !chain->data || !chain->stray_data[0] || !chain->stray_data[1])
        return fail_memory();
    return fgt1d_sweep_create(&chain->sweep, &chain->for_nodes, approximation, delta, chain->nodes,
                              schedule);
}

void fgt1d_chain_destroy(fgt1d_chain *chain) {
    fgt1d_sweep_destroy(&chain->sweep);
    fgt1d_free(chain->gaps);
    fgt1d_free(chain->data);
    for (int i = 0; i < 2; i++) fgt1d_free(chain->stray_data[i]);
}

/* A position in cells, (start + cells) + s, kept in parts so that differences are exact. */
typedef struct {
    double start, cells, s;
} place;

static double distance(const fgt1d_chain *chain, place from, place to) {
    double cells = ((to.start - from.start) + (to.cells - from.cells)) + (to.s - from.s);
    return cells * chain->layout->grid.width;
}

static place place_of(const fgt1d_chain *chain, double x) {
    double z = x / chain->layout->grid.width, k = floor(z);
    return (place){k, 0, isinf(z) ? 0 : z - k - 0.5};
}

static place place_of_stray(const fgt1d_chain *chain, int64_t stray) {
    return place_of(chain, chain->strays->order.sorted[stray]);
}

static place first_proxy(const fgt1d_chain *chain, int64_t page) {
    return (place){chain->layout->starts[page], 0, chain->basis.proxies[0]};
}

static place last_proxy(const fgt1d_chain *chain, int64_t page) {
    const fgt1d_layout *layout = chain->layout;
    return (place){layout->starts[page], (double)(layout->page_cells - 1),
                   chain->basis.proxies[layout->grid.terms - 1]};
}

static double gap_before_page(const fgt1d_chain *chain, int64_t page) {
    const int64_t *before = chain->strays->before_page;
    place first = first_proxy(chain, page);
    if (before[page] > (page > 0 ? before[page - 1] : 0))
        return distance(chain, place_of_stray(chain, before[page] - 1), first);
    return page > 0 ? distance(chain, last_proxy(chain, page - 1), first) : 0;
}

static double to_first_node(const fgt1d_chain *chain, double from) {
    return chain->strays->before_page[0] > 0
               ? chain->strays->order.sorted[0] - from
               : distance(chain, place_of(chain, from), first_proxy(chain, 0));
}

static double from_last_node(const fgt1d_chain *chain, double to) {
    const int64_t *before = chain->strays->before_page, last = chain->layout->pages - 1;
    return before[last + 1] > before[last]
               ? to - chain->strays->order.sorted[before[last + 1] - 1]
               : distance(chain, last_proxy(chain, last), place_of(chain, to));
}

static fgt1d_line line_of(const fgt1d_chain *chain, fgt1d_interval stretch) {
    return (fgt1d_line){.n_sources = chain->nodes,
                        .sources = chain->gaps,
                        .strengths = chain->data,
                        .values = chain->data,
                        .as_gaps = true,
                        .before = to_first_node(chain, stretch.lowest),
                        .after = from_last_node(chain, stretch.highest)};
}

typedef struct {
    fgt1d_chain *chain;
    double *table;
    bool inward; /* before the sweep */
    fgt1d_points targets;
    double *values;
} chain_job;

static void fill_cell_gaps(const fgt1d_chain *chain, int64_t cells, double *gaps) {
    const double *proxies = chain->basis.proxies, width = chain->layout->grid.width;
    int terms = chain->layout->grid.terms;
    gaps[0] = ((0.5 - proxies[terms - 1]) + (proxies[0] + 0.5)) * width;
    for (int j = 1; j < terms; j++) gaps[j] = (proxies[j] - proxies[j - 1]) * width;
    for (int64_t done = terms; done < cells * terms; done *= 2)
        memcpy(gaps + done, gaps, (size_t)min_count(done, cells * terms - done) * sizeof *gaps);
}

/* Turns moments into the proxies' strengths, or the proxies' values into polynomials. */
static void convert_cells(void *context, fgt1d_range range) {
    int64_t task = range.index;
    const chain_job *job = context;
    const fgt1d_chain *chain = job->chain;
    const fgt1d_layout *layout = chain->layout;
    const fgt1d_basis *basis = &chain->basis;
    int terms = layout->grid.terms;
    int64_t end = min_count((task + 1) * CELLS_PER_TASK, layout_cells(layout));
    for (int64_t cell = task * CELLS_PER_TASK, cells; cell < end; cell += cells) {
        int64_t page = cell / layout->page_cells;
        int64_t node = cell * terms + chain->strays->before_page[page];
        double *rows = job->table + (cell + 1) * terms;
        cells = min_count(end, (page + 1) * layout->page_cells) - cell;
        if (job->inward) {
            bin_loops(chain->runtime->isa)
                ->convert(terms, basis->moments_to_chebyshev, basis->chebyshev_to_strengths, rows,
                          cells, chain->data + node);
            fill_cell_gaps(chain, cells, chain->gaps + node);
            if (cell == page * layout->page_cells) chain->gaps[node] = gap_before_page(chain, page);
        } else {
            bin_loops(chain->runtime->isa)
                ->convert(terms, basis->values_to_chebyshev, basis->chebyshev_to_powers,
                          chain->data + node, cells, rows);
        }
    }
}

/* Moves the sorted strays' data to their nodes, or back. */
static void thread_strays(void *context, fgt1d_range range) {
    int64_t task = range.index;
    const chain_job *job = context;
    const fgt1d_chain *chain = job->chain;
    const int64_t *before = chain->strays->before_page;
    const double *x = chain->strays->order.sorted;
    int64_t first = task * STRAYS_PER_TASK, pages_passed = 0;
    int64_t page_nodes = chain->layout->page_cells * chain->layout->grid.terms;
    for (int64_t step = INT64_C(1) << bit_length((uint64_t)chain->layout->pages); step > 0;
         step /= 2)
        if (pages_passed + step <= chain->layout->pages && before[pages_passed + step - 1] <= first)
            pages_passed += step;
    for (int64_t i = first; i < min_count(first + STRAYS_PER_TASK, chain->strays->order.n); i++) {
        while (before[pages_passed] <= i) pages_passed++;
        int64_t node = i + pages_passed * page_nodes;
        if (!job->inward) {
            chain->stray_data[1][i] = chain->data[node];
            continue;
        }
        chain->data[node] = chain->stray_data[1][i];
        if (pages_passed > 0 && before[pages_passed - 1] == i)
            chain->gaps[node] =
                distance(chain, last_proxy(chain, pages_passed - 1), place_of_stray(chain, i));
        else
            chain->gaps[node] = i > 0 ? x[i] - x[i - 1] : 0;
    }
}

static void evaluate_targets(void *context, fgt1d_range range) {
    int64_t task = range.index;
    const chain_job *job = context;
    const fgt1d_layout *layout = job->chain->layout;
    const fgt1d_bin_loops *loops = bin_loops(job->chain->runtime->isa);
    fgt1d_located located;
    located.had_strays = false;
    double padded[BIN_BATCH];
    int64_t end = min_count((task + 1) * TARGETS_PER_TASK, job->targets.n);
    for (int64_t at = task * TARGETS_PER_TASK; at < end; at += BIN_BATCH) {
        bool partial = end - at < BIN_BATCH;
        (void)loops->locate(layout, whole_batch(job->targets.x, at, end, false, padded), &located);
        loops->evaluate(layout, &located, job->table, partial ? padded : job->values + at);
        if (partial) memcpy(job->values + at, padded, (size_t)(end - at) * sizeof *padded);
    }
}

static void cross_nodes(chain_job *job) {
    const fgt1d_chain *chain = job->chain;
    for_each(&chain->for_nodes.team, divide_up(layout_cells(chain->layout), CELLS_PER_TASK),
             convert_cells, job);
    for_each(&chain->for_strays.team, divide_up(chain->strays->order.n, STRAYS_PER_TASK),
             thread_strays, job);
}

void fgt1d_chain_summarize(fgt1d_chain *chain, double *table, const double *strengths,
                           fgt1d_interval stretch, double complex *leaving) {
    const fgt1d_strays *strays = chain->strays;
    const fgt1d_runtime *few = &chain->for_strays;
    double *listed = chain->stray_data[0], *sorted = chain->stray_data[1];
    fgt1d_pick(few, &strays->sources, strengths, listed);
    fgt1d_pick(few, &strays->targets, NULL, listed + strays->sources.n);
    fgt1d_order_gather(&strays->order, few, listed, chain->data, sorted);

    cross_nodes(&(chain_job){.chain = chain, .table = table, .inward = true});
    fgt1d_sweep_summarize(&chain->sweep, line_of(chain, stretch), leaving);
}

void fgt1d_chain_finish(fgt1d_chain *chain, double *table, const double complex *entering,
                        fgt1d_points targets, double *values) {
    const fgt1d_strays *strays = chain->strays;
    const fgt1d_runtime *few = &chain->for_strays;
    double *listed = chain->stray_data[0], *sorted = chain->stray_data[1];
    fgt1d_sweep_finish(&chain->sweep, entering);
    chain_job job = {chain, table, false, targets, values};
    cross_nodes(&job);

    /* The strays get a value from row 0 here, and their own below. */
    memset(table, 0, (size_t)chain->layout->grid.terms * sizeof *table);
    for_each(&chain->runtime->team, divide_up(targets.n, TARGETS_PER_TASK), evaluate_targets, &job);
    fgt1d_order_scatter(&strays->order, few, sorted, listed);
    if (strays->identical)
        fgt1d_put(few, &strays->sources, listed, values);
    else
        fgt1d_put(few, &strays->targets, listed + strays->sources.n, values);
}
