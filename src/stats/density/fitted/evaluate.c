/* The functions of position, their inverses, and the mass of an interval. */
#include "base/memory.h"
#include "runtime/sums.h"
#include "stats/density/fitted/calls.h"
#include "stats/density/fitted/roots.h"
#include "stats/density/fitted/table.h"

typedef struct {
    fgt1d_density_function function;
    fgt1d_table tables[ENDS]; /* for quantiles, the two tails; otherwise only the first */
    const double *arguments;
    double *values;
} evaluation;

static bool is_inverse(fgt1d_density_function function) {
    return function == FGT1D_DENSITY_PPF || function == FGT1D_DENSITY_ISF;
}

typedef struct {
    const fgt1d_table *tail;
    double log_probability;
    bool linear;
} quantile_search;

static double tail_excess(const void *context, double x) {
    const quantile_search *search = context;
    double excess = fgt1d_table_log(search->tail, x) - search->log_probability;
    /* The rest is rounding. */
    if (fabs(excess) <= 1e-15 * fabs(search->log_probability)) return 0;
    return search->linear ? expm1(excess) : excess;
}

/* The smaller tail is solved for, since 1 - probability is exact from a half on. */
static double quantile(const fgt1d_table tails[ENDS], int end, double probability) {
    const fgt1d_density *density = tails->density;
    if (probability > 0.5) return quantile(tails, !end, 1 - probability);
    double outer = support_end(density, end), inner = support_end(density, !end);
    if (probability == 0) return outer;
    quantile_search search = {&tails[end], log(probability), false};
    int64_t sample = fgt1d_sample_at(density, end == LOWER ? probability : 1 - probability);
    double guess = in_first_turn(density, density->x[sample]);
    fgt1d_probe a = {guess, tail_excess(&search, guess)}, b;
    b = fgt1d_bracket_root(tail_excess, &search, &a, bandwidth_at(density, sample) / 4,
                           a.value > 0 ? outer : inner);
    /* Beside a bound, it is the tail and not its logarithm that is nearly linear. */
    search.linear = a.value == -INFINITY || b.value == -INFINITY;
    if (search.linear) a.value = expm1(a.value), b.value = expm1(b.value);
    return fgt1d_refine_root(tail_excess, &search, a, b, 0);
}

static fgt1d_status evaluate_range(const void *context, int64_t begin, int64_t end) {
    const evaluation *job = context;
    for (int64_t i = begin; i < end; i++) {
        double at = job->arguments[i];
        if (is_inverse(job->function))
            job->values[i] =
                quantile(job->tables, job->function == FGT1D_DENSITY_PPF ? LOWER : UPPER, at);
        else if (job->function == FGT1D_DENSITY_LOG_PDF)
            job->values[i] = fgt1d_table_log(job->tables, at);
        else
            job->values[i] = fgt1d_table_value(job->tables, at);
    }
    return FGT1D_OK;
}

static fgt1d_status check_arguments(const fgt1d_density *density, const evaluation *job, int64_t n,
                                    bool *ascending) {
    if ((unsigned)job->function > FGT1D_DENSITY_STDERR)
        return fail(FGT1D_ERROR_OPTION, "function", "is not a value of fgt1d_density_function");
    if (n > 0 && !job->arguments) return fail_null("arguments");
    if (n > 0 && !job->values) return fail_null("values");
    if (job->values != job->arguments && arrays_overlap(job->values, n, job->arguments, n))
        return fail(FGT1D_ERROR_OPTION, "values", "overlaps the arguments in part");
    /* The margin is that of fgt1d_check_varied. */
    if (job->function == FGT1D_DENSITY_STDERR && !(density->effective_samples > 1 + 1e-9))
        return fail(FGT1D_ERROR_DATA, "density",
                    "needs more than one effective sample for a standard error");
    bool inverse = is_inverse(job->function);
    for (int64_t i = 0; i < n; i++) {
        double at = job->arguments[i];
        if (isnan(at) || (isinf(at) && density->domain.circular))
            return fail_not_finite("arguments", i);
        if (inverse && (at < 0 || at > 1)) {
            fgt1d_record_error(FGT1D_ERROR_OPTION, "arguments", i,
                               "must be a probability, from 0 to 1");
            return FGT1D_ERROR_OPTION;
        }
        *ascending &= at >= job->arguments[i ? i - 1 : 0];
    }
    return FGT1D_OK;
}

/* The true function is monotone, so this moves no value out of its bound. */
static void keep_monotone(const evaluation *job, int64_t n) {
    bool rising = job->function == FGT1D_DENSITY_CDF || job->function == FGT1D_DENSITY_PPF,
         falling = job->function == FGT1D_DENSITY_SF || job->function == FGT1D_DENSITY_ISF;
    double *values = job->values;
    for (int64_t i = 1; (rising || falling) && i < n; i++)
        if (rising ? values[i] < values[i - 1] : values[i] > values[i - 1])
            values[i] = values[i - 1];
}

fgt1d_status fgt1d_density_evaluate(const fgt1d_density *density, fgt1d_density_function function,
                                    int64_t n_arguments, const double *arguments, double *values) {
    enum { SUMS_PER_TAIL = 4 }; /* a search takes about eight, and half are in each tail */
    fgt1d_stats_call call;
    evaluation job = {.function = function, .arguments = arguments};
    job.values = values;
    bool ascending = true, inverse = is_inverse(function);
    fgt1d_status status = fgt1d_open_density(&call, density, "n_arguments", n_arguments);
    if (!status) status = check_arguments(density, &job, n_arguments, &ascending);
    fgt1d_density_function tabulated[] = {inverse                             ? FGT1D_DENSITY_CDF
                                          : function == FGT1D_DENSITY_LOG_PDF ? FGT1D_DENSITY_PDF
                                                                              : function,
                                          FGT1D_DENSITY_SF};
    for (int k = 0; !status && k <= inverse; k++)
        status = fgt1d_table_create(&job.tables[k], &call.runtime, density, tabulated[k],
                                    n_arguments * (inverse ? SUMS_PER_TAIL : 1));
    /* A range is the work between two chances to cancel. */
    int64_t length = job.tables->panels && !density->bandwidths ? LONGEST_RANGE : 8;
    if (!status)
        status = fgt1d_try_ranges(&call.runtime, n_arguments, length, evaluate_range, &job);
    if (!status && ascending) keep_monotone(&job, n_arguments);
    for (int end = 0; end < ENDS; end++) fgt1d_free(job.tables[end].panels);
    return close_call(&call.runtime, status);
}

/* Whole turns, and an arc. */
static double mass_on_circle(const fgt1d_density *density, double low, double high) {
    const fgt1d_domain *domain = &density->domain;
    fgt1d_position from = folded(domain, position_at(low)), to = folded(domain, position_at(high));
    if (to.anchor < from.anchor) to = moved(to, domain->length);
    return rint((high - low) / domain->length - distance_between(from, to) / domain->length) +
           exp(fgt1d_log_mass(density, from, to));
}

fgt1d_status fgt1d_density_mass(const fgt1d_density *density, double low, double high,
                                double *mass) {
    fgt1d_stats_call call;
    fgt1d_status status = fgt1d_open_density(&call, density, "", 0);
    if (!status) status = fgt1d_check_interval(&call, low, high, mass);
    if (!status)
        *mass = density->domain.circular ? mass_on_circle(density, low, high)
                                         : mass_between(density, low, high);
    return close_call(&call.runtime, status);
}
