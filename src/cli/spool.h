/* Chunks of samples set aside in a file without a name, which vanishes however the run ends.
 * A function that returns false has said why. */
#ifndef FGT1D_CLI_SPOOL_H
#define FGT1D_CLI_SPOOL_H

#include "input/table.h"

#include <stdio.h>

/* Start from zeros. */
typedef struct {
    FILE *file;
    const char *folder;
    int64_t chunks;
    bool reading;
} spool;

bool spool_write(spool *store, const table *chunk);

/* After the last write, reads the chunks back in turn, into the table that they came from. */
bool spool_read(spool *store, table *chunk);

void spool_close(spool *store);

#endif
