/* Warnings about answers that are exact but could mislead. Each names one cause, and a remedy. */
#ifndef FGT1D_CLI_WARNINGS_H
#define FGT1D_CLI_WARNINGS_H

#include "job.h"

/* Words the library's diagnosis of a rule's bandwidth, and sets run->diagnosis. */
void warn_of_bandwidth(job *run, const fgt1d_bandwidth_info *info);

/* Warns of each response whose outliers pull its fit. Returns false after saying why it could not
 * tell. */
bool warn_of_outliers(job *run);

/* Warns of targets in gaps, or of a grid that could step over a peak. step is 0 unless the targets
 * are an even grid. */
void warn_of_targets(const job *run, double step);

#endif
