/* Making a fitted density, and reading back what it holds. */
#include "stats/density/fitted/calls.h"

#include "base/memory.h"
#include "transform/options.h"

fgt1d_status fgt1d_open_density(fgt1d_stats_call *call, const fgt1d_density *density,
                                const char *name, int64_t sums) {
    enum { POINTS_PER_SUM = 64 }; /* tuning: a transform's points cost less than a walk */
    fgt1d_status status = fgt1d_open_stats(call, density ? &density->options : NULL, 0, 0);
    if (!density) return fail_null("density");
    if (!status) status = fgt1d_check_count(name, sums);
    if (!status)
        fgt1d_team_choose_threads(&call->runtime.team, call->options.threads, call->options.pinning,
                                  POINTS_PER_SUM * sums);
    return status;
}

fgt1d_status fgt1d_open_listing(fgt1d_stats_call *call, const fgt1d_density *density,
                                int64_t capacity, const char *name, const double *list,
                                const int64_t *count) {
    fgt1d_status status = fgt1d_open_density(call, density, "", 0);
    if (!status) status = fgt1d_check_count("capacity", capacity);
    if (!status && capacity > 0 && !list) status = fail_null(name);
    return !status && !count ? fail_null("count") : status;
}

fgt1d_status fgt1d_density_create(fgt1d_density **density, int64_t n_samples, const double *samples,
                                  const double *weights, double bandwidth, const double *bandwidths,
                                  const fgt1d_stats_options *options) {
    if (!density) return fail_null("density");
    *density = NULL;
    fgt1d_stats_call call;
    fgt1d_sample sample = {0};
    fgt1d_density *made = NULL;
    fgt1d_status status = fgt1d_open_stats(&call, options, n_samples, 0);
    if (!status)
        status = bandwidths ? fgt1d_check_bandwidths(&call, bandwidths, n_samples)
                            : fgt1d_check_bandwidth(bandwidth);
    if (!status)
        status = fgt1d_sample_create(&sample, &call, "samples",
                                     (fgt1d_rows){n_samples, samples, weights, bandwidths});
    if (!status) status = fgt1d_check_occupied(&sample, "samples", false);
    if (!status) {
        made = fgt1d_allocate_zeros(1, sizeof *made);
        status = made ? fgt1d_fit_density(made, &call, &sample, bandwidth) : fail_memory();
    }
    fgt1d_sample_destroy(&sample);
    status = close_call(&call.runtime, status);
    if (status)
        fgt1d_density_destroy(made);
    else
        *density = made;
    return status;
}

void fgt1d_density_destroy(fgt1d_density *density) {
    if (!density) return;
    fgt1d_free(density->x);
    fgt1d_free(density->bands);
    fgt1d_free(density->cells);
    fgt1d_free(density->coefficients);
    fgt1d_free(density);
}

fgt1d_status fgt1d_density_describe(const fgt1d_density *density, fgt1d_density_info *info) {
    if (!density) return fail_null("density");
    fgt1d_clear_error();
    fgt1d_density_info all = {sizeof all, density->n, density->bytes};
    return fgt1d_write_sized(info, &all, sizeof all);
}

fgt1d_status fgt1d_density_samples(const fgt1d_density *density, double *samples, double *weights,
                                   double *bandwidths) {
    fgt1d_stats_call call;
    fgt1d_status status = fgt1d_open_density(&call, density, "", 0);
    for (int64_t i = 0; !status && i < density->n; i++) {
        if (samples) samples[i] = density->x[i];
        if (weights) weights[i] = density->weights ? density->weights[i] / density->scale : 1;
        if (bandwidths) bandwidths[i] = bandwidth_at(density, i);
    }
    return close_call(&call.runtime, status);
}
