#include "slab/slabs.h"

#include "runtime/arrays.h"
#include "runtime/scaling.h"
#include "slab/ends.h"

enum { FEWEST_BATCHED = 4 }; /* vectors, which share enough of the near pairs' cost */

enum { FOR_POINTS, FOR_WAY, FOR_ENDS, SCRATCHES };

typedef struct fgt1d_slab_worker {
    _Alignas(CACHE_LINE) fgt1d_scratch scratches[SCRATCHES];
    int64_t most_bytes[SCRATCHES]; /* that a slab needs of each */
    int own_slab;                  /* if it serves only one */
    fgt1d_status status;
    double largest_strengths[MAX_SLAB_VECTORS];
} worker;

static worker *worker_for(const fgt1d_slabs_work *work, fgt1d_range slab) {
    if (work->slabs->all[slab.index].n_points <= work->share) return &work->workers[slab.worker];
    worker *own = &work->workers[work->runtime.team.size];
    while (own->own_slab != slab.index) own++;
    return own;
}

static const fgt1d_split *target_split(const fgt1d_slabs *slabs) {
    return &slabs->splits[!slabs->tools.identical];
}

/* ---- One slab ---- */

static const fgt1d_slab *way_of(const fgt1d_slabs_work *work, const fgt1d_slab *slab) {
    return work->batched && slab->for_batches ? slab->for_batches : slab;
}

typedef struct {
    double *x, *ordered, *data;
} collected;

static collected take_points(const fgt1d_slab *slab, int64_t n_vectors, fgt1d_scratch *scratch) {
    scratch->used = 0;
    collected taken;
    taken.x = take_scratch(scratch, slab->n_points, sizeof *taken.x);
    taken.ordered = take_scratch(scratch, slab_stride(slab), sizeof *taken.ordered);
    taken.data = take_scratch(scratch, n_vectors * slab_stride(slab), sizeof *taken.data);
    return taken;
}

static fgt1d_status reserve_points(const fgt1d_slab *slab, int64_t n_vectors, worker *own) {
    (void)take_points(slab, n_vectors, &own->scratches[FOR_POINTS]);
    return reserve_scratch(&own->scratches[FOR_POINTS]);
}

static void measure_way(const fgt1d_slabs_work *work, const fgt1d_slab *slab, worker *own) {
    const fgt1d_slabs *slabs = work->slabs;
    fgt1d_runtime serial = serial_runtime(&work->runtime);
    own->scratches[FOR_WAY].used = own->scratches[FOR_ENDS].used = 0;
    fgt1d_take_scratch_for_way(way_of(work, slab), &slabs->tools, &serial, work->n_vectors,
                               &own->scratches[FOR_WAY]);
    if (slabs->trade_states)
        fgt1d_take_scratch_for_ends(&slabs->tools, &serial, slab->n_near_ends,
                                    &own->scratches[FOR_ENDS]);
}

static fgt1d_status reserve_way(const fgt1d_slabs_work *work, const fgt1d_slab *slab, worker *own) {
    measure_way(work, slab, own);
    fgt1d_status status = reserve_scratch(&own->scratches[FOR_WAY]);
    return status ? status : reserve_scratch(&own->scratches[FOR_ENDS]);
}

/* Collects the points, and does all that depends on them alone, unless it is done. */
static fgt1d_status open_slab(const fgt1d_slabs_work *work, int index, const fgt1d_runtime *serial,
                              worker *own, collected *points) {
    fgt1d_slabs *slabs = work->slabs;
    fgt1d_slab *slab = &slabs->all[index];
    fgt1d_status status = reserve_points(slab, work->n_vectors, own);
    if (status) return status;
    *points = take_points(slab, work->n_vectors, &own->scratches[FOR_POINTS]);
    fgt1d_collect(&slabs->splits[0], index, slabs->splits[0].x, points->x);
    fgt1d_collect(&slabs->splits[1], index, slabs->splits[1].x, points->x + slab->n_sources);
    if (slab->way) {
        fgt1d_put_in_order(way_of(work, slab), points->x, points->ordered);
        return FGT1D_OK;
    }
    status = fgt1d_choose_way(slab, &slabs->tools, serial, points->x, points->ordered);
    if (!status && slabs->tools.kept)
        status =
            fgt1d_choose_way_for_batches(slab, &slabs->tools, serial, points->x, points->ordered);
    if (status || !slabs->trade_states || slab->near_ends) return status;
    return fgt1d_find_near_ends(slab, &slabs->tools, points->x);
}

