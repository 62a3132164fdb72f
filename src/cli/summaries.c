#include "summaries.h"

#include "progress.h"

#include <stdlib.h>

static bool allocate_summary(job *run, size_t count) {
    /* An empty column still needs an address. */
    bool ok = allocate_series(&run->summary[0], count + 1) &&
              allocate_series(&run->summary[1], count + 1);
    run->summary[0].count = run->summary[1].count = count;
    return ok;
}

/* Makes the second column a function of the first. */
static bool evaluate_summary(job *run, fgt1d_density_function function) {
    return succeeded(fgt1d_density_evaluate(run->density, function, count_of(run->summary),
                                            run->summary[0].values, run->summary[1].values));
}

static bool find_quantiles(job *run) {
    size_t count;
    return parse_probabilities(run->given.quantiles, NULL, &count) &&
           allocate_summary(run, count) &&
           parse_probabilities(run->given.quantiles, run->summary[0].values, &count) &&
           evaluate_summary(run, FGT1D_DENSITY_PPF);
}

/* Modes, or the two ends of each interval. */
static bool find_list(job *run, int width) {
    series found = {0};
    /* Room for a result a sample is nearly always enough, and costs only the pages written. */
    int64_t count = count_of(run->samples.columns) + 2, room;
    bool ok;
    do {
        free(found.values);
        room = count;
        ok = allocate_series(&found, (size_t)(width * room)) &&
             succeeded(width == 1 ? fgt1d_density_modes(run->density, room, found.values, &count)
                                  : fgt1d_density_hdi(run->density, run->given.hdi_mass, room,
                                                      found.values, &count));
    } while (ok && count > room);
    ok = ok && allocate_summary(run, (size_t)count);
    for (int64_t i = 0; ok && i < width * count; i++)
        run->summary[i % width].values[i / width] = found.values[i];
    free(found.values);
    return ok;
}

static bool find_modes(job *run) {
    if (!find_list(run, 1)) return false;
    if (run->summary->count == 0) print_message("the density is constant, and has no mode");
    return evaluate_summary(run, FGT1D_DENSITY_PDF);
}

bool fit_and_summarize(job *run) {
    const series *x = &run->samples.columns[0];
    summary_kind kind = run->given.summary;
    if (!needs_fitted_density(&run->given)) return true;
    progress_phase("computing");
    if (!succeeded(fgt1d_density_create(&run->density, count_of(x), x->values, weights_of(run),
                                        run->bandwidth, run->widths.values, &run->given.stats)))
        return false;
    return kind == SUMMARY_QUANTILES ? find_quantiles(run)
           : kind == SUMMARY_MODES   ? find_modes(run)
                                     : kind == SUMMARY_NONE || find_list(run, 2);
}
