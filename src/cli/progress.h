/* A line on standard error that shows how a long run is going. It appears only on a terminal, and
 * any message erases it. */
#ifndef FGT1D_CLI_PROGRESS_H
#define FGT1D_CLI_PROGRESS_H

#include <stdint.h>

/* Until this is called, the others do nothing. */
void progress_start(void);

/* Names what the run does from now on. NULL hides the line. */
void progress_phase(const char *name);

/* How far the phase has come. Where total is -1, done counts bytes. */
void progress_report(int64_t done, int64_t total);

void progress_stop(void);

double seconds_now(void);

#endif