static double complex *states_of(const fgt1d_slabs_work *work, int64_t vector, int index) {
    const fgt1d_slabs *slabs = work->slabs;
    int64_t place = vector * (slabs->count + 1) + place_in_row(slabs, index);
    return work->states + place * states_length(slabs->tools.budget.approximation.tables);
}

static fgt1d_status solve_slab(const fgt1d_slabs_work *work, int index, const fgt1d_runtime *serial,
                               worker *own, collected points) {
    const fgt1d_slabs *slabs = work->slabs;
    const fgt1d_slab *slab = &slabs->all[index];
    const fgt1d_split *sources = &slabs->splits[0], *targets = target_split(slabs);
    fgt1d_status status = reserve_way(work, slab, own);
    if (status) return status;
    for (int64_t v = 0; v < work->n_vectors; v++) {
        double *strengths = points.data + v * slab_stride(slab);
        if (work->has_ones)
            fgt1d_fill_doubles(serial, 1, slab->n_sources, strengths);
        else
            fgt1d_collect(sources, index, work->strengths + v * sources->staged, strengths);
        fgt1d_survey survey = fgt1d_survey_array(serial, strengths, slab->n_sources);
        own->largest_strengths[v] =
            fmax(own->largest_strengths[v], survey.finite ? largest_magnitude(survey) : INFINITY);
        if (slabs->trade_states)
            fgt1d_summarize_ends(slab, &slabs->tools, serial, points.x, strengths,
                                 own->scratches[FOR_ENDS], states_of(work, v, index));
    }
    fgt1d_solve_slab(way_of(work, slab), &slabs->tools, serial, points.x, points.ordered,
                     (fgt1d_slab_data){work->n_vectors, slab_stride(slab), points.data},
                     own->scratches[FOR_WAY]);
    for (int64_t v = 0; v < work->n_vectors; v++)
        fgt1d_put_back(targets, index,
                       points.data + v * slab_stride(slab) + first_target(slab, &slabs->tools),
                       work->values + v * targets->staged);
    return FGT1D_OK;
}

/* With no vectors, it only prepares. */
static void visit_slab(void *context, fgt1d_range range) {
    const fgt1d_slabs_work *work = context;
    worker *own = worker_for(work, range);
    int index = (int)range.index;
    fgt1d_slab *slab = &work->slabs->all[index];
    if (own->status || slab->n_points == 0 || fgt1d_is_cancelled(&work->runtime.team)) return;
    fgt1d_runtime serial = serial_runtime(&work->runtime);
    collected points;
    own->status = open_slab(work, index, &serial, own, &points);
    if (!own->status && work->n_vectors > 0)
        own->status = solve_slab(work, index, &serial, own, points);
    if (!work->slabs->tools.kept) fgt1d_forget_way(slab);
}

static void finish_slab(void *context, fgt1d_range range) {
    const fgt1d_slabs_work *work = context;
    const fgt1d_slabs *slabs = work->slabs;
    const fgt1d_split *targets = target_split(slabs);
    int index = (int)range.index;
    if (slabs->all[index].n_points == 0 || fgt1d_is_cancelled(&work->runtime.team)) return;
    fgt1d_runtime serial = serial_runtime(&work->runtime);
    for (int64_t v = 0; v < work->n_vectors; v++)
        fgt1d_finish_ends(
            &slabs->all[index], &slabs->tools, &serial, targets, index, states_of(work, v, index),
            work->workers[range.worker].scratches[FOR_ENDS], work->values + v * targets->staged);
}

/* ---- All of them ---- */

static fgt1d_status visit_slabs(fgt1d_slabs_work *work) {
    for_each_uneven(&work->runtime.team, work->slabs->count, visit_slab, work);
    fgt1d_status status = fgt1d_check_cancelled(&work->runtime.team);
    memset(work->largest_strengths, 0, sizeof work->largest_strengths);
    for (worker *own = work->workers; own < work->workers + work->n_workers; own++) {
        for (int64_t v = 0; v < work->n_vectors; v++) {
            work->largest_strengths[v] =
                fmax(work->largest_strengths[v], own->largest_strengths[v]);
            own->largest_strengths[v] = 0;
        }
        /* An error is recorded on the thread that meets it. */
        if (!status) status = own->status == FGT1D_ERROR_MEMORY ? fail_memory() : own->status;
    }
    return status;
}

