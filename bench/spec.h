/* What a benchmark case measures. */
#ifndef FGT1D_BENCH_SPEC_H
#define FGT1D_BENCH_SPEC_H

#include "samples.h"

#include <fgt1d/stats.h>

#include <stdbool.h>

typedef enum {
    ONE_SHOT,
    SPLIT,
    PLAN,
    SINGLES,
    CREATE,
    BASELINE,
    VQSORT,
    FLOOR,
    STREAM,
    KDE,
    RULE,
    SMOOTH,
    CV,
    KINDS
} case_kind;

enum { MAX_CASE_BYTES = 1024 };

typedef struct {
    case_kind kind;
    shape points;
    int64_t n_sources, n_targets; /* no targets: the identical case */
    int64_t chunks;               /* how often a stream repeats its sources */
    int64_t vectors;              /* of strengths, for a plan */
    double delta;
    bool presorted, measures_error;
    fgt1d_options options;
    char library[MAX_CASE_BYTES]; /* the path of another build, or empty */
    /* For the statistics, which are the kinds from KDE on: */
    fgt1d_quantity quantity;
    fgt1d_rule rule;
    int degree;
    double stretch; /* of the targets */
} spec;

bool parse_spec(const char *text, spec *parsed);

#endif
