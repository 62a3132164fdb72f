/* `fgt1d kde` in memory that does not grow with the file. */
#ifndef FGT1D_CLI_CHUNKS_H
#define FGT1D_CLI_CHUNKS_H

#include "job.h"

/* Reads the samples, and finds the targets and values. It needs the bandwidth, and targets other
 * than the samples. A file that fits one chunk is left to estimate_whole. */
bool estimate_in_chunks(job *run, bool (*estimate_whole)(job *));

#endif
