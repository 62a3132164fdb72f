#ifndef FGT1D_TESTS_PROMISE_H
#define FGT1D_TESTS_PROMISE_H

#include "check.h"
#include "problem.h"

/* Holds the problem's values to the accuracy promise. */
static inline void assert_within_bound(const problem *p, int64_t checked) {
    double share = share_of_bound(p, checked);
    const char *isa = getenv("FGT1D_ISA");
    if (!(share <= 1))
        fail_msg("%g times the bound: %s, %lld sources, %lld%s targets, delta %g, tolerance %g, "
                 "method %d, schedule %d, %d threads, %s, derivative %d, period %g\n",
                 share, p->name, (long long)p->n_sources, (long long)p->n_targets,
                 p->sources == p->targets ? " identical" : "", p->delta, p->options.tolerance,
                 (int)p->options.method, (int)p->options.schedule, p->options.threads,
                 isa ? isa : "any instruction set", p->options.derivative, p->options.period);
}

static inline void assert_promise(const problem *p, int64_t checked) {
    assert_ok(solve(p));
    assert_within_bound(p, checked);
}

static inline void assert_promise_on_every_isa(const problem *p, int64_t checked) {
    for (int isa = 0; use_isa(isa); isa++) assert_promise(p, checked);
}

#endif
