#include "transform/apply.h"

#include "base/scratch.h"
#include "runtime/arrays.h"
#include "transform/options.h"

#include <limits.h>
#include <stdatomic.h>

fgt1d_status fgt1d_check_batch(const fgt1d_plan *plan, fgt1d_batch batch) {
    fgt1d_status status = fgt1d_check_count("n_vectors", batch.n_vectors);
    if (status || batch.n_vectors == 0) return status;
    int64_t most = FGT1D_MAX_COUNT / batch.n_vectors;
    if (plan->sources.n > most || plan->targets.n > most)
        return fail(FGT1D_ERROR_COUNT, "n_vectors", "times the number of points is above 2^44");
    if (plan->sources.n > 0 && !batch.strengths) return fail_null("strengths");
    if (plan->targets.n > 0 && !batch.values) return fail_null("values");
    return FGT1D_OK;
}

/* Some of a batch's vectors, which go through the plan one group after another. */
typedef struct {
    fgt1d_application application;
    fgt1d_runtime serial;
    int64_t begin, end;
    double *strengths, *values; /* VECTORS_A_LINE of each, where the caller's are not contiguous */
    fgt1d_status status;
} batch_part;

typedef struct {
    const fgt1d_plan *plan;
    const fgt1d_runtime *runtime;
    fgt1d_vectors strengths, values;
    fgt1d_neighbours *neighbours;
    _Atomic uint64_t *largest; /* the bits of each vector's largest strength, once they are known */
    /* Of the strengths: scaled if they are extreme, as they are if they overlap the values, or the
     * ones that the method needs. */
    double *copy;
    int64_t longest_group;
    /* One, which has all threads; or for a small plan, one for each thread. */
    batch_part *parts;
    int n_parts;
} batch_job;

static fgt1d_status agree(const batch_job *job, fgt1d_status status, int64_t *number) {
    return job->neighbours ? job->neighbours->agree(job->neighbours, status, number) : status;
}

/* ---- Check and scale ---- */

static fgt1d_status check_fully(const batch_job *job) {
    fgt1d_plan plan = *job->plan;
    fgt1d_status status = plan.finite ? FGT1D_OK : fgt1d_plan_survey(&plan, job->runtime);
    if (status || !job->strengths.first) return status;
    return fgt1d_check_strengths(job->runtime, job->strengths, job->largest);
}

/* Whether the vectors beyond the first group are finite. */
static bool check_later_groups(const batch_job *job) {
    int64_t first = job->parts->application.group.n_vectors, count = job->strengths.count - first;
    return count == 0 ||
           !fgt1d_check_strengths(job->runtime, some_vectors(job->strengths, first, count),
                                  job->largest + first);
}

/* The power of two that a vector is divided by. */
static int exponent_of(const batch_job *job, int64_t vector) {
    return scaling_exponent(from_bits(job->largest[vector]));
}

static bool needs_scaling(const batch_job *job) {
    for (int64_t v = 0; v < job->strengths.count; v++)
        if (exponent_of(job, v) != 0) return true;
    return false;
}

static fgt1d_status copy_strengths(batch_job *job) {
    int64_t n = job->strengths.length, count = job->strengths.count;
    if (!job->copy) job->copy = fgt1d_allocate(count * n, sizeof *job->copy);
    if (!job->copy) return fail_memory();
    if (job->strengths.first)
        fgt1d_copy_vectors(job->runtime, job->strengths, contiguous_vectors(job->copy, count, n));
    else
        fgt1d_fill_doubles(job->runtime, 1, count * n, job->copy);
    for (int64_t v = 0; v < count; v++)
        fgt1d_scale_values(job->runtime, job->copy + v * n, n, (fgt1d_factor){1, 0},
                           -exponent_of(job, v));
    return FGT1D_OK;
}

/* Vectors that are packed on their way are read before they are written, and may so be replaced. */
static bool values_overwrite_strengths(const batch_job *job) {
    fgt1d_vectors a = job->strengths, b = job->values;
    bool in_place = a.first == b.first && a.length == b.length && a.stride == b.stride &&
                    a.distance == b.distance;
    return fgt1d_vectors_overlap(a, b) && (!in_place || is_contiguous(a));
}

/* ---- One group ---- */

/* The vectors that are packed together with this one, up to the end of the part. */
static fgt1d_vectors line_from(fgt1d_vectors all, const batch_part *part, int64_t vector) {
    int64_t first = vector - (vector - part->begin) % VECTORS_A_LINE;
    return some_vectors(all, first, min_count(VECTORS_A_LINE, part->end - first));
}

