#include "stats/density/width_sums.h"

#include "base/memory.h"
#include "stats/density/density.h"

#include <float.h>

/* Without arrays, it only counts. */
typedef struct {
    int64_t n;
    double *positions, *strengths, *deltas;
} kernel_list;

enum { NO_EDGE = ENDS };

static void add_kernel(const fgt1d_width_sums *job, int64_t row, double position,
                       kernel_list *list) {
    fgt1d_rows rows = job->sample->rows;
    int64_t at = list->n++;
    if (!list->positions) return;
    double share = weight_of(rows, row) / job->sample->total;
    list->positions[at] = position;
    list->strengths[at] = job->cumulative ? share : share / (SQRT_2PI * rows.y[row]);
    list->deltas[at] = delta_of(rows.y[row]);
}

/* The samples themselves, or their images beyond an edge, as negative depths from it. */
static void list_kernels(const fgt1d_width_sums *job, int edge, kernel_list *list) {
    fgt1d_rows rows = job->sample->rows;
    list->n = 0;
    for (int64_t j = 0; j < rows.n; j++) {
        fgt1d_domain domain = domain_of(&job->call->options, rows.y[j]);
        if (edge == NO_EDGE && !domain.flat) add_kernel(job, j, rows.x[j], list);
        for (int end = 0; edge != NO_EDGE && end < ENDS; end++)
            for (int lengths = 0; lengths < domain.images; lengths++) {
                double distance = image_distance(&domain, end, lengths, rows.x[j]);
                if (image_edge(&domain, end, lengths) == edge &&
                    distance < KERNEL_REACH * rows.y[j])
                    add_kernel(job, j, -distance, list);
            }
    }
}

static fgt1d_status transform_kernels(fgt1d_width_sums *job, int edge, const double *targets,
                                      double *values) {
    kernel_list list = {.n = job->sample->rows.n};
    if (edge != NO_EDGE) list_kernels(job, edge, &list);
    list.positions = fgt1d_allocate(3 * list.n, sizeof(double));
    if (!list.positions) return fail_memory();
    list.strengths = list.positions + list.n;
    list.deltas = list.strengths + list.n;
    list_kernels(job, edge, &list);
    job->error += job->tolerance * sum_exactly(list.strengths, list.n);
    fgt1d_options options = fgt1d_transform_options(job->call, job->tolerance);
    options.cumulative = job->cumulative;
    /* The samples as their own targets need only one sort. */
    bool identical =
        targets == job->sample->rows.x && job->targets.n == list.n && list.n == job->sample->rows.n;
    fgt1d_status status =
        fgt1d_transform_widths(list.n, list.positions, list.strengths, job->targets.n,
                               identical ? list.positions : targets, list.deltas, values, &options);
    fgt1d_free(list.positions);
    return status;
}

static fgt1d_status add_images(fgt1d_width_sums *job, const fgt1d_domain *domain, int edge) {
    int64_t m = job->targets.n;
    double *depths = fgt1d_allocate(2 * m, sizeof *depths);
    if (!depths) return fail_memory();
    for (int64_t i = 0; i < m; i++)
        depths[i] = fmin(depth_of(domain, edge, job->targets.x[i]), DBL_MAX);
    fgt1d_status status = transform_kernels(job, edge, depths, depths + m);
    /* Depth from the upper edge runs against the position. */
    double sign = job->cumulative && edge == UPPER ? -1 : 1;
    for (int64_t i = 0; !status && i < m; i++) job->sums[i] += sign * depths[m + i];
    fgt1d_free(depths);
    return status;
}

static void add_flat_kernels(const fgt1d_width_sums *job, const fgt1d_domain *domain) {
    fgt1d_rows rows = job->sample->rows;
    double weight = 0, lost = 0;
    for (int64_t j = 0; j < rows.n; j++)
        if (domain_of(&job->call->options, rows.y[j]).flat)
            add_exactly(&weight, &lost, weight_of(rows, j));
    double height = (weight + lost) / job->sample->total / domain->length;
    for (int64_t i = 0; i < job->targets.n; i++)
        job->sums[i] += height * (job->cumulative ? depth_of(domain, LOWER, job->targets.x[i]) : 1);
}

fgt1d_status fgt1d_sum_widths(fgt1d_width_sums *job) {
    fgt1d_domain domain = domain_of(&job->call->options, 0);
    fgt1d_status status = transform_kernels(job, NO_EDGE, job->targets.x, job->sums);
    for (int edge = 0; !status && edge < ENDS; edge++)
        if (isfinite(domain.ends[edge])) status = add_images(job, &domain, edge);
    if (!status && isfinite(domain.length)) add_flat_kernels(job, &domain);
    return status;
}
