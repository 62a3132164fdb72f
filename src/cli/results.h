/* Writes what a job found, and its plot. Neither file is replaced until both are complete. */
#ifndef FGT1D_CLI_RESULTS_H
#define FGT1D_CLI_RESULTS_H

#include "job.h"

/* `fgt1d bandwidth` writes its number, and the others the targets and values. */
bool write_results(const job *run);

#endif