/* A way that is still to be chosen gets what most do. A slab that needs more allocates it. */
static void measure_slab(void *context, fgt1d_range range) {
    enum { WAY_BYTES_A_POINT = 16 };
    const fgt1d_slabs_work *work = context;
    const fgt1d_slab *slab = &work->slabs->all[range.index];
    worker *own = worker_for(work, range);
    (void)take_points(slab, work->n_vectors, &own->scratches[FOR_POINTS]);
    if (slab->way)
        measure_way(work, slab, own);
    else
        own->scratches[FOR_WAY].used = work->n_vectors * (WAY_BYTES_A_POINT * slab->n_points +
                                                          PAIR_WORKSPACE * (int64_t)sizeof(double));
    for (int i = 0; i < SCRATCHES; i++)
        own->most_bytes[i] =
            max_count(own->most_bytes[i], round_up(own->scratches[i].used, CACHE_LINE));
}

static void lend_scratch(const fgt1d_slabs_work *work, fgt1d_scratch *all) {
    for (int w = 0; w < work->n_workers; w++)
        for (int i = 0; i < SCRATCHES; i++) {
            int64_t bytes = work->workers[w < work->runtime.team.size ? 0 : w].most_bytes[i];
            work->workers[w].scratches[i] =
                (fgt1d_scratch){take_scratch(all, bytes, 1), bytes, 0, true};
        }
}

/* One allocation has huge pages, and is the same whichever thread takes which slab. */
static fgt1d_status allocate_scratch(fgt1d_slabs_work *work) {
    const fgt1d_slabs *slabs = work->slabs;
    worker *first = work->workers;
    if (slabs->trade_states && work->n_vectors > 0) {
        /* Every thread finishes slabs. */
        fgt1d_runtime serial = serial_runtime(&work->runtime);
        fgt1d_take_scratch_for_ends(&slabs->tools, &serial, FEW_NEAR_ENDS,
                                    &first->scratches[FOR_ENDS]);
        first->most_bytes[FOR_ENDS] = first->scratches[FOR_ENDS].used;
    }
    for_each(&work->runtime.team, slabs->count, measure_slab, work);
    for (int w = 1; w < work->runtime.team.size; w++)
        for (int i = 0; i < SCRATCHES; i++)
            first->most_bytes[i] = max_count(first->most_bytes[i], work->workers[w].most_bytes[i]);
    fgt1d_scratch all = {0};
    lend_scratch(work, &all);
    fgt1d_status status = reserve_scratch(&all);
    lend_scratch(work, &all);
    work->scratch = all.memory;
    return status;
}

static fgt1d_status add_workers(fgt1d_slabs_work *work, fgt1d_slabs *slabs,
                                const fgt1d_runtime *runtime) {
    int64_t points = slabs->splits[0].staged + slabs->splits[1].staged;
    *work = (fgt1d_slabs_work){.slabs = slabs,
                               .runtime = runtime_for(runtime, slabs->count > 1 ? points : 0)};
    int threads = work->runtime.team.size;
    work->share = divide_up(points, threads);
    work->workers = fgt1d_allocate_zeros(2 * threads - 1, sizeof *work->workers);
    if (!work->workers) return fail_memory();
    work->n_workers = threads;
    for (int i = 0; i < slabs->count; i++)
        if (slabs->all[i].n_points > work->share) work->workers[work->n_workers++].own_slab = i;
    return FGT1D_OK;
}

static void count_slab(void *context, fgt1d_range range) {
    const fgt1d_slabs *slabs = context;
    int64_t n = fgt1d_slab_size(&slabs->splits[0], (int)range.index);
    slabs->all[range.index] = (fgt1d_slab){
        .n_sources = n, .n_points = n + fgt1d_slab_size(&slabs->splits[1], (int)range.index)};
}

static fgt1d_status prepare_slabs(fgt1d_slabs *slabs, const fgt1d_runtime *runtime) {
    fgt1d_runtime sized =
        runtime_for(runtime, slabs->count * (slabs->splits[0].chunks + slabs->splits[1].chunks));
    for_each(&sized.team, slabs->count, count_slab, slabs);
    fgt1d_slabs_work work;
    fgt1d_status status = add_workers(&work, slabs, runtime);
    /* The ends need the dyadic grid, and threads could not make tools as they go. */
    for (fgt1d_way way = WAY_WINDOW; !status && way <= WAY_NEAR_PAIRS; way++)
        if (work.runtime.team.size > 1 || (way == WAY_HASHED && slabs->trade_states))
            status = fgt1d_make_tools_for(&slabs->tools, way);
    if (!status && slabs->tools.kept) status = allocate_scratch(&work);
    if (!status && slabs->tools.kept) status = visit_slabs(&work);
    fgt1d_slabs_work_destroy(&work);
    return status;
}

