/* The flags of the commands that read a column of samples, and which of them go together. */
#ifndef FGT1D_CLI_FLAGS_H
#define FGT1D_CLI_FLAGS_H

#include "flag_values.h"
#include "input/input.h"

/* These are bits. */
typedef enum { FOR_TRANSFORM = 1, FOR_KDE = 2, FOR_SMOOTH = 4, FOR_BANDWIDTH = 8 } command_id;

/* The flags that describe a file come first, and each of them has a twin that starts "--at-".
 * Those that take no value come last. */
typedef enum {
    X,
    FORMAT,
    DELIMITER,
    DECIMAL,
    ENCODING,
    HEADER,
    SKIP_LINES,
    TIME_FORMAT,
    Y,
    WEIGHTS,
    WIDTHS,
    DELTA,
    BANDWIDTH,
    RULE,
    DEGREE,
    GAPS,
    AT,
    GRID,
    RANGE,
    OUTPUT,
    PLOT,
    TOLERANCE,
    THREADS,
    METHOD,
    SCHEDULE,
    PINNING,
    DERIVATIVE,
    PERIOD,
    BOUNDS,
    SUM,
    QUANTILES,
    HDI,
    MISSING,
    AT_SAMPLES,
    CUMULATIVE,
    LOG,
    CDF,
    COUNTS,
    LEAVE_ONE_OUT,
    SKIP_MISSING,
    ISO_TIMES,
    STDERR,
    MODES,
    ADAPTIVE,
    N_FLAGS
} flag_id;
enum { N_FILE_FLAGS = Y, FIRST_SWITCH = AT_SAMPLES };

/* A request has room for these beside x. Weights take the place of one. */
enum { MOST_RESPONSES = INPUT_MAX_CHOSEN - 1 };

/* What was typed. A flag that was not has a NULL name. */
typedef struct {
    const char *path;
    flag flags[N_FLAGS], at_flags[N_FILE_FLAGS];
    int n_markers; /* --missing may be repeated, so it is here and not in flags */
    flag markers[INPUT_MAX_MARKERS];
    int n_responses; /* so may --y, the first of which is in flags too */
    flag responses[MOST_RESPONSES];
} typed_line;

/* Looks at no value. Returns false after describing the wrong usage. */
bool collect_flags(command_id command, int argc, char **argv, typed_line *line);

#endif
