/* Warnings about answers that are exact but could mislead. Each names a cause and a remedy. */
#ifndef FGT1D_CLI_WARNINGS_H
#define FGT1D_CLI_WARNINGS_H

#include "job.h"

void warn_of_coarse_grid(const job *run, double step);

#endif
