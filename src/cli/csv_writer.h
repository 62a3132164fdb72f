/* The CSV that commands print. */
#ifndef FGT1D_CLI_CSV_WRITER_H
#define FGT1D_CLI_CSV_WRITER_H

#include <stdio.h>

/* Writes a header and count rows, in digits that read back exactly. Stops at the first failed
 * write, leaving the stream's error flag and errno set. */
void write_csv(FILE *stream, const char *position_name, const char *value_name, size_t count,
               const double *positions, const double *values);

#endif
