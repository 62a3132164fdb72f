/* One pass over an array: is it finite, what is its range, and is it already in order? */
#ifndef FGT1D_RUNTIME_SURVEY_H
#define FGT1D_RUNTIME_SURVEY_H

#include "runtime/runtime.h"

#include <stdbool.h>

typedef struct fgt1d_survey {
    bool finite;       /* the rest means nothing without it */
    bool rises, falls; /* between some pair of neighbours */
    double lowest, highest;
} fgt1d_survey;

fgt1d_survey fgt1d_survey_array(const fgt1d_runtime *runtime, const double *x, int64_t n);

/* The same, with a NaN or an infinity reported as an error in the named argument. */
fgt1d_status fgt1d_survey_argument(const fgt1d_runtime *runtime, const char *name, const double *x,
                                   int64_t n, fgt1d_survey *survey);

typedef struct fgt1d_survey_loops {
    void (*survey)(const double *x, int64_t n, fgt1d_survey *survey); /* for n >= 1 */
} fgt1d_survey_loops;
DECLARE_LOOPS(survey_loops)

#endif
