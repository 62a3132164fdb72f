/* What `fgt1d kde` takes from a fitted density. A function that returns false has said why. */
#ifndef FGT1D_CLI_SUMMARIES_H
#define FGT1D_CLI_SUMMARIES_H

#include "job.h"

static inline bool needs_fitted_density(const arguments *given) {
    return given->command == FOR_KDE && (given->with_errors || given->summary != SUMMARY_NONE);
}

/* Fits the density if the run needs it, and fills in any summary. */
bool fit_and_summarize(job *run);

#endif
