#include "mixture.h"

void fit_mixture(mixture *made) {
    const dataset *data = &made->data;
    assert_ok(fgt1d_density_create(&made->density, data->n, data->x, data->weights, data->h,
                                   made->bandwidths, &data->options));
}

mixture new_mixture(uint64_t round, int64_t n) {
    static const shape kinds[] = {UNIFORM,  NORMAL,     LOGNORMAL, CAUCHY,    ROUNDED, CLUSTERS,
                                  CONSTANT, TIMESTAMPS, OUTLIER,   CHEBYSHEV, GRID};
    uint64_t seed = round;
    shape kind = kinds[round % COUNT(kinds)];
    mixture made = {.data = new_dataset(kind, n, (weighing)(round % WEIGHINGS), round)};
    dataset *data = &made.data;
    data->h = shape_extent(kind) * 2 * pow(0.002, random_unit(&seed));
    double lowest = INFINITY, highest = -INFINITY, margin = round % 2 ? 0 : data->h;
    for (int64_t i = 0; i < n; i++) {
        lowest = data->x[i] < lowest ? data->x[i] : lowest;
        highest = data->x[i] > highest ? data->x[i] : highest;
    }
    int domain = (int)(round % 7);
    if (domain == 1 || domain == 3) data->options.lower = lowest - margin;
    if (domain == 2 || domain == 3) data->options.upper = highest + data->h;
    if (domain == 4) data->options.period = shape_extent(kind) * (0.5 + random_unit(&seed));
    if (round % 3 == 2) made.bandwidths = new_array(n);
    double span = pow(30, pow(random_unit(&seed), 3));
    for (int64_t i = 0; made.bandwidths && i < n; i++)
        made.bandwidths[i] = data->h * pow(span, 2 * random_unit(&seed) - 1.7);
    fit_mixture(&made);
    return made;
}

void free_mixture(mixture *made) {
    fgt1d_density_destroy(made->density);
    free(made->bandwidths);
    free_dataset(&made->data);
}

double value_at(const mixture *made, fgt1d_density_function function, double argument) {
    double value = NAN;
    assert_ok(fgt1d_density_evaluate(made->density, function, 1, &argument, &value));
    return value;
}

static long double weight_of(const mixture *made, int64_t j) {
    return made->data.weights ? made->data.weights[j] : 1;
}

static long double total_of(const mixture *made) {
    long double total = 0;
    for (int64_t j = 0; j < made->data.n; j++) total += weight_of(made, j);
    return total;
}

static dataset only(const mixture *made, int64_t j) {
    return (dataset){.n = 1,
                     .x = made->data.x + j,
                     .h = made->bandwidths ? made->bandwidths[j] : made->data.h,
                     .options = made->data.options};
}

long double true_log_pdf(const mixture *made, double target) {
    if (!made->bandwidths) return true_log_density(&made->data, target, NO_ROW);
    long double top = -INFINITY, sum = 0;
    for (int64_t j = 0; j < made->data.n; j++) {
        dataset one = only(made, j);
        long double term = true_log_density(&one, target, NO_ROW) + logl(weight_of(made, j));
        if (term == -INFINITY) continue;
        sum = term > top ? sum * expl(top - term) + 1 : sum + expl(term - top);
        top = term > top ? term : top;
    }
    return top + logl(sum / total_of(made));
}

static long double normal_mass(long double a, long double b, long double width) {
    if (-a > b) return normal_mass(-b, -a, width);
    if (a > 70) return 0;
    if (width < 1e-8L) return width * expl(-(a + b) * (a + b) / 8) / sqrtl(2 * acosl(-1));
    return (erfcl(a / sqrtl(2)) - erfcl(b / sqrtl(2))) / 2;
}

long double true_mass(const mixture *made, long double low, long double high) {
    const fgt1d_stats_options *options = &made->data.options;
    long double sum = 0, mirror = isfinite(options->lower) ? options->lower : options->upper,
                period = options->period > 0 ? options->period
                                             : 2 * ((long double)options->upper - options->lower);
    low = low > options->lower ? low : options->lower;
    high = high < options->upper ? high : options->upper;
    for (int64_t j = 0; low < high && j < made->data.n; j++) {
        long double x = made->data.x[j], h = only(made, j).h, width = (high - low) / h, mass = 0;
        if (options->period > 0) x = fmodl(x, period);
        int turns = isfinite(period) ? 3 + (int)(10 * h / period) : 0;
        for (int k = -turns; k <= turns; k++) {
            long double shift = k ? k * period : 0;
            mass += normal_mass((low - x + shift) / h, (high - x + shift) / h, width);
            if (isfinite(mirror))
                mass += normal_mass(((low - mirror) + (x - mirror) + shift) / h,
                                    ((high - mirror) + (x - mirror) + shift) / h, width);
        }
        sum += weight_of(made, j) * mass;
    }
    return sum / total_of(made);
}

long double true_variance(const mixture *made, double target, long double *n) {
    long double mean = expl(true_log_pdf(made, target)), total = total_of(made), sum = 0,
                squares = 0;
    bool counts = made->data.options.weight_kind == FGT1D_WEIGHTS_COUNTS;
    for (int64_t j = 0; j < made->data.n; j++) {
        dataset one = only(made, j);
        long double p = weight_of(made, j) / total,
                    deviation = expl(true_log_density(&one, target, NO_ROW)) - mean;
        sum += (counts ? p : p * p) * deviation * deviation;
        squares += p * p;
    }
    *n = counts ? total : 1 / squares;
    return sum * (counts ? 1 : *n) / (*n - 1);
}
