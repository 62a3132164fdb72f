#ifndef FGT1D_CLI_OUTLIERS_H
#define FGT1D_CLI_OUTLIERS_H

#include "job.h"

/* Warns if a few far responses, such as markers of missing values, pull a fit away from the rest.
 * Returns false after saying why it could not tell. */
bool check_responses(job *run);

#endif
