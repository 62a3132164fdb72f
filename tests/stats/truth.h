/* Seeded data, and its statistics by direct sums in long double. */
#ifndef FGT1D_TESTS_STATS_TRUTH_H
#define FGT1D_TESTS_STATS_TRUTH_H

#include "check.h"
#include "samples.h"

#include <fgt1d/stats.h>

#include <stdbool.h>

typedef enum { UNWEIGHTED, UNEVEN, COUNTED, WILD, WEIGHINGS } weighing;

typedef struct {
    int64_t n;
    double *x, *y, *weights;
    double h;
    fgt1d_stats_options options;
} dataset;

/* Some weights are zero. Wild ones span 586 decades, down to the subnormals or up to the largest
 * double. */
dataset new_dataset(shape kind, int64_t n, weighing weights, uint64_t seed);
void free_dataset(dataset *data);

/* Near samples, between them, and up to 1e4 bandwidths beyond. */
double *new_targets(const dataset *data, int64_t m, uint64_t seed);

/* Two columns, from 0, of a data set beside the checkout, without the rows that lack either. A test
 * skips unless has_shared_data. */
bool has_shared_data(void);
dataset read_shared(const char *name, int x_column, int y_column);

/* These two must succeed. */
fgt1d_bandwidth_info apply_rule(const dataset *data, fgt1d_rule rule);
fgt1d_bandwidth_info cross_validate(const dataset *data, int degree);

enum { NO_ROW = -1 };

long double true_log_density(const dataset *data, double target, int64_t left_out);
long double true_cdf(const dataset *data, double target);
long double true_fit(const dataset *data, double target, int degree, int64_t left_out);

#define assert_near(value, truth, allowed)                                                         \
    do {                                                                                           \
        long double value_ = (value), truth_ = (truth), allowed_ = (allowed);                      \
        if (!(value_ == truth_ || (isfinite(truth_) && fabsl(value_ - truth_) <= allowed_)))       \
            fail_msg("%.17Lg is not within %.3Lg of %.17Lg", value_, allowed_, truth_);            \
    } while (0)

#endif
