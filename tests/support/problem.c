#include "problem.h"

#include "kernels.h"
#include "worst.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

problem new_problem(shape kind, int64_t n_sources, int64_t n_targets, double delta, uint64_t seed) {
    problem p = {.name = shape_names[kind],
                 .n_sources = n_sources,
                 .n_targets = n_targets == IDENTICAL ? n_sources : n_targets,
                 .sources = new_points(kind, n_sources, seed),
                 .strengths = new_strengths(n_sources, 0, seed),
                 .delta = delta,
                 .options = FGT1D_OPTIONS_INIT};
    p.targets = n_targets == IDENTICAL ? p.sources : new_points(kind, n_targets, seed + 1000003);
    p.values = new_array(p.n_targets);
    p.options.method = FGT1D_METHOD_SORTED;
    return p;
}

void free_problem(problem *p) {
    if (p->targets != p->sources) free(p->targets);
    free(p->sources);
    free(p->strengths);
    free(p->values);
}

fgt1d_status solve(const problem *p) {
    for (int64_t i = 0; i < p->n_targets; i++) p->values[i] = NAN;
    return fgt1d_transform(p->n_sources, p->sources, p->strengths, p->n_targets, p->targets,
                           p->delta, p->values, &p->options);
}

fgt1d_status plan_problem(const problem *p, fgt1d_plan **plan) {
    return fgt1d_plan_create(plan, p->n_sources, p->sources, p->n_targets, p->targets, p->delta,
                             &p->options);
}

long double true_value(const problem *p, int64_t target) {
    long double sum = 0, lost = 0, root = sqrtl(p->delta);
    double x = p->targets[target], reach = 18 * sqrt(p->delta); /* exp(-81) is dropped */
    bool local = !p->options.cumulative && p->options.period == 0 && p->options.n_modes == 0;
    for (int64_t j = 0; j < p->n_sources; j++) {
        if (p->strengths[j] == 0 || (local && fabs(x - p->sources[j]) > reach)) continue;
        long double term =
            p->strengths[j] * true_kernel(&p->options, root, x, p->sources[j]) + lost;
        long double next = sum + term;
        lost = term - (next - sum);
        sum = next;
    }
    return sum;
}

double share_of_bound(const problem *p, int64_t checked) {
    long double mass = 0, error = 0;
    double highest = 0;
    bool local = p->targets == p->sources && !p->options.derivative && !p->options.n_modes;
    for (int64_t j = 0; j < p->n_sources; j++) {
        mass += fabs(p->strengths[j]);
        local &= p->strengths[j] >= 0;
    }
    for (int64_t i = 0; i < p->n_targets; i++) {
        if (!isfinite(p->values[i])) return INFINITY;
        highest = worse(highest, p->values[i]);
    }
    uint64_t seed = (uint64_t)p->n_sources;
    for (int64_t k = 0; k < checked && k < p->n_targets; k++) {
        int64_t i = checked >= p->n_targets ? k
                    : k < 2                 ? k * (p->n_targets - 1)
                                            : random_below(&seed, p->n_targets);
        error = worsel(error, fabsl(p->values[i] - true_value(p, i)));
    }
    mass *= true_peak(&p->options, sqrtl(p->delta));
    long double scale = local ? fminl(mass, 10.0L * highest) : mass;
    return error == 0 ? 0 : (double)(error / scale / p->options.tolerance);
}

bool use_isa(int index) {
    static const char *const names[] = {"generic", "neon", "avx2", "avx512"};
    const char *only = getenv("FGT1D_TEST_ONLY_ISA");
    if (only && strcmp(only, "widest") == 0) {
        fgt1d_system_info info = FGT1D_SYSTEM_INFO_INIT;
        if (unsetenv("FGT1D_ISA") != 0 || fgt1d_system_describe(&info) != FGT1D_OK) abort();
        only = info.isa;
    }
    for (int i = 0; i < 4; i++) {
        fgt1d_system_info info = FGT1D_SYSTEM_INFO_INIT;
        if (setenv("FGT1D_ISA", names[i], 1) != 0 || fgt1d_system_describe(&info) != FGT1D_OK)
            abort();
        if (only && strcmp(only, names[i]) != 0) continue;
        bool runs = strcmp(info.isa, names[i]) == 0;
        if (only && !runs) abort();
        if (runs && index-- == 0) return true;
    }
    (void)unsetenv("FGT1D_ISA");
    return false;
}
