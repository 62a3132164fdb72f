/* Using OpenMP in a process that may be exiting. */
#ifndef FGT1D_RUNTIME_PROCESS_H
#define FGT1D_RUNTIME_PROCESS_H

#include <stdbool.h>

/* LLVM's runtime shuts down at exit, and crashes if another thread is in it or enters it later. So
 * every use goes between these two, and none is made if the first returns false. */
bool fgt1d_enter_openmp(void);
void fgt1d_leave_openmp(void);

/* Whether an exit may have to cancel a call that opens now, and whether one is doing so now. */
bool fgt1d_exit_may_cancel(void);
bool fgt1d_exit_is_cancelling(void);

#endif
