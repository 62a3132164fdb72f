#include "points.h"

#include "input/message.h"
#include "input/table.h"

#include <math.h>
#include <stdlib.h>

/* The spread needs two digits at most, so it comes from a sample of this size. */
enum { SPREAD_SAMPLE = 8192 };

/* A 64-bit linear congruential generator, of which only the good upper bits are used. */
static double next_uniform(uint64_t *state) {
    *state = *state * UINT64_C(6364136223846793005) + 1;
    return (double)(*state >> 11) * 0x1p-53;
}

bool generate_points(points *data, size_t count) {
    *data = (points){count, malloc(count * sizeof(double)), malloc(count * sizeof(double))};
    if (!data->positions || !data->strengths) return FAIL("out of memory");
    uint64_t state = UINT64_C(0x123456789abcdef);
    for (size_t j = 0; j < count; j++) {
        data->positions[j] = next_uniform(&state);
        data->strengths[j] = next_uniform(&state);
    }
    return true;
}

bool read_points(points *data, const char *path, const char *column) {
    input_request request = {.path = path,
                             .flag_prefix = "fgt1d transform --",
                             .skip_missing = true,
                             .n_columns = 1,
                             .columns = {column}};
    table loaded;
    bool ok = table_load(&loaded, &request);
    *data = (points){loaded.columns[0].count, loaded.columns[0].values, NULL};
    if (!ok) return false;
    data->strengths = malloc(data->count * sizeof(double));
    if (!data->strengths) return FAIL("out of memory");
    for (size_t j = 0; j < data->count; j++) data->strengths[j] = 1;
    return true;
}

static int compare_doubles(const void *left, const void *right) {
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

double rule_of_thumb_bandwidth(const points *data) {
    double sample[SPREAD_SAMPLE];
    size_t n = data->count < SPREAD_SAMPLE ? data->count : SPREAD_SAMPLE;
    if (n < 2) return 1;
    for (size_t i = 0; i < n; i++) sample[i] = data->positions[(uint64_t)i * data->count / n];
    qsort(sample, n, sizeof *sample, compare_doubles);

    /* Measured from the median, constant data has a deviation of exactly zero. */
    double median = sample[n / 2], mean = 0, squares = 0;
    for (size_t i = 0; i < n; i++) mean += (sample[i] - median) / (double)n;
    for (size_t i = 0; i < n; i++) squares += pow(sample[i] - median - mean, 2);
    double spread = sqrt(squares / (double)(n - 1));
    double quartile_spread = (sample[3 * n / 4] - sample[n / 4]) / 1.34;
    if (quartile_spread > 0) spread = fmin(spread, quartile_spread);
    if (!(spread > 0)) return 1;
    return fmin(fmax(0.9 * spread * pow((double)data->count, -0.2), 1e-150), 1e150);
}
