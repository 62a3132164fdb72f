/* The mass of an interval, as a direct sum of positive terms, so that both tails keep their digits.
 */
#include "periodic/periodic.h"
#include "runtime/sums.h"
#include "stats/density/density.h"

/* The standard normal's mass from a to b. Their distance is given apart, with its own digits. */
static double normal_mass(double a, double b, double width) {
    if (-a > b) return normal_mass(-b, -a, width);
    /* From here on the mass is below the least double. */
    if (a > 39) return 0;
    /* A difference would lose over two digits, and the series' next term is below 2e-11. */
    if (width * (1 + b) < 0.01) {
        double middle = a + width / 2;
        return exp(-0.5 * middle * middle) / SQRT_2PI * width *
               (1 + width * width * (middle * middle - 1) / 24);
    }
    return (erfc(a * M_SQRT1_2) - erfc(b * M_SQRT1_2)) / 2;
}

typedef struct {
    const fgt1d_team *team;
    const fgt1d_sample *sample;
    fgt1d_domain domain;
    double bandwidth, low, high; /* within the domain */
} mass_job;

/* A tail counts however far it is, so there is one more image than a density takes: the rest then
 * lie KERNEL_REACH beyond the whole domain. */
static double mass_from(const mass_job *job, double x) {
    const fgt1d_domain *domain = &job->domain;
    double h = job->bandwidth, width = (job->high - job->low) / h,
           mass = normal_mass((job->low - x) / h, (job->high - x) / h, width);
    for (int end = 0; end < ENDS; end++)
        for (int k = 0; isfinite(domain->ends[end]) && k <= domain->images; k++) {
            double a = (image_distance(domain, end, k, end == LOWER ? job->low : job->high) +
                        depth_of(domain, image_edge(domain, end, k), x)) /
                       h;
            mass += normal_mass(a, a + width, width);
        }
    return mass;
}

static fgt1d_sums sum_masses(const void *context, int64_t begin, int64_t end) {
    const mass_job *job = context;
    fgt1d_rows rows = job->sample->rows;
    double sum = 0;
    if (fgt1d_is_cancelled(job->team)) end = begin;
    for (int64_t i = begin; i < end; i++)
        sum += weight_of(rows, i) / job->sample->total * mass_from(job, rows.x[i]);
    return (fgt1d_sums){sum, 0};
}

static double mass_within(const fgt1d_runtime *runtime, mass_job job, double low, double high) {
    job.low = fmax(low, job.domain.ends[LOWER]);
    job.high = fmin(high, job.domain.ends[UPPER]);
    if (job.low >= job.high) return 0;
    if (job.low == job.domain.ends[LOWER] && job.high == job.domain.ends[UPPER]) return 1;
    if (job.domain.flat) return (job.high - job.low) / job.domain.length;
    double mass = fgt1d_sum_ranges(runtime, job.sample->rows.n, sum_masses, &job).first;
    return mass > 1 ? 1 : mass;
}

/* Whole turns, and an arc that may cross the place where the circle is cut. */
static double mass_on_circle(const fgt1d_runtime *runtime, mass_job job) {
    double period = job.domain.length, arc[ENDS];
    fgt1d_fold(runtime, (fgt1d_points){ENDS, (double[]){job.low, job.high}}, period, arc);
    double turns = rint((job.high - job.low) / period - (arc[UPPER] - arc[LOWER]) / period);
    if (arc[LOWER] <= arc[UPPER]) return turns + mass_within(runtime, job, arc[LOWER], arc[UPPER]);
    return (turns - 1) + mass_within(runtime, job, arc[LOWER], INFINITY) +
           mass_within(runtime, job, -INFINITY, arc[UPPER]);
}

static fgt1d_status check_limit(const fgt1d_stats_call *call, const char *name, double limit) {
    if (isnan(limit)) return fail(FGT1D_ERROR_NOT_FINITE, name, "is not a number");
    return call->options.period > 0 && isinf(limit) ? fail_not_finite(name, -1) : FGT1D_OK;
}

fgt1d_status fgt1d_check_interval(const fgt1d_stats_call *call, double low, double high,
                                  const double *mass) {
    fgt1d_status status = check_limit(call, "low", low);
    if (!status) status = check_limit(call, "high", high);
    if (!status && low > high) status = fail(FGT1D_ERROR_OPTION, "low", "must not be above high");
    return !status && !mass ? fail_null("mass") : status;
}

fgt1d_status fgt1d_kde_mass(int64_t n_samples, const double *samples, const double *weights,
                            double low, double high, double bandwidth, double *mass,
                            const fgt1d_stats_options *options) {
    fgt1d_stats_call call;
    fgt1d_sample sample = {0};
    fgt1d_status status = fgt1d_open_stats(&call, options, n_samples, 0);
    if (!status) status = fgt1d_check_bandwidth(bandwidth);
    if (!status) status = fgt1d_check_interval(&call, low, high, mass);
    if (!status)
        status = fgt1d_sample_create(&sample, &call, "samples",
                                     (fgt1d_rows){n_samples, samples, weights, NULL});
    if (!status) status = fgt1d_check_occupied(&sample, "samples", false);
    if (!status) {
        mass_job job = {&call.runtime.team, &sample, domain_of(&call.options, bandwidth),
                        bandwidth,          low,     high};
        *mass = job.domain.circular ? mass_on_circle(&call.runtime, job)
                                    : mass_within(&call.runtime, job, low, high);
    }
    fgt1d_sample_destroy(&sample);
    return close_call(&call.runtime, status);
}
