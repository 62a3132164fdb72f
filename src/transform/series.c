/* The method for short periods. Its summary is the sources' Fourier coefficients. */
#include "transform/method.h"

static fgt1d_status summarize(fgt1d_application *application) {
    const fgt1d_plan *plan = application->plan;
    fgt1d_series series = fgt1d_series_of(&plan->options, plan->delta);
    fgt1d_series_analyse(&series, application->runtime, plan->sources, application->group.strengths,
                         application->summaries);
    return FGT1D_OK;
}

static void finish(fgt1d_application *application) {
    const fgt1d_plan *plan = application->plan;
    fgt1d_series series = fgt1d_series_of(&plan->options, plan->delta);
    fgt1d_series_synthesize(&series, application->runtime, application->summaries, plan->targets,
                            application->group.values);
}

static fgt1d_factor factor(const fgt1d_plan *plan) {
    return fgt1d_series_of(&plan->options, plan->delta).scale;
}

/* It takes the place of whichever method was asked for. */
static void describe(const fgt1d_plan *plan, fgt1d_plan_info *info) {
    if (plan->options.method) info->method = plan->options.method;
}

const fgt1d_method_steps fgt1d_series_steps = {.method = FGT1D_METHOD_BINNED,
                                               .summary = SUMMARY_HARMONICS,
                                               .factor = factor,
                                               .describe = describe,
                                               .summarize = summarize,
                                               .finish = finish};
