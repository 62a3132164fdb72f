/* Reads columns of finite numbers from delimited text, .npy or raw float64, gzipped or not.
 * A function that returns false has already said why on standard error. */
#ifndef FGT1D_INPUT_INPUT_H
#define FGT1D_INPUT_INPUT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Every buffer's size follows from this. Tests shrink it, so that short files reach their edges. */
#ifndef INPUT_LINE_BITS
#define INPUT_LINE_BITS 20
#endif

enum {
    INPUT_MAX_LINE_BYTES = 1 << INPUT_LINE_BITS,
    INPUT_MAX_COLUMNS = INPUT_MAX_LINE_BYTES / 64, /* in a file */
    INPUT_MAX_CHOSEN = 4,                          /* in a request */
    INPUT_MAX_MARKERS = 32,                        /* likewise */
    INPUT_NAME_SIZE = 512
};

/* The delimiter of a one-column file: a line break never occurs inside a line. */
#define NO_DELIMITER '\n'

typedef enum { FORMAT_AUTO, FORMAT_TEXT, FORMAT_NPY, FORMAT_F64 } input_format;
typedef enum { HEADER_AUTO, HEADER_YES, HEADER_NO } header_choice;

/* A zero in any field but path and flag_prefix means "work it out from the file". */
typedef struct {
    const char *path;        /* "-" is standard input */
    const char *flag_prefix; /* "--" or "--at-", for messages that name a remedy */
    input_format format;
    const char *encoding; /* as iconv names it */
    char delimiter;       /* ' ' is any run of spaces and tabs */
    char decimal_mark;
    header_choice header;
    int64_t skip_lines;
    bool skip_missing;
    /* More markers of a missing value. One that is a number stands for every spelling of it. */
    int n_missing;
    const char *missing[INPUT_MAX_MARKERS];
    /* How the first chosen column spells times; see time_text.h. NULL: numbers or ISO 8601. */
    const char *time_format;
    int n_columns;
    const char *columns[INPUT_MAX_CHOSEN]; /* a name or a 1-based number; NULL: the sole column */
    const char *default_name;              /* tried for a NULL column when there are several */
    int threads;                           /* the most to use */
    bool careful; /* take no shortcut: the reference that tests compare with */
    /* Called now and then on the calling thread. bytes_total is -1 where it is unknown. */
    void (*progress)(int64_t bytes_read, int64_t bytes_total);
    /* A limited column's values must lie in [least, most]. The reason ends the message about one
     * that does not, straight after the quoted cell: "is negative, which a weight cannot be". */
    bool limited[INPUT_MAX_CHOSEN];
    double least[INPUT_MAX_CHOSEN], most[INPUT_MAX_CHOSEN];
    const char *limit_reason[INPUT_MAX_CHOSEN];
} input_request;

typedef struct {
    int64_t rows;       /* delivered: at least one after a success */
    int64_t quick_rows; /* those of them that the parallel scan of text took */
    char names[INPUT_MAX_CHOSEN][INPUT_NAME_SIZE]; /* UTF-8; empty where the file gives none */
    bool is_time[INPUT_MAX_CHOSEN];    /* times, delivered as seconds since 1970-01-01 UTC */
    bool has_zone[INPUT_MAX_CHOSEN];   /* they state a zone; otherwise they were taken as UTC */
    bool dates_only[INPUT_MAX_CHOSEN]; /* they state no zone, and all fall at midnight */
} input_summary;

/* Receives one row's chosen columns, in the request's order. Returning false stops the reading. */
typedef bool row_sink(void *context, const double *row);

/* Memory is constant, except that a column-major .npy needs its chosen columns held. */
bool input_read(const input_request *request, row_sink *sink, void *context,
                input_summary *summary);

/* Receives count rows, at least one. Column k of row i is values[k * stride + i]. */
typedef bool block_sink(void *context, const double *values, size_t stride, size_t count);

/* The same without a call for each row. Either sink is called in order on the calling thread, but
 * this one perhaps inside a parallel region. */
bool input_read_blocks(const input_request *request, block_sink *sink, void *context,
                       input_summary *summary);

#endif
