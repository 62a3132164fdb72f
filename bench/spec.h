/* What a benchmark case measures. */
#ifndef FGT1D_BENCH_SPEC_H
#define FGT1D_BENCH_SPEC_H

#include "samples.h"
#include "shapes.h"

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
    int64_t mixture; /* above 0: the random shape with this number, in place of those */
    point_order order;
    int64_t n_sources, n_targets; /* no targets: the identical case */
    int64_t chunks;               /* how often a stream repeats its sources */
    int64_t vectors;              /* of strengths, for a plan */
    double delta;
    double span; /* above 0: each source has its own delta, log-uniform from delta / span up */
    int cores;   /* above 0: simulated ones */
    bool measures_error, warm_heap, keeps_workspace;
    fgt1d_options options;
    char library[MAX_CASE_BYTES]; /* the path of another build, or empty */
    /* For the statistics, which are the kinds from KDE on: */
    fgt1d_quantity quantity;
    bool weighted;
    fgt1d_rule rule;
    int degree;
    double stretch; /* of the targets */
} spec;

/* False for a word that it does not know, and for a setting that the kind would ignore. */
bool parse_spec(const char *text, spec *parsed);

#endif
