#include "histogram.h"

#include "base/sampling.h"
#include "input/message.h"

#include <stdlib.h>

/* A bin's number is a distance's 11 bits of exponent, and the first bits of its fraction. */
enum { FRACTION_BITS = 6, BINS_A_SIDE = 1 << (11 + FRACTION_BITS), CENTRE_SAMPLES = 255 };

struct histogram {
    double centre;
    histogram_bin bins[2 * BINS_A_SIDE]; /* the pages of empty ones are never written */
};

static double rough_median(int64_t count, const double *x, const double *weights) {
    double sorted[CENTRE_SAMPLES];
    int64_t size = min_count(count, CENTRE_SAMPLES), kept = 0;
    for (int64_t i = 0; i < size; i++) {
        int64_t j = sampled_index(count, size, i);
        while (weights && weights[j] == 0 && j < part_start(count, i + 1, size) - 1) j++;
        if (weights && weights[j] == 0) continue;
        int64_t place = first_above(sorted, 0, kept, x[j]);
        memmove(sorted + place + 1, sorted + place, (size_t)(kept++ - place) * sizeof *sorted);
        sorted[place] = x[j];
    }
    return kept > 0 ? sorted[kept / 2] : 0;
}

histogram *create_histogram(size_t count, const double *x, const double *weights) {
    histogram *samples = calloc(1, sizeof *samples);
    if (samples)
        samples->centre = rough_median((int64_t)count, x, weights);
    else
        print_message("out of memory for the plot");
    return samples;
}

static void include(histogram_bin *sum, histogram_bin part) {
    sum->extent = sum->count > 0 ? hull_of(sum->extent, part.extent) : part.extent;
    sum->weight += part.weight;
    sum->count += part.count;
}

void add_to_histogram(histogram *samples, double x, double weight) {
    int number = (int)(bits_of(fabs(x - samples->centre)) >> (52 - FRACTION_BITS));
    int index = x < samples->centre ? BINS_A_SIDE - 1 - number : BINS_A_SIDE + number;
    include(&samples->bins[index], (histogram_bin){weight, 1, {x, x}});
}

const histogram_bin *next_bin(const histogram *samples, const histogram_bin *previous) {
    const histogram_bin *end = samples->bins + sizeof samples->bins / sizeof *samples->bins;
    for (const histogram_bin *bin = previous ? previous + 1 : samples->bins; bin < end; bin++)
        if (bin->count > 0) return bin;
    return NULL;
}

histogram_bin sum_of_bins(const histogram *samples, interval range) {
    histogram_bin sum = {.extent = NO_INTERVAL};
    for (const histogram_bin *bin = NULL; (bin = next_bin(samples, bin));)
        if (bin->extent.high >= range.low && bin->extent.low <= range.high) include(&sum, *bin);
    return sum;
}
