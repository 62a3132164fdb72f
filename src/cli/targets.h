/* Where a command evaluates: at the samples, at the points of a file, or on a grid. */
#ifndef FGT1D_CLI_TARGETS_H
#define FGT1D_CLI_TARGETS_H

#include "job.h"

bool targets_are_samples(const arguments *given);

/* Whether the targets are a grid whose ends follow from the samples. */
bool grid_follows_samples(const arguments *given);

/* Extends least and most over the samples now held. A statistic ignores those of weight 0. */
void widen_extent(job *run);

/* Sets targets, and makes room for as many values. Warns if a grid could step over a peak. */
bool find_targets(job *run);

#endif
