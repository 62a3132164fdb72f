#include "truth.h"

#include <unistd.h>

static const long double PI = 3.14159265358979323846264338327950288L;

dataset new_dataset(shape kind, int64_t n, weighing weights, uint64_t seed) {
    dataset data = {.n = n, .x = new_points(kind, n, seed), .options = FGT1D_STATS_OPTIONS_INIT};
    if (weights == COUNTED) data.options.weight_kind = FGT1D_WEIGHTS_COUNTS;
    if (weights != UNWEIGHTED) data.weights = new_array(n);
    for (int64_t i = 0; data.weights && i < n; i++) {
        double u = random_unit(&seed);
        data.weights[i] = i % 7 == 6           ? 0
                          : weights == COUNTED ? ceil(4 * u)
                          : weights == WILD    ? exp(1350 * u - (n % 2 ? 641 : 740))
                                               : u * u;
    }
    return data;
}

void free_dataset(dataset *data) {
    free(data->x);
    free(data->y);
    free(data->weights);
}

double *new_targets(const dataset *data, int64_t m, uint64_t seed) {
    double *targets = new_array(m);
    for (int64_t i = 0; i < m; i++) {
        double a = data->x[random_below(&seed, data->n)], b = data->x[random_below(&seed, data->n)],
               u = random_unit(&seed), distance = data->h * pow(1e4, u * u);
        targets[i] = i % 4 == 0   ? a * u + b * (1 - u)
                     : i % 4 == 1 ? a
                                  : a + (i % 4 == 2 ? distance : -distance);
        if (!isfinite(targets[i])) targets[i] = a;
    }
    return targets;
}

static double cell_of(const char *line, int column) {
    for (; line && column > 0; column--) {
        const char *comma = strchr(line, ',');
        line = comma ? comma + 1 : NULL;
    }
    if (!line) return NAN;
    char *end;
    double value = strtod(line, &end);
    return end == line ? NAN : value;
}

bool has_shared_data(void) { return access(SHARED_DATA, R_OK) == 0; }

dataset read_shared(const char *name, int x_column, int y_column) {
    enum { MOST_ROWS = 30000 };
    char line[4096];
    (void)snprintf(line, sizeof line, "%s/%s.csv", SHARED_DATA, name);
    dataset data = {.options = FGT1D_STATS_OPTIONS_INIT};
    FILE *file = fopen(line, "r");
    if (!file) abort();
    data.x = new_array(MOST_ROWS);
    data.y = new_array(MOST_ROWS);
    while (data.n < MOST_ROWS && fgets(line, sizeof line, file)) {
        data.x[data.n] = cell_of(line, x_column);
        data.y[data.n] = cell_of(line, y_column);
        data.n += isfinite(data.x[data.n] + data.y[data.n]) != 0;
    }
    (void)fclose(file);
    return data;
}

fgt1d_bandwidth_info apply_rule(const dataset *data, fgt1d_rule rule) {
    fgt1d_bandwidth_info info = FGT1D_BANDWIDTH_INFO_INIT;
    assert_ok(fgt1d_bandwidth(data->n, data->x, data->weights, rule, &info, &data->options));
    return info;
}

fgt1d_bandwidth_info cross_validate(const dataset *data, int degree) {
    fgt1d_bandwidth_info info = FGT1D_BANDWIDTH_INFO_INIT;
    assert_ok(fgt1d_smooth_bandwidth(data->n, data->x, data->y, data->weights, degree, &info,
                                     &data->options));
    return info;
}

static long double weight_at(const dataset *data, int64_t j, int64_t left_out) {
    long double weight = data->weights ? data->weights[j] : 1;
    if (j != left_out) return weight;
    return data->options.weight_kind == FGT1D_WEIGHTS_COUNTS ? fmaxl(weight - 1, 0) : 0;
}

static long double total_weight(const dataset *data, int64_t left_out) {
    long double total = 0;
    for (int64_t j = 0; j < data->n; j++) total += weight_at(data, j, left_out);
    return total;
}

enum { MOST_IMAGES = 1024 };

