#include "arguments.h"

#include "flag_values.h"
#include "input/columns.h"
#include "input/message.h"
#include "option_names.h"
#include "words.h"

#include <limits.h>
#include <math.h>
#include <string.h>

/* The flags that describe a file come first, and each of them has a twin that starts "--at-". */
typedef enum {
    X,
    FORMAT,
    DELIMITER,
    DECIMAL,
    ENCODING,
    HEADER,
    SKIP_LINES,
    WEIGHTS,
    DELTA,
    BANDWIDTH,
    AT,
    GRID,
    RANGE,
    OUTPUT,
    TOLERANCE,
    THREADS,
    METHOD,
    SCHEDULE,
    PINNING,
    DERIVATIVE,
    PERIOD,
    SUM,
    AT_SAMPLES,
    CUMULATIVE,
    SKIP_MISSING,
    N_FLAGS
} flag_id;
enum { N_FILE_FLAGS = WEIGHTS, FIRST_SWITCH = AT_SAMPLES };

static const char *const flag_names[N_FLAGS] = {
    [X] = "x",
    [FORMAT] = "format",
    [DELIMITER] = "delimiter",
    [DECIMAL] = "decimal",
    [ENCODING] = "encoding",
    [HEADER] = "header",
    [SKIP_LINES] = "skip-lines",
    [WEIGHTS] = "weights",
    [DELTA] = "delta",
    [BANDWIDTH] = "bandwidth",
    [AT] = "at",
    [GRID] = "grid",
    [RANGE] = "range",
    [OUTPUT] = "output",
    [TOLERANCE] = "tolerance",
    [THREADS] = "threads",
    [METHOD] = "method",
    [SCHEDULE] = "schedule",
    [PINNING] = "pinning",
    [DERIVATIVE] = "derivative",
    [PERIOD] = "period",
    [SUM] = "sum",
    [CUMULATIVE] = "cumulative",
    [AT_SAMPLES] = "at-samples",
    [SKIP_MISSING] = "skip-missing",
};

/* What was typed. A flag that was not has a NULL name. */
typedef struct {
    const char *path;
    flag flags[N_FLAGS], at_flags[N_FILE_FLAGS];
} typed;

static flag *find_flag(void *words, const char *name, bool *takes_value) {
    typed *line = words;
    for (int id = 0; id < N_FLAGS; id++) {
        *takes_value = id < FIRST_SWITCH;
        if (strncmp(name, "--", 2) == 0 && strcmp(name + 2, flag_names[id]) == 0)
            return &line->flags[id];
        if (id < N_FILE_FLAGS && strncmp(name, "--at-", 5) == 0 &&
            strcmp(name + 5, flag_names[id]) == 0)
            return &line->at_flags[id];
    }
    return NULL;
}

static int is_standard_input(const char *path) { return path && strcmp(path, "-") == 0; }

static bool check_combination(const typed *line) {
    const flag *flags = line->flags;
    if (!line->path) return FAIL("transform needs a FILE, or - for standard input");
    if (!flags[DELTA].name == !flags[BANDWIDTH].name)
        return FAIL("give exactly one of --delta and --bandwidth");
    if (!!flags[AT].name + !!flags[AT_SAMPLES].name + !!flags[GRID].name > 1)
        return FAIL("give only one of --at, --at-samples and --grid");
    if (flags[RANGE].name && !flags[GRID].name) return FAIL("--range needs --grid");
    for (int id = 0; id < N_FILE_FLAGS; id++)
        if (line->at_flags[id].name && !flags[AT].name)
            return FAIL("%s needs --at", line->at_flags[id].name);
    if (is_standard_input(line->path) + is_standard_input(flags[AT].value) +
            is_standard_input(flags[SUM].value) >
        1)
        return FAIL("only one of FILE, --at and --sum can be standard input");
    return true;
}

/* Gives 0 for an absent flag, and otherwise first plus the index of its value in names. */
static bool choose(flag given, const char *const *names, int first, int *choice) {
    *choice = given.name ? first + parse_choice(given, names) : 0;
    return !given.name || *choice >= first;
}

static bool check_column(flag given) {
    return !given.value || column_number(given.value) != 0 ||
           FAIL("%s counts columns from 1, not 0", given.name);
}

