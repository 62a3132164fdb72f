/* Checked samples and weights. */
#ifndef FGT1D_STATS_SAMPLE_H
#define FGT1D_STATS_SAMPLE_H

#include "sort/order.h"
#include "stats/call.h"

/* Points with weights, and for a regression responses. NULL weights are all 1. */
typedef struct fgt1d_rows {
    int64_t n;
    const double *x, *weights, *y;
} fgt1d_rows;

static inline double weight_of(fgt1d_rows rows, int64_t i) {
    return rows.weights ? rows.weights[i] : 1;
}

static inline double total_weight(fgt1d_rows rows) {
    if (!rows.weights) return (double)rows.n;
    double total = 0;
    for (int64_t i = 0; i < rows.n; i++) total += rows.weights[i];
    return total;
}

static inline fgt1d_rows slice_of(fgt1d_rows rows, int64_t begin, int64_t end) {
    return (fgt1d_rows){end - begin, rows.x + begin, rows.weights ? rows.weights + begin : NULL,
                        rows.y ? rows.y + begin : NULL};
}

typedef struct fgt1d_sample {
    fgt1d_rows given;   /* all the caller's rows, folded on a circle, with weights in our scale */
    fgt1d_rows rows;    /* those of positive weight */
    fgt1d_survey x;     /* of those */
    double total;       /* weight */
    double heaviest;    /* the largest weight, */
    double others;      /* and the sum of all but that one, free of cancellation */
    double scale;       /* the power of two that the caller's weights were multiplied by */
    double observation; /* the most weight that leaving one out removes */
    double *owned[5];
} fgt1d_sample;

/* Takes no rows too, or only weights of 0. The name is that of x. y is taken as it is.
 * The sample must be destroyed whether or not this succeeds. */
fgt1d_status fgt1d_sample_create(fgt1d_sample *sample, const fgt1d_stats_call *call,
                                 const char *name, fgt1d_rows given);
void fgt1d_sample_destroy(fgt1d_sample *sample);

/* Refuses a sample with no weight, or with leave_one_out, none beside one observation. */
fgt1d_status fgt1d_check_occupied(const fgt1d_sample *sample, const char *name, bool leave_one_out);

/* Refuses a sample of n effective ones that no bandwidth can be chosen from. */
fgt1d_status fgt1d_check_varied(const fgt1d_sample *sample, const char *name, double n);

/* n, as the kind of weight defines it. */
double fgt1d_effective_samples(const fgt1d_sample *sample, const fgt1d_stats_call *call);

/* What leaving out a row of this weight removes, and what is then left in all. */
static inline double weight_removed(const fgt1d_sample *sample, double weight) {
    return weight < sample->observation ? weight : sample->observation;
}

static inline double weight_left(const fgt1d_sample *sample, double weight) {
    double removed = weight_removed(sample, weight);
    return weight == sample->heaviest ? sample->others + (weight - removed)
                                      : sample->total - removed;
}

/* Rows in ascending order of x. */
typedef struct fgt1d_sorted_rows {
    fgt1d_rows rows;
    fgt1d_order order;
    double *owned[2], *draws;
} fgt1d_sorted_rows;

/* For at least one row. The survey of their x may be NULL. The result may refer to them, and must
 * be destroyed even on failure. */
fgt1d_status fgt1d_sort_rows(fgt1d_sorted_rows *sorted, const fgt1d_runtime *runtime,
                             fgt1d_rows rows, const fgt1d_survey *survey);

/* The same for so many rows drawn from these, or all if there are no more. They have weights, and
 * no responses. */
fgt1d_status fgt1d_sort_draws(fgt1d_sorted_rows *sorted, const fgt1d_runtime *runtime,
                              fgt1d_rows rows, int64_t count);
void fgt1d_sorted_rows_destroy(fgt1d_sorted_rows *sorted);

#endif