/* The distances from the images of a sample to the target, in bandwidths. */
static int distances(const dataset *data, long double sample, long double target, long double *to) {
    long double lower = data->options.lower, upper = data->options.upper,
                period = data->options.period > 0 ? data->options.period : 2 * (upper - lower),
                bases[2] = {target - sample};
    int n_bases = 1, count = 0;
    if (data->options.period > 0) bases[0] = fmodl(target, period) - fmodl(sample, period);
    if (isfinite(lower))
        bases[n_bases++] = (target - lower) + (sample - lower);
    else if (isfinite(upper))
        bases[n_bases++] = (target - upper) + (sample - upper);
    int turns = isfinite(period) ? 3 + (int)(10 * data->h / period) : 0;
    for (int base = 0; base < n_bases; base++)
        for (int k = -turns; k <= turns; k++)
            to[count++] = (bases[base] + (k ? k * period : 0)) / data->h;
    return count;
}

long double true_log_density(const dataset *data, double target, int64_t left_out) {
    if (target < data->options.lower || target > data->options.upper) return -INFINITY;
    long double top = -INFINITY, sum = 0, d[MOST_IMAGES];
    for (int64_t j = 0; j < data->n; j++) {
        long double weight = weight_at(data, j, left_out);
        int count = weight > 0 ? distances(data, data->x[j], target, d) : 0;
        for (int k = 0; k < count; k++) {
            long double exponent = -d[k] * d[k] / 2;
            if (exponent > top) {
                sum *= expl(top - exponent);
                top = exponent;
            }
            if (exponent - top > (data->weights ? -1600 : -60))
                sum += weight * expl(exponent - top);
        }
    }
    return top + logl(sum / total_weight(data, left_out) / (data->h * sqrtl(2 * PI)));
}

static long double integral_to(const dataset *data, long double sample, long double target) {
    long double d[MOST_IMAGES], sum = 0;
    for (int k = distances(data, sample, target, d) - 1; k >= 0; k--)
        sum += d[k] > 12 ? 1 : d[k] < -12 ? 0 : erfcl(-d[k] / sqrtl(2)) / 2;
    return sum;
}

long double true_cdf(const dataset *data, double target) {
    const fgt1d_stats_options *options = &data->options;
    long double start = options->period > 0 ? 0 : options->lower, sum = 0,
                turns = options->period > 0
                            ? (target - fmodl(target, options->period)) / options->period
                            : 0;
    target = fmin(fmax(target, options->lower), options->upper);
    for (int64_t j = 0; j < data->n; j++)
        sum += weight_at(data, j, NO_ROW) *
               (integral_to(data, data->x[j], target) -
                (isfinite(start) ? integral_to(data, data->x[j], start) : 0));
    return roundl(turns) + sum / total_weight(data, NO_ROW);
}

/* The rows at the dominant x, and the others on a scale of their own, since any of those fixes
 * the slope however little it weighs. */
long double true_fit(const dataset *data, double target, int degree, int64_t left_out) {
    long double *logs = calloc((size_t)data->n, sizeof *logs), second = -INFINITY;
    int64_t top = 0;
    for (int64_t j = 0; j < data->n; j++) {
        long double d = ((long double)data->x[j] - target) / data->h,
                    weight = weight_at(data, j, left_out);
        logs[j] = (weight == 1 ? 0 : logl(weight)) - d * d / 2;
        if (logs[j] > logs[top]) top = j;
    }
    long double x0 = data->x[top], tie = 0, y0 = 0, w = 0, x = 0, y = 0, xx = 0, xy = 0;
    for (int64_t j = 0; j < data->n; j++) {
        if (data->x[j] != x0) second = worsel(second, logs[j]);
        long double weight = data->x[j] == x0 ? expl(logs[j] - logs[top]) : 0;
        tie += weight;
        y0 += weight * ((long double)data->y[j] - data->y[top]);
    }
    y0 /= tie;
    for (int64_t j = 0; j < data->n; j++) {
        if (data->x[j] == x0 || !(logs[j] > second - 200)) continue;
        long double weight = expl(logs[j] - second), dx = data->x[j] - x0,
                    dy = ((long double)data->y[j] - data->y[top]) - y0;
        w += weight;
        x += weight * dx;
        y += weight * dy;
        xx += weight * dx * dx;
        xy += weight * dx * dy;
    }
    long double ratio = expl(second - logs[top]), share = ratio / (tie + ratio * w),
                slope = degree == 1 && xx > 0 ? (xy - share * x * y) / (xx - share * x * x) : 0;
    free(logs);
    return data->y[top] + (y0 + share * y + slope * ((target - x0) - share * x));
}
