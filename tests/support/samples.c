#include "samples.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

const char *const shape_names[NAMED_SHAPES] = {
    "uniform",    "chebyshev",  "normal",  "lognormal", "cauchy",     "ties",
    "clusters",   "timestamps", "outlier", "grid",      "descending", "constant",
    "all_scales", "bursts",     "rounded", "clumps",    "far_scales"};

/* SplitMix64. */
double random_unit(uint64_t *seed) {
    uint64_t z = *seed += 0x9e3779b97f4a7c15u;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9u;
    z = (z ^ z >> 27) * 0x94d049bb133111ebu;
    return ((double)((z ^ z >> 31) >> 12) + 0.5) * 0x1p-52;
}

int64_t random_below(uint64_t *seed, int64_t bound) {
    return (int64_t)(random_unit(seed) * (double)bound);
}

static double random_normal(uint64_t *seed) {
    double radius = sqrt(-2 * log(random_unit(seed)));
    return radius * cos(2 * M_PI * random_unit(seed));
}

static double any_double(uint64_t *seed) {
    double sign = random_unit(seed) < 0.5 ? -1 : 1, choice = random_unit(seed);
    if (choice < 0.02) return sign * DBL_MAX;
    if (choice < 0.04) return sign * 0.0;
    double fraction = random_unit(seed);
    return sign * ldexp(fraction, (int)random_below(seed, 2098) - 1074);
}

/* A burst's number seeds its start, so sources and targets have the same bursts. */
static double time_in_burst(double unit, uint64_t *seed) {
    uint64_t burst = (uint64_t)(1000 * unit * unit);
    return 1.7e9 + 3e7 * random_unit(&burst) - 60 * log(random_unit(seed));
}

static double draw(shape kind, int64_t i, int64_t n, uint64_t *seed) {
    double unit = random_unit(seed), rank = (double)i / (double)n;
    switch (kind) {
    case CHEBYSHEV:
        return (1 + cos(M_PI * ((double)i + 0.5) / (double)n)) / 2;
    case NORMAL:
        return random_normal(seed);
    case LOGNORMAL:
        return exp(random_normal(seed));
    case CAUCHY:
        return tan(M_PI * (unit - 0.5));
    case TIES:
        return floor(unit * 1000) / 1000;
    case CLUSTERS:
        return 1e6 * (floor(unit * 8) - 3) + random_unit(seed);
    case TIMESTAMPS:
        return 1.7e18 + unit * 1e7;
    case OUTLIER:
        return i == n / 3 ? 1e300 : unit;
    case GRID:
        return rank;
    case DESCENDING:
        return floor((1 - rank) * 5000) / 5000;
    case CONSTANT:
        return 2e9;
    case ALL_SCALES:
        return any_double(seed);
    case BURSTS:
        return time_in_burst(unit, seed);
    case ROUNDED:
        return round(100 * random_normal(seed)) / 100;
    case CLUMPS:
        return -log(unit) * (i % 30 ? 0.1 : 1000);
    case FAR_SCALES:
        return i < n - 85 ? unit * (double)n : 1e6 * pow(3000, (double)(n - 1 - i));
    default:
        return unit;
    }
}

double shape_extent(shape kind) { return kind == TIMESTAMPS ? 1e7 : kind == BURSTS ? 3e7 : 1; }

double *new_array(int64_t n) {
    double *array = calloc(n > 0 ? (size_t)n : 1, sizeof *array);
    if (!array) abort();
    return array;
}

double *new_points(shape kind, int64_t n, uint64_t seed) {
    double *x = new_array(n);
    for (int64_t i = 0; i < n; i++) x[i] = draw(kind, i, n, &seed);
    for (int64_t i = 1; kind == CLUMPS && i < n; i++) x[i] += x[i - 1]; /* it drew the gaps */
    return x;
}

double *new_strengths(int64_t n, double lowest, uint64_t seed) {
    double *strengths = new_array(n);
    seed = ~seed;
    for (int64_t i = 0; i < n; i++) strengths[i] = lowest + (1 - lowest) * random_unit(&seed);
    return strengths;
}
