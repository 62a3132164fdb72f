#include "outliers.h"

#include "base/sampling.h"
#include "digits.h"
#include "plot/bulk.h"

#include <stdio.h>
#include <stdlib.h>

enum { PROBES = 512 }; /* they tell a share of the rows to about 2% */

typedef struct {
    int64_t count;
    double x[PROBES], y[PROBES];
    interval bulk; /* of y, and a tenth more at each end, since a local line may overshoot */
} probes;

static bool draw_probes(const job *run, probes *rows) {
    const series *x = &run->samples.columns[0], *y = &run->samples.columns[1];
    const double *weights = weights_of(run);
    histogram *responses = create_histogram(y->count, y->values, weights);
    if (!responses) return false;
    int64_t size = min_count(count_of(y), PROBES);
    for (int64_t i = 0; i < size; i++) {
        int64_t j = sampled_index(count_of(y), size, i);
        if (weights && weights[j] == 0) continue;
        rows->x[rows->count] = x->values[j];
        rows->y[rows->count++] = y->values[j];
        add_to_histogram(responses, y->values[j], weights ? weights[j] : 1);
    }
    rows->bulk = WHOLE_LINE;
    /* Where most responses are tied, as in rainfall, the others are the signal. */
    if (length_of(central_interval(responses, 0.25)) > 0) {
        interval bulk = find_bulk(responses, 0);
        rows->bulk = widened(bulk, (bulk.high - bulk.low) / 10);
    }
    free(responses);
    return true;
}

/* NaN if every response is in the bulk. */
static double farthest_response(const job *run, interval bulk) {
    const series *y = &run->samples.columns[1];
    const double *weights = weights_of(run);
    double farthest = NAN, most = 0;
    for (size_t j = 0; j < y->count; j++) {
        double value = y->values[j],
               beyond = value < bulk.low ? bulk.low - value : value - bulk.high;
        if (beyond <= most || (weights && weights[j] == 0)) continue;
        most = beyond;
        farthest = value;
    }
    return farthest;
}

bool check_responses(job *run) {
    const series *x = &run->samples.columns[0], *y = &run->samples.columns[1];
    probes rows = {0};
    if (!draw_probes(run, &rows)) return false;
    double farthest = farthest_response(run, rows.bulk), fit[PROBES];
    if (isnan(farthest)) return true;
    if (!succeeded(fgt1d_smooth(count_of(x), x->values, y->values, weights_of(run), rows.count,
                                rows.x, run->bandwidth, run->given.degree, fit, &run->given.stats)))
        return false;
    int64_t pulled = 0;
    for (int64_t i = 0; i < rows.count; i++)
        pulled += contains(rows.bulk, rows.y[i]) && !contains(rows.bulk, fit[i]);
    /* A true peak pulls only the rows on its flanks. */
    if (4 * pulled < rows.count) return true;

    char value[DIGITS_SIZE];
    spell_shortest(value, farthest);
    print_message("warning: outliers in y, such as %s, pull the fit away from the other samples; "
                  "to leave that value out, give --missing %s --skip-missing",
                  value, value);
    snprintf(run->diagnosis.remark, sizeof run->diagnosis.remark,
             "Outliers pull the fit away from the other samples");
    return true;
}
