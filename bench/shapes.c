#include "shapes.h"

#include "base/numbers.h"
#include "samples.h"

#include <math.h>
#include <stdlib.h>

const char *const order_names[ORDERS] = {"drawn",    "ascending", "descending",
                                         "shuffled", "nearly",    "runs"};

static int ascending(const void *a, const void *b) {
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static void swap(double *a, double *b) {
    double kept = *a;
    *a = *b;
    *b = kept;
}

void put_in_order(double *x, int64_t n, point_order order) {
    uint64_t seed = 1;
    int runs = order == ASCENDING_RUNS ? 8 : order == AS_DRAWN || order == SHUFFLED ? 0 : 1;
    for (int run = 0; run < runs; run++) {
        int64_t begin = part_start(n, run, runs), end = part_start(n, run + 1, runs);
        qsort(x + begin, (size_t)(end - begin), sizeof *x, ascending);
    }
    for (int64_t i = 0; order == DESCENDING_ORDER && i < n / 2; i++) swap(&x[i], &x[n - 1 - i]);
    for (int64_t i = 1; order == SHUFFLED && i < n; i++)
        swap(&x[i], &x[random_below(&seed, i + 1)]);
    for (int64_t i = 0; order == NEARLY_ASCENDING && i < n; i += 200)
        swap(&x[i], &x[random_below(&seed, n)]);
}

typedef enum { EVEN, BELL, HEAVY_TAIL, SKEWED, CLUMPED, TIED, DECADES, FAMILIES } family;

typedef struct {
    family kind;
    double share, offset, length;
    double clumps, clump_width;
    uint64_t seed;
} component;

static double log_uniform(uint64_t *seed, double lowest, double highest) {
    return lowest * pow(highest / lowest, random_unit(seed));
}

static component choose_component(uint64_t *mixture, int64_t n) {
    component made = {.kind = (family)random_below(mixture, FAMILIES)};
    made.share = log_uniform(mixture, 0.01, 1);
    made.length = (double)n / log_uniform(mixture, 1e-3, 1e4);
    made.offset = random_unit(mixture) < 0.5 ? 0 : made.length * log_uniform(mixture, 0.1, 1e4);
    made.clumps = floor(log_uniform(mixture, 2, (double)n / 4 + 2));
    made.clump_width = log_uniform(mixture, 0.01, 1000);
    made.seed = (uint64_t)random_below(mixture, INT64_C(1) << 50);
    return made;
}

static double draw_point(const component *from, uint64_t *seed) {
    double unit = random_unit(seed);
    uint64_t clump = mix_bits(from->seed + (uint64_t)(unit * from->clumps));
    switch (from->kind) {
    case BELL:
        return from->length * (unit + random_unit(seed) + random_unit(seed));
    case HEAVY_TAIL:
        return from->length * tan(M_PI * (unit - 0.5));
    case SKEWED:
        return from->length * pow(unit, 4);
    case CLUMPED:
        return 100 * from->length * random_unit(&clump) + from->clump_width * random_unit(seed);
    case TIED:
        return from->length * random_unit(&clump);
    case DECADES:
        return from->length * pow(10, 12 * unit - 6);
    default:
        return from->length * unit;
    }
}

void draw_mixture(double *x, int64_t n, uint64_t mixture, uint64_t seed) {
    component parts[3] = {0};
    int count = 1 + (int)random_below(&mixture, 3);
    double total = 0;
    for (int c = 0; c < count; c++) {
        parts[c] = choose_component(&mixture, n);
        total += parts[c].share;
    }
    for (int64_t i = 0; i < n; i++) {
        int c = 0;
        for (double left = total * random_unit(&seed); c + 1 < count && left > parts[c].share; c++)
            left -= parts[c].share;
        x[i] = parts[c].offset + draw_point(&parts[c], &seed);
    }
}