fgt1d_status fgt1d_slabs_create(fgt1d_slabs *slabs, const fgt1d_runtime *runtime,
                                const fgt1d_slab_problem *problem) {
    const fgt1d_point_sets *sets = &problem->sets;
    slabs->tools = fgt1d_slab_tools_of(problem->budget, runtime->isa, count_selected_points(sets),
                                       problem->identical, problem->kept);
    fgt1d_cuts cuts;
    fgt1d_status status =
        fgt1d_choose_cuts(&cuts, runtime, sets, slabs->tools.reach, problem->divider);
    fgt1d_buckets buckets = {.cuts = cuts};
    if (!status) status = fgt1d_buckets_create(&buckets, runtime->isa, cuts);
    for (int i = 0; !status && i < 2; i++)
        status = fgt1d_split_create(&slabs->splits[i], runtime, &buckets, sets->points[i],
                                    sets->selected[i]);
    fgt1d_buckets_destroy(&buckets);
    if (status) return status;
    slabs->all = fgt1d_allocate(cuts.slabs, sizeof *slabs->all);
    if (!slabs->all) return fail_memory();
    slabs->count = cuts.slabs;
    slabs->before_divider = cuts.before_divider;
    slabs->trade_states = cuts.slabs > 1 || problem->has_ends;
    return prepare_slabs(slabs, runtime);
}

void fgt1d_slabs_destroy(fgt1d_slabs *slabs) {
    for (int i = 0; i < slabs->count; i++) {
        fgt1d_forget_way(&slabs->all[i]);
        fgt1d_free(slabs->all[i].near_ends);
    }
    fgt1d_free(slabs->all);
    for (int i = 0; i < 2; i++) fgt1d_split_destroy(&slabs->splits[i]);
    fgt1d_slab_tools_destroy(&slabs->tools);
}

int64_t fgt1d_slabs_bytes(const fgt1d_slabs *slabs) {
    int64_t bytes = fgt1d_split_bytes(&slabs->splits[0]) + fgt1d_split_bytes(&slabs->splits[1]) +
                    (!!slabs->tools.for_window + !!slabs->tools.for_dyadic) *
                        (int64_t)sizeof(fgt1d_translation);
    for (const fgt1d_slab *slab = slabs->all; slab && slab < slabs->all + slabs->count; slab++)
        bytes += (int64_t)sizeof *slab + fgt1d_way_bytes(slab) +
                 slab->n_near_ends * (int64_t)sizeof *slab->near_ends;
    return bytes;
}

fgt1d_status fgt1d_slabs_work_create(fgt1d_slabs_work *work, fgt1d_slabs *slabs,
                                     const fgt1d_runtime *runtime, int64_t n_vectors,
                                     int64_t whole_batch, double complex *states) {
    fgt1d_status status = add_workers(work, slabs, runtime);
    if (status) return status;
    work->n_vectors = n_vectors;
    work->states = states;
    work->batched = whole_batch >= FEWEST_BATCHED;
    int64_t sources = n_vectors * slabs->splits[0].staged;
    work->strengths =
        fgt1d_allocate(sources + n_vectors * slabs->splits[1].staged, sizeof *work->strengths);
    if (!work->strengths) return fail_memory();
    work->values = work->strengths + (slabs->tools.identical ? 0 : sources);
    return allocate_scratch(work);
}

void fgt1d_slabs_work_destroy(fgt1d_slabs_work *work) {
    for (int w = 0; w < work->n_workers; w++)
        for (int i = 0; i < SCRATCHES; i++)
            if (!work->workers[w].scratches[i].is_borrowed)
                fgt1d_free(work->workers[w].scratches[i].memory);
    fgt1d_free(work->scratch);
    fgt1d_free(work->workers);
    fgt1d_free(work->strengths);
}

fgt1d_status fgt1d_slabs_summarize(fgt1d_slabs_work *work, int64_t n_vectors,
                                   const double *strengths) {
    work->n_vectors = n_vectors;
    work->has_ones = !strengths;
    if (strengths)
        fgt1d_stage(&work->slabs->splits[0], &work->runtime, n_vectors, strengths, work->strengths);
    return visit_slabs(work);
}

void fgt1d_slabs_finish(fgt1d_slabs_work *work, double *values) {
    if (work->slabs->trade_states)
        for_each_uneven(&work->runtime.team, work->slabs->count, finish_slab, work);
    fgt1d_unstage(target_split(work->slabs), &work->runtime, work->n_vectors, work->values, values);
}
