/* Reports a failed call of the library. */
#ifndef FGT1D_CLI_LIBRARY_H
#define FGT1D_CLI_LIBRARY_H

#include "input/message.h"

#include <fgt1d/fgt1d.h>

static inline bool succeeded(fgt1d_status status) {
    return status == FGT1D_OK || FAIL("%s", fgt1d_last_error()->message);
}

#endif
