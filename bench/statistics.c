#include "statistics.h"

void prepare_statistic(const spec *wanted, problem *p) {
    for (int64_t j = 0; j < p->n_sources; j++) p->strengths[j] += 1 + sin(6 * p->sources[j]);
    for (int64_t i = 0; i < wanted->n_targets; i++) p->targets[i] *= wanted->stretch;
}

fgt1d_status run_statistic(const library *fgt1d, const spec *wanted, const problem *p) {
    fgt1d_stats_options options = FGT1D_STATS_OPTIONS_INIT;
    fgt1d_bandwidth_info info = FGT1D_BANDWIDTH_INFO_INIT;
    options.size = SIZE_THROUGH(options, threads);
    info.size = SIZE_THROUGH(info, bandwidth);
    options.tolerance = p->options.tolerance;
    options.threads = p->options.threads;
    double h = sqrt(2 * p->delta);
    switch (wanted->kind) {
    case KDE:
        return fgt1d->kde(p->n_sources, p->sources, wanted->weighted ? p->strengths : NULL,
                          p->n_targets, p->targets, h, wanted->quantity, p->values, &options);
    case RULE:
        return fgt1d->bandwidth(p->n_sources, p->sources, NULL, wanted->rule, &info, &options);
    case SMOOTH:
        return fgt1d->smooth(p->n_sources, p->sources, p->strengths, NULL, p->n_targets, p->targets,
                             h, wanted->degree, p->values, &options);
    default:
        return fgt1d->smooth_bandwidth(p->n_sources, p->sources, p->strengths, NULL, wanted->degree,
                                       &info, &options);
    }
}
