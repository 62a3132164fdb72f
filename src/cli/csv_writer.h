/* The CSV that commands print. */
#ifndef FGT1D_CLI_CSV_WRITER_H
#define FGT1D_CLI_CSV_WRITER_H

#include "times.h"

#include <stdbool.h>
#include <stdio.h>

typedef struct {
    const char *name;
    const double *values;    /* a NaN leaves its cell empty */
    const time_style *times; /* NULL to write numbers */
} csv_column;

typedef struct {
    size_t count; /* of rows */
    csv_column positions;
    int n_results;
    const csv_column *results;
} csv_table;

/* Writes a header and the rows, in digits that read back exactly. Stops at the first failed write,
 * leaving the stream's error flag and errno set. Returns false only after running out of memory.
 * threads is as in fgt1d_options. */
bool write_csv(FILE *stream, const csv_table *rows, int threads);

#endif