static fgt1d_status summarize_group(const batch_job *job, batch_part *part, int64_t first) {
    fgt1d_application *application = &part->application;
    int64_t n = job->strengths.length, m = job->values.length,
            in_line = (first - part->begin) % VECTORS_A_LINE;
    const double *strengths = job->copy ? job->copy : job->strengths.first;
    if (part->strengths && !job->copy) {
        fgt1d_vectors line = line_from(job->strengths, part, first);
        if (in_line == 0)
            fgt1d_copy_vectors(application->runtime, line,
                               contiguous_vectors(part->strengths, line.count, n));
        strengths = part->strengths + in_line * n;
    } else if (strengths) {
        strengths += first * n;
    }
    application->group =
        (fgt1d_batch){min_count(part->end - first, job->longest_group), strengths,
                      part->values ? part->values + in_line * m : job->values.first + first * m};
    fgt1d_status status = fgt1d_check_cancelled(&application->runtime->team);
    return status || !job->plan->steps->summarize ? status
                                                  : job->plan->steps->summarize(application);
}

static fgt1d_status exchange(const batch_job *job, double complex *summary) {
    const fgt1d_plan *plan = job->plan;
    if (job->neighbours) return job->neighbours->exchange(job->neighbours, summary);
    /* What leaves one end of a period enters at the other. A series enters as it left. */
    if (plan->steps->summary == SUMMARY_STATES)
        fgt1d_repeat_states(plan->approximation.tables, plan->options.period / sqrt(plan->delta),
                            summary);
    return FGT1D_OK;
}

/* What the methods leave out of the kernel. */
static fgt1d_factor kernel_factor(const fgt1d_plan *plan) {
    fgt1d_factor factor = fgt1d_derivative_factor(plan->options.derivative, plan->delta);
    return plan->steps->factor ? times(factor, plan->steps->factor(plan)) : factor;
}

static fgt1d_status finish_group(const batch_job *job, batch_part *part, int64_t first) {
    fgt1d_application *application = &part->application;
    int64_t m = job->values.length, vectors = application->group.n_vectors;
    fgt1d_status status = fgt1d_check_cancelled(&application->runtime->team);
    for (int64_t v = 0; !status && application->summaries && v < vectors; v++)
        status = exchange(job, application->summaries + v * summary_length(job->plan));
    if (status) return status;
    job->plan->steps->finish(application);
    for (int64_t v = 0; v < vectors; v++)
        fgt1d_scale_values(application->runtime, application->group.values + v * m, m,
                           kernel_factor(job->plan), exponent_of(job, first + v));
    fgt1d_vectors line = line_from(job->values, part, first);
    if (part->values && (first - part->begin) % VECTORS_A_LINE + vectors == line.count)
        fgt1d_copy_vectors(application->runtime, contiguous_vectors(part->values, line.count, m),
                           line);
    return FGT1D_OK;
}

/* ---- All groups ---- */

typedef fgt1d_status part_step(const batch_job *job, batch_part *part);

static fgt1d_status summarize_first(const batch_job *job, batch_part *part) {
    return summarize_group(job, part, part->begin);
}

static fgt1d_status finish_all(const batch_job *job, batch_part *part) {
    fgt1d_status status = FGT1D_OK;
    for (int64_t first = part->begin; !status && first < part->end;
         first += part->application.group.n_vectors) {
        if (first > part->begin) status = summarize_group(job, part, first);
        if (!status) status = finish_group(job, part, first);
    }
    return status;
}

typedef struct {
    const batch_job *job;
    part_step *step;
} parts_job;

static void run_part(void *context, fgt1d_range range) {
    const parts_job *all = context;
    float_state_use_default(); /* as between the loops of a call */
    all->job->parts[range.index].status = all->step(all->job, &all->job->parts[range.index]);
}

static fgt1d_status run_parts(const batch_job *job, part_step *step) {
    if (job->n_parts == 1) return step(job, job->parts);
    for_each(&job->runtime->team, job->n_parts, run_part, &(parts_job){job, step});
    /* An error is recorded on the thread that meets it. */
    for (int i = 0; i < job->n_parts; i++)
        if (job->parts[i].status == FGT1D_ERROR_MEMORY) return fail_memory();
    return fgt1d_check_cancelled(&job->runtime->team);
}

/* Checks the input, and summarizes the first groups unless the strengths need scaling. */
static fgt1d_status start_unscaled(batch_job *job) {
    const fgt1d_method_steps *steps = job->plan->steps;
    bool copies = job->strengths.first ? values_overwrite_strengths(job) : !steps->takes_ones;
    if (steps->checks_as_it_goes && job->n_parts == 1 && !copies) {
        fgt1d_status status = run_parts(job, summarize_first);
        if (status && status != FGT1D_ERROR_NOT_FINITE) return status;
        if (!status && job->parts->application.is_moderate && check_later_groups(job))
            return FGT1D_OK;
        fgt1d_status cause = check_fully(job);
        return cause ? cause : status;
    }
    fgt1d_status status = check_fully(job);
    if (status || needs_scaling(job)) return status;
    if (copies) status = copy_strengths(job);
    return status ? status : run_parts(job, summarize_first);
}

