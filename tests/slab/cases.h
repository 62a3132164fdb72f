/* Problems that between them take every path of the binned method, whatever the caches hold. */
#ifndef FGT1D_TESTS_SLAB_CASES_H
#define FGT1D_TESTS_SLAB_CASES_H

#include "problem.h"

#include <math.h>

typedef struct {
    shape kind;
    bool atoms;    /* a few positions that hundreds of sources share */
    double root;   /* sqrt(delta) */
    double period; /* one rules out hashed cells, except within slabs */
    double offset;
} slab_case;

static const slab_case slab_cases[] = {
    {UNIFORM, false, 1e-2, 0, 0},   {UNIFORM, false, 3e-5, 0, 0},  {UNIFORM, false, 2e-6, 0, -0.5},
    {UNIFORM, false, 1e-8, 0, 1e6}, {CAUCHY, false, 1e-2, 0, 0},   {CAUCHY, false, 1e-5, 0, 1e9},
    {CLUSTERS, false, 1e-2, 0, 0},  {CLUSTERS, false, 1e-6, 0, 0}, {CLUSTERS, false, 1e-2, 1e12, 0},
    {TIES, false, 1e-9, 0, 0},      {TIES, false, 1e-9, 1e4, 0},   {BURSTS, false, 100, 0, 0},
    {BURSTS, false, 1, 0, 0},       {BURSTS, false, 30, 4e9, 0},   {TIMESTAMPS, false, 300, 0, 0},
    {ROUNDED, false, 1e-3, 0, 0},   {GRID, false, 4e-6, 0, 0},     {UNIFORM, false, 2e-6, 1, 0},
    {UNIFORM, true, 1e-6, 0, 0}};

static inline problem new_slab_problem(size_t c, int64_t n_sources, int64_t n_targets) {
    slab_case of = slab_cases[c];
    problem p = new_problem(of.kind, n_sources, n_targets, of.root * of.root, c + 1);
    for (int64_t j = 0; j < p.n_sources; j++) p.sources[j] += of.offset;
    for (int64_t j = 0; of.atoms && j < p.n_sources; j += 10)
        p.sources[j] = p.sources[j / 3000 * 3000];
    for (int64_t i = 0; p.targets != p.sources && i < p.n_targets; i++) p.targets[i] += of.offset;
    p.options.method = FGT1D_METHOD_BINNED;
    p.options.period = of.period;
    return p;
}

#endif
