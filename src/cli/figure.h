/* The picture of what a job found. */
#ifndef FGT1D_CLI_FIGURE_H
#define FGT1D_CLI_FIGURE_H

#include "job.h"

#include <stdio.h>

/* Returns false only after running out of memory. A failed write sets the stream's error flag. */
bool draw_results(FILE *stream, const job *run);

#endif
