/* Values that repeat, and the step that they were rounded to. */
#ifndef FGT1D_STATS_TIES_H
#define FGT1D_STATS_TIES_H

#include "stats/sample.h"

/* Whether a <= b differ only as two ways of computing one number do, in data of this spread. */
bool fgt1d_differ_by_rounding(double a, double b, double spread);

typedef struct fgt1d_ties {
    double fraction;    /* of the weight, at values that several observations have */
    double coincidence; /* the chance that two draws, with replacement, have one value */
    double step;        /* 0 unless most of the weight is at four or more evenly spaced values */
} fgt1d_ties;

/* The rows are the sample's, or draws from them. Values that differ by rounding count as one. */
fgt1d_status fgt1d_find_ties(const fgt1d_runtime *runtime, const fgt1d_sample *sample,
                             fgt1d_rows sorted, double spread, fgt1d_ties *ties);

#endif
