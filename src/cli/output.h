/* Where results go. A regular file is written beside its destination and renamed over it, so it
 * is replaced whole or not at all. A function that returns false has said why. */
#ifndef FGT1D_CLI_OUTPUT_H
#define FGT1D_CLI_OUTPUT_H

#include <limits.h>
#include <stdbool.h>
#include <stdio.h>

typedef struct {
    FILE *stream;
    const char *name;           /* for messages */
    char destination[PATH_MAX]; /* empty when the stream is written in place */
} output;

/* NULL and "-" mean standard output. One output may be open at a time. */
bool output_open(output *out, const char *path);

/* Closes the output, and keeps it only if every write succeeded. */
bool output_finish(output *out);

bool flush_standard_output(void);

#endif
