/* The cumulative kernel's steps. A group steps where its cells end, and a direct source at its
 * position. The running sum takes two passes, over parts that do not depend on the threads. */
#include "runtime/sums.h"
#include "widths/sources.h"

enum { MOST_PARTS = 256 };

typedef struct {
    const fgt1d_width_sources *sources;
    double *steps, *lost;
    struct running_sum {
        double sum, lost;
    } of_part[MOST_PARTS]; /* its own steps, and then all before it */
} steps_job;

static int64_t first_group_from(const fgt1d_group *groups, int64_t begin, int64_t end,
                                int64_t place) {
    while (begin < end) {
        int64_t middle = begin + (end - begin) / 2;
        if (groups[middle].place_beyond < place)
            begin = middle + 1;
        else
            end = middle;
    }
    return begin;
}

static void add_groups(const steps_job *job, fgt1d_range part) {
    const fgt1d_layout *layout = job->sources->layout;
    for (int64_t end = layout->n_groups; end > 0;) {
        int64_t first = fgt1d_level_start(layout, end);
        for (int64_t g = first_group_from(layout->groups, first, end, part.begin); g < end; g++) {
            int64_t place = layout->groups[g].place_beyond;
            if (place >= part.end) break;
            add_exactly(&job->steps[place], &job->lost[place],
                        job->sources->moments[g * moments_a_group(layout)]);
        }
        end = first;
    }
}

static void add_direct_sources(const steps_job *job, fgt1d_range part) {
    const fgt1d_layout *layout = job->sources->layout;
    const double *x = layout->targets.x, *y = layout->sources.x;
    int64_t n = layout->sources.n, j = part.begin ? first_above(y, 0, n, x[part.begin - 1]) : 0;
    for (int64_t place = part.begin; place < min_count(part.end, layout->n_places); place++)
        for (; j < n && y[j] <= x[place]; j++)
            if (layout->group_of[j] == NO_GROUP)
                add_exactly(&job->steps[place], &job->lost[place], job->sources->strengths[j]);
}

static void place_steps(void *context, fgt1d_range part) {
    steps_job *job = context;
    int64_t n = part.end - part.begin;
    if (fgt1d_is_cancelled(&job->sources->runtime->team)) return;
    memset(job->steps + part.begin, 0, (size_t)n * sizeof(double));
    memset(job->lost + part.begin, 0, (size_t)n * sizeof(double));
    add_groups(job, part);
    if (job->sources->layout->has_direct_sources) add_direct_sources(job, part);
    struct running_sum total = {0, 0};
    for (int64_t place = part.begin; place < part.end; place++) {
        add_exactly(&total.sum, &total.lost, job->steps[place]);
        total.lost += job->lost[place];
        job->steps[place] = total.sum;
        job->lost[place] = total.lost;
    }
    job->of_part[part.index] = total;
}

static void add_earlier_parts(void *context, fgt1d_range part) {
    const steps_job *job = context;
    struct running_sum before = job->of_part[part.index];
    for (int64_t place = part.begin; place < part.end; place++) {
        double sum = before.sum, lost = before.lost + job->lost[place];
        add_exactly(&sum, &lost, job->steps[place]);
        job->steps[place] = sum + lost;
    }
}

void fgt1d_add_up_steps(const fgt1d_width_sources *sources, double *steps) {
    const fgt1d_team *team = &sources->runtime->team;
    int64_t n = sources->layout->n_places + 1,
            parts = min_count(divide_up(n + sources->layout->n_groups, WORTHWHILE_RANGE),
                              min_count(n, MOST_PARTS));
    steps_job job = {.sources = sources, .steps = steps, .lost = steps + n};
    fgt1d_for_parts(team, n, parts, place_steps, &job);
    if (fgt1d_is_cancelled(team)) return;
    struct running_sum total = {0, 0};
    for (int64_t part = 0; part < parts; part++) {
        struct running_sum own = job.of_part[part];
        job.of_part[part] = total;
        add_exactly(&total.sum, &total.lost, own.sum);
        total.lost += own.lost;
    }
    fgt1d_for_parts(team, n, parts, add_earlier_parts, &job);
}
