/* Where a command evaluates: at the samples, at the points of a file, or on a grid. */
#ifndef FGT1D_CLI_TARGETS_H
#define FGT1D_CLI_TARGETS_H

#include "job.h"

/* How far the grid of a sum of kernels reaches beyond the data, in bandwidths. */
enum { GRID_MARGIN = 3 };

bool targets_are_samples(const arguments *given);

/* Whether the targets are a grid that cannot be made until every sample has been seen. */
bool grid_follows_samples(const arguments *given);

/* Notes where the samples now held lie. Call it once for each chunk, when the bandwidth is known.
 * A statistic ignores those of weight 0. */
bool survey_samples(job *run);

/* Sets the targets, and those of the plot, and makes room for as many values. Warns if they suit
 * the data badly. */
bool find_targets(job *run);

#endif
