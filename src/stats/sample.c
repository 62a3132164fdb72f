#include "stats/sample.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "periodic/periodic.h"
#include "runtime/sums.h"

#include <float.h>

enum { FOLDED, SCALED, KEPT_X, KEPT_WEIGHTS, KEPT_Y, OWNED };

static fgt1d_status fail_at(const char *argument, int64_t index, const char *complaint) {
    fgt1d_record_error(FGT1D_ERROR_DATA, argument, index, complaint);
    return FGT1D_ERROR_DATA;
}

/* Scales them where their sum could overflow, or their products vanish. */
static fgt1d_status take_weights(fgt1d_sample *sample, const fgt1d_stats_call *call,
                                 bool *has_zeros) {
    fgt1d_rows *rows = &sample->given;
    fgt1d_survey survey;
    fgt1d_status status = fgt1d_check_array(call, "weights", rows->weights, rows->n, &survey);
    if (status) return status;
    for (int64_t i = 0; survey.lowest < 0 && i < rows->n; i++)
        if (rows->weights[i] < 0)
            return fail_at("weights", i,
                           "is negative: for weights of either sign, use the transform");
    /* Their sum stays 2^8 below overflow. The least weight, 2^-1074, is lifted to 2^-174. */
    int room = 1016 - bit_length((uint64_t)rows->n);
    sample->scale = survey.highest > ldexp(1, room) ? ldexp(1, room - 1024)
                    : survey.highest < 0x1p-100     ? 0x1p900
                                                    : 1;
    sample->heaviest = survey.highest * sample->scale;
    *has_zeros = survey.lowest * sample->scale == 0;
    if (sample->scale == 1) return FGT1D_OK;
    double *scaled = sample->owned[SCALED] = fgt1d_allocate(rows->n, sizeof *scaled);
    if (!scaled) return fail_memory();
    for (int64_t i = 0; i < rows->n; i++) scaled[i] = rows->weights[i] * sample->scale;
    rows->weights = scaled;
    return FGT1D_OK;
}

static fgt1d_status keep_weighted(fgt1d_sample *sample, const double **column, int slot) {
    if (!*column) return FGT1D_OK;
    double *kept = sample->owned[slot] = fgt1d_allocate(sample->given.n, sizeof *kept);
    if (!kept) return fail_memory();
    int64_t count = 0;
    for (int64_t i = 0; i < sample->given.n; i++) {
        kept[count] = (*column)[i];
        count += sample->given.weights[i] > 0;
    }
    *column = kept;
    sample->rows.n = count;
    return FGT1D_OK;
}

/* Sums the lighter weights, and counts the heaviest. */
static fgt1d_sums sum_weights(const void *context, int64_t begin, int64_t end) {
    const fgt1d_sample *sample = context;
    double sum = 0, lost = 0, count = 0;
    for (int64_t i = begin; i < end; i++) {
        double weight = sample->rows.weights[i];
        add_exactly(&sum, &lost, weight < sample->heaviest ? weight : 0);
        count += weight == sample->heaviest;
    }
    return (fgt1d_sums){sum + lost, count};
}

static fgt1d_status check_bounds(const fgt1d_sample *sample, const fgt1d_stats_options *options,
                                 const char *name) {
    if (sample->x.lowest >= options->lower && sample->x.highest <= options->upper) return FGT1D_OK;
    for (int64_t i = 0; i < sample->given.n; i++) {
        double x = sample->given.x[i];
        if (weight_of(sample->given, i) > 0 && (x < options->lower || x > options->upper))
            return fail_at(name, i,
                           x < options->lower ? "is below the lower bound"
                                              : "is above the upper bound");
    }
    return FGT1D_OK;
}

