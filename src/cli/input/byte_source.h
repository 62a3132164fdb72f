/* The bytes of a file or pipe, decompressed if they are gzip's. */
#ifndef FGT1D_INPUT_BYTE_SOURCE_H
#define FGT1D_INPUT_BYTE_SOURCE_H

#include "input/input.h"

#include <stdio.h>

#define GZIP_MAGIC "\x1f\x8b"

typedef struct {
    const char *name; /* for messages */
    bool finished;    /* every byte has been delivered */

    FILE *file;
    void (*progress)(int64_t bytes_read, int64_t bytes_total); /* may be NULL */
    int64_t bytes_read, bytes_total;                           /* before decompression */
    struct read_ahead *ahead;
} byte_source;

/* may_be_raw says that the data could start as gzip does by chance.
 * The source needs source_close whether or not this succeeds. */
bool source_open(byte_source *source, const input_request *request, bool may_be_raw);
void source_close(byte_source *source);

/* Tops up a buffer that already holds *count bytes, until it is full or the source is finished. */
bool source_fill(byte_source *source, char *buffer, size_t size, size_t *count);

#endif
