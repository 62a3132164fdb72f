/* The public calls that report on a plan, the build and the machine. */
#include "runtime/call.h"
#include "runtime/placement.h"
#include "runtime/quota.h"
#include "transform/method.h"
#include "transform/options.h"

static int64_t copy_bytes(const fgt1d_plan *plan) {
    return ((plan->copy ? count_points(plan) : 0) + (plan->delta_copy ? plan->sources.n : 0)) *
           (int64_t)sizeof(double);
}

fgt1d_status fgt1d_plan_describe(const fgt1d_plan *plan, fgt1d_plan_info *info) {
    if (!plan) return fail_null("plan");
    fgt1d_runtime runtime;
    open_call(&runtime);
    fgt1d_plan_info found = {
        .n_sources = plan->sources.n,
        .n_targets = plan->targets.n,
        .delta = plan->has_widths ? 0 : plan->delta,
        .tolerance = plan->options.tolerance,
        .method = plan->steps->method,
        .schedule = plan->options.schedule,
        .modes = plan->steps->summary == SUMMARY_STATES && plan->approximation.tables
                     ? plan->approximation.tables->soe->modes
                     : 0,
        .threads = fgt1d_team_size(plan->options.threads, fgt1d_plan_work(plan)),
        .isa = plan->isa->name,
        .bytes = (int64_t)sizeof *plan + plan->own_bytes + copy_bytes(plan) +
                 fgt1d_workspace_bytes(plan->workspace),
    };
    if (plan->steps->describe) plan->steps->describe(plan, &found);
    return close_call(&runtime, fgt1d_write_sized(info, &found, sizeof found));
}

fgt1d_status fgt1d_system_describe(fgt1d_system_info *info) {
    fgt1d_runtime runtime;
    open_call(&runtime);
    const fgt1d_isa *isa;
    fgt1d_status status = fgt1d_read_isa(&isa);
    if (status) return close_call(&runtime, status);
    fgt1d_system_info found = {.isa = isa->name,
                               .built_isas = FGT1D_BUILT_ISAS,
                               .threads = fgt1d_team_size(0, FGT1D_MAX_COUNT),
                               .cpu_quota = fgt1d_cpu_quota()};
    fgt1d_describe_hardware(&found);
    return close_call(&runtime, fgt1d_write_sized(info, &found, sizeof found));
}

const char *fgt1d_version(void) { return FGT1D_VERSION_STRING; }