static bool parse_file_flags(const flag *flags, input_request *request) {
    static const char *const formats[] = {"text", "npy", "f64", NULL};
    static const char *const marks[] = {"point", "comma", NULL};
    static const char *const answers[] = {"yes", "no", NULL};
    int format, mark, header;
    if (!check_column(flags[X]) || !choose(flags[FORMAT], formats, FORMAT_TEXT, &format) ||
        !choose(flags[DECIMAL], marks, 1, &mark) ||
        !choose(flags[HEADER], answers, HEADER_YES, &header))
        return false;
    request->n_columns = 1;
    request->columns[0] = flags[X].value;
    request->format = (input_format)format;
    request->decimal_mark = "\0.,"[mark];
    request->header = (header_choice)header;
    request->encoding = flags[ENCODING].value;
    return (!flags[ENCODING].name || check_encoding(flags[ENCODING])) &&
           (!flags[DELIMITER].name || parse_delimiter(flags[DELIMITER], &request->delimiter)) &&
           (!flags[SKIP_LINES].name ||
            parse_integer(flags[SKIP_LINES], 0, INT_MAX, &request->skip_lines));
}

static bool parse_width(const flag *flags, double *delta) {
    if (flags[DELTA].name) return parse_positive(flags[DELTA], delta);
    double bandwidth;
    if (!parse_positive(flags[BANDWIDTH], &bandwidth)) return false;
    *delta = 0.5 * bandwidth * bandwidth;
    /* A subnormal delta would stand for a visibly different bandwidth. */
    return isnormal(*delta) || FAIL("--bandwidth %s is out of range: its square must fit a double",
                                    flags[BANDWIDTH].value);
}

static bool parse_library_options(const flag *flags, fgt1d_options *options) {
    int method, schedule, pinning;
    int64_t threads = 0, derivative = 0;
    if (!choose(flags[METHOD], method_names, 0, &method) ||
        !choose(flags[SCHEDULE], schedule_names, 0, &schedule) ||
        !choose(flags[PINNING], pinning_names, 0, &pinning) ||
        (flags[THREADS].name && !parse_integer(flags[THREADS], 0, INT_MAX, &threads)) ||
        (flags[DERIVATIVE].name && !parse_integer(flags[DERIVATIVE], 0, INT_MAX, &derivative)))
        return false;
    options->method = (fgt1d_method)method;
    options->schedule = (fgt1d_schedule)schedule;
    options->pinning = (fgt1d_pinning)pinning;
    options->threads = (int)threads;
    options->derivative = (int)derivative;
    options->cumulative = flags[CUMULATIVE].name != NULL;
    return (!flags[TOLERANCE].name || parse_real(flags[TOLERANCE], &options->tolerance)) &&
           (!flags[PERIOD].name || parse_real(flags[PERIOD], &options->period));
}

bool parse_arguments(int argc, char **argv, arguments *parsed) {
    typed line = {0};
    const flag *flags = line.flags;
    if (!collect_words(argc, argv, find_flag, &line, &line.path) || !check_combination(&line))
        return false;

    bool skip_missing = flags[SKIP_MISSING].name != NULL;
    *parsed = (arguments){
        .sources = {.path = line.path, .flag_prefix = "--", .skip_missing = skip_missing},
        .targets = {.path = flags[AT].value, .flag_prefix = "--at-", .skip_missing = skip_missing},
        .has_range = flags[RANGE].name != NULL,
        .options = FGT1D_OPTIONS_INIT,
        .sum = flags[SUM].value,
        .output = flags[OUTPUT].value,
    };
    if (!parse_file_flags(flags, &parsed->sources) ||
        !parse_file_flags(line.at_flags, &parsed->targets) || !check_column(flags[WEIGHTS]))
        return false;
    if (flags[WEIGHTS].name)
        parsed->sources.columns[parsed->sources.n_columns++] = flags[WEIGHTS].value;
    return parse_width(flags, &parsed->delta) && parse_library_options(flags, &parsed->options) &&
           (!flags[GRID].name ||
            parse_integer(flags[GRID], 1, FGT1D_MAX_COUNT, &parsed->grid_points)) &&
           (!parsed->has_range || parse_range(flags[RANGE], &parsed->low, &parsed->high));
}
