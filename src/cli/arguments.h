/* The arguments of `fgt1d transform`. */
#ifndef FGT1D_CLI_ARGUMENTS_H
#define FGT1D_CLI_ARGUMENTS_H

#include "input/input.h"

#include <fgt1d/fgt1d.h>

typedef struct {
    input_request sources; /* the positions, then any weights */
    input_request targets; /* its path is NULL without --at */
    int64_t grid_points;   /* 0 without --grid */
    bool has_range;
    double low, high;
    double delta;
    fgt1d_options options;
    const char *sum;    /* the path of the user's own modes, or NULL */
    const char *output; /* NULL for standard output */
} arguments;

/* Reads no file. Returns false after describing the wrong usage. */
bool parse_arguments(int argc, char **argv, arguments *parsed);

#endif
