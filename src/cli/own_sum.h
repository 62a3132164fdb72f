#ifndef FGT1D_CLI_OWN_SUM_H
#define FGT1D_CLI_OWN_SUM_H

#include <fgt1d/fgt1d.h>

#include <stdbool.h>

typedef struct {
    int count;
    fgt1d_mode modes[FGT1D_MAX_MODES];
} own_sum;

/* Reads a file as `fgt1d soe` writes it. Returns false after saying why not. */
bool read_own_sum(const char *path, own_sum *sum);

#endif
