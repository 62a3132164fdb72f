/* The public calls that report on a plan, the build and the machine. */
#include "runtime/call.h"
#include "runtime/placement.h"
#include "runtime/quota.h"
#include "transform/binning.h"
#include "transform/method.h"
#include "transform/options.h"
#include "transform/widths.h"

static fgt1d_method method_of(const fgt1d_plan *plan) {
    if (plan->steps == &fgt1d_direct_steps) return FGT1D_METHOD_DIRECT;
    if (plan->steps == &fgt1d_sorted_steps || fgt1d_mostly_sorts(plan) || fgt1d_sorts_widths(plan))
        return FGT1D_METHOD_SORTED;
    /* A Fourier series takes the place of whichever method was asked for. */
    return plan->options.method ? plan->options.method : FGT1D_METHOD_BINNED;
}

static int64_t copy_bytes(const fgt1d_plan *plan) {
    return plan->copy ? count_points(plan) * (int64_t)sizeof *plan->copy : 0;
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
        .method = method_of(plan),
        .schedule = plan->options.schedule,
        .modes = has_states(plan) ? plan->approximation.tables->soe->modes : 0,
        .threads = fgt1d_team_size(plan->options.threads, fgt1d_plan_work(plan)),
        .isa = plan->isa->name,
        .bytes = (int64_t)sizeof *plan + plan->own_bytes + copy_bytes(plan) +
                 fgt1d_order_bytes(&plan->source_order) + fgt1d_order_bytes(&plan->target_order) +
                 fgt1d_binning_bytes(plan->binning) + fgt1d_plan_width_bytes(plan),
    };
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
