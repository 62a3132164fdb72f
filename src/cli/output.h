/* Where results go. A regular file is written beside its destination and renamed over it, so it
 * is replaced whole or not at all. A function that returns false has said why. */
#ifndef FGT1D_CLI_OUTPUT_H
#define FGT1D_CLI_OUTPUT_H

#include <limits.h>
#include <stdbool.h>
#include <stdio.h>

typedef struct {
    FILE *stream;
    const char *name; /* for messages */
    char *draft;      /* NULL when the stream is written in place */
    char destination[PATH_MAX];
} output;

/* Whether the path could be written now. Leaves nothing behind. */
bool output_check(const char *path);

/* Whether what is written to one path would replace, or mix with, what is written to the other. */
bool same_output(const char *path, const char *other_path);

/* NULL and "-" mean standard output. Two outputs may be open at a time. */
bool output_open(output *out, const char *path);

/* Closes the output, and keeps it only if every write succeeded. */
bool output_finish(output *out);

/* The same in steps, so that two files are both complete before either is replaced. An output that
 * is all zeros, or already kept, may be kept or discarded to no effect. */
bool output_close(output *out);
bool output_keep(output *out);
void output_discard(output *out);

bool flush_standard_output(void);

#endif