fgt1d_status fgt1d_sample_create(fgt1d_sample *sample, const fgt1d_stats_call *call,
                                 const char *name, fgt1d_rows given) {
    *sample = (fgt1d_sample){.given = given, .heaviest = 1, .scale = 1};
    bool has_zeros = false, circular = call->options.period > 0;
    fgt1d_status status = fgt1d_check_array(call, name, given.x, given.n, &sample->x);
    if (!status && given.weights) status = take_weights(sample, call, &has_zeros);
    if (status || given.n == 0) return status;
    if (circular) {
        sample->given.x = sample->owned[FOLDED] = fgt1d_allocate(given.n, sizeof(double));
        if (!sample->given.x) return fail_memory();
        fgt1d_fold(&call->runtime, (fgt1d_points){given.n, given.x}, call->options.period,
                   sample->owned[FOLDED]);
    }
    fgt1d_rows *rows = &sample->rows;
    *rows = sample->given;
    const double **columns[] = {&rows->x, &rows->weights, &rows->y};
    for (int k = 0; has_zeros && !status && k < 3; k++)
        status = keep_weighted(sample, columns[k], KEPT_X + k);
    if (status) return status;
    if (has_zeros || circular) sample->x = fgt1d_survey_array(&call->runtime, rows->x, rows->n);

    fgt1d_sums sums = {0, (double)rows->n};
    if (rows->weights) sums = fgt1d_sum_ranges(&call->runtime, rows->n, sum_weights, sample);
    sample->total = sums.first + sums.second * sample->heaviest;
    sample->others = sums.first + (sums.second - 1) * sample->heaviest;
    sample->observation =
        call->options.weight_kind == FGT1D_WEIGHTS_COUNTS ? sample->scale : INFINITY;
    return check_bounds(sample, &call->options, name);
}

void fgt1d_sample_destroy(fgt1d_sample *sample) {
    for (int i = 0; i < OWNED; i++) fgt1d_free(sample->owned[i]);
}

fgt1d_status fgt1d_check_occupied(const fgt1d_sample *sample, const char *name,
                                  bool leave_one_out) {
    if (sample->given.n == 0) return fail(FGT1D_ERROR_DATA, name, "must not be empty");
    if (sample->rows.n == 0) return fail(FGT1D_ERROR_DATA, "weights", "are all zero");
    if (leave_one_out && weight_left(sample, sample->heaviest) == 0)
        return fail(FGT1D_ERROR_DATA, sample->given.n == 1 ? name : "weights",
                    "must give more than one effective sample, for one to be left out");
    return FGT1D_OK;
}

fgt1d_status fgt1d_check_varied(const fgt1d_sample *sample, const char *name, double n) {
    if (sample->given.n == 1)
        return fail(FGT1D_ERROR_DATA, name,
                    "must hold more than one value for a bandwidth to be chosen");
    /* The margin is far above the rounding of n, and keeps 1 - 1 / n accurate. */
    if (sample->rows.n == 1 || n < 1 + 1e-9)
        return fail(FGT1D_ERROR_DATA, "weights",
                    "leave at most one effective sample, so no bandwidth can be chosen");
    /* Within a few roundings, as 0.3 and 0.1 + 0.2 are. */
    if (sample->x.highest - sample->x.lowest <= 2 * DBL_EPSILON * fabs(sample->x.lowest))
        return fail(FGT1D_ERROR_DATA, name,
                    "must not be constant: all values are equal, so no bandwidth can be chosen");
    return FGT1D_OK;
}

static fgt1d_sums sum_squared_fractions(const void *context, int64_t begin, int64_t end) {
    const fgt1d_sample *sample = context;
    double sum = 0;
    for (int64_t i = begin; i < end; i++) {
        double fraction = sample->rows.weights[i] / sample->total;
        sum += fraction * fraction;
    }
    return (fgt1d_sums){sum, 0};
}

double fgt1d_effective_samples(const fgt1d_sample *sample, const fgt1d_stats_call *call) {
    if (!sample->rows.weights || call->options.weight_kind == FGT1D_WEIGHTS_COUNTS)
        return sample->total / sample->scale;
    return 1 /
           fgt1d_sum_ranges(&call->runtime, sample->rows.n, sum_squared_fractions, sample).first;
}