/* States pass between stretches, so all scale a vector alike. */
static fgt1d_status start_scaled(batch_job *job) {
    fgt1d_status status = job->neighbours ? check_fully(job) : FGT1D_OK;
    for (int64_t v = 0; v < job->strengths.count; v++) {
        int64_t bits = (int64_t)job->largest[v];
        status = agree(job, status, &bits);
        if (status) return status;
        job->largest[v] = (uint64_t)bits;
    }
    status = copy_strengths(job);
    return agree(job, status ? status : run_parts(job, summarize_first), &(int64_t){0});
}

/* No value is written until all input is checked, and all memory is had. */
static fgt1d_status run_batch(batch_job *job) {
    fgt1d_status status = start_unscaled(job);
    int64_t scaled = !status && needs_scaling(job);
    status = agree(job, status, &scaled);
    if (!status && scaled) status = start_scaled(job);
    return status ? status : run_parts(job, finish_all);
}

static double *take_line(fgt1d_scratch *scratch, fgt1d_vectors vectors) {
    return is_contiguous(vectors)
               ? NULL
               : take_scratch(scratch, min_count(vectors.count, VECTORS_A_LINE) * vectors.length,
                              sizeof(double));
}

static void take_arrays(batch_job *job, fgt1d_scratch *scratch) {
    const fgt1d_plan *plan = job->plan;
    int64_t count = job->strengths.count, group = min_count(count, job->longest_group);
    job->largest = take_scratch(scratch, count, sizeof *job->largest);
    job->parts = take_scratch(scratch, job->n_parts, sizeof *job->parts);
    for (int64_t v = 0; job->largest && v < count; v++) atomic_init(&job->largest[v], 0);
    for (int i = 0; i < job->n_parts; i++) {
        batch_part part = {.serial = serial_runtime(job->runtime),
                           .begin = part_start(count, i, job->n_parts),
                           .end = part_start(count, i + 1, job->n_parts)};
        part.strengths = take_line(scratch, job->strengths);
        part.values = take_line(scratch, job->values);
        part.application =
            (fgt1d_application){.plan = plan,
                                .runtime = job->runtime,
                                .whole_batch = count,
                                .may_be_refused = job->neighbours || job->n_parts > 1};
        if (has_ends(plan) && summary_length(plan) > 0)
            part.application.summaries =
                take_scratch(scratch, group * summary_length(plan), sizeof(double complex));
        if (!job->parts) continue;
        job->parts[i] = part;
        if (job->n_parts > 1) job->parts[i].application.runtime = &job->parts[i].serial;
    }
}

/* Whole vectors need no barriers between threads, but each thread then has its own scratch. */
static int count_parts(const fgt1d_plan *plan, const fgt1d_runtime *runtime, int64_t n_vectors) {
    enum { LARGEST_SMALL_PLAN = 1 << 17 }; /* points, which make only a few slabs */
    bool small = fgt1d_plan_work(plan) <= LARGEST_SMALL_PLAN &&
                 plan->options.schedule != FGT1D_SCHEDULE_MODES;
    return small ? (int)min_count(n_vectors, runtime->team.size) : 1;
}

static fgt1d_status apply_trivially(const fgt1d_runtime *runtime, fgt1d_vectors strengths,
                                    fgt1d_vectors values) {
    static double zero;
    fgt1d_status status =
        strengths.first ? fgt1d_check_strengths(runtime, strengths, NULL) : FGT1D_OK;
    if (!status)
        fgt1d_copy_vectors(runtime, (fgt1d_vectors){&zero, values.count, values.length, 0, 0},
                           values);
    return status;
}

fgt1d_status fgt1d_apply_strided(const fgt1d_plan *plan, const fgt1d_runtime *runtime,
                                 fgt1d_vectors strengths, fgt1d_vectors values,
                                 fgt1d_neighbours *neighbours) {
    if (is_trivial(plan) || values.count == 0) return apply_trivially(runtime, strengths, values);
    bool packs = !is_contiguous(strengths) || !is_contiguous(values);
    batch_job job = {.plan = plan,
                     .longest_group =
                         min_count(plan->longest_group, packs ? VECTORS_A_LINE : INT_MAX),
                     .runtime = runtime,
                     .strengths = strengths,
                     .values = values,
                     .neighbours = neighbours,
                     .n_parts = neighbours ? 1 : count_parts(plan, runtime, values.count)};
    fgt1d_scratch scratch = {0};
    take_arrays(&job, &scratch);
    fgt1d_status status = reserve_scratch(&scratch);
    if (status) return agree(&job, status, &(int64_t){0});
    take_arrays(&job, &scratch);
    status = run_batch(&job);
    for (int i = 0; i < job.n_parts; i++)
        if (job.parts[i].application.work) plan->steps->release(job.parts[i].application.work);
    fgt1d_free(job.copy);
    fgt1d_free(scratch.memory);
    return status;
}
