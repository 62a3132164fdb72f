#include "arguments.h"

#include "input/columns.h"
#include "input/message.h"
#include "option_names.h"

#include <ctype.h>
#include <limits.h>
#include <math.h>
#include <string.h>
#include <strings.h>

enum { DEFAULT_GRID_POINTS = 512 }; /* as in R's density */
enum { MAX_RULES = 16 };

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
           (!flags[TIME_FORMAT].name ||
            parse_time_format(flags[TIME_FORMAT], &request->time_format)) &&
           (!flags[DELIMITER].name || parse_delimiter(flags[DELIMITER], &request->delimiter)) &&
           (!flags[SKIP_LINES].name ||
            parse_integer(flags[SKIP_LINES], 0, INT_MAX, &request->skip_lines));
}

static void limit_column(input_request *request, int column, double least, double most,
                         const char *reason) {
    request->limited[column] = true;
    request->least[column] = least;
    request->most[column] = most;
    request->limit_reason[column] = reason;
}

static bool parse_sources(const typed_line *line, arguments *parsed) {
    const flag *flags = line->flags;
    input_request *request = &parsed->sources;
    if (!parse_file_flags(flags, request) || !check_column(flags[WEIGHTS])) return false;
    parsed->n_responses = line->n_responses;
    for (int k = 0; k < line->n_responses; k++) {
        if (!check_column(line->responses[k])) return false;
        request->columns[request->n_columns++] = line->responses[k].value;
    }
    parsed->widths = flags[WIDTHS].name     ? WIDTHS_GIVEN
                     : flags[ADAPTIVE].name ? WIDTHS_ADAPTIVE
                                            : WIDTHS_EQUAL;
    if (flags[WIDTHS].name) {
        if (!check_column(flags[WIDTHS])) return false;
        /* Their squares must fit a double. */
        limit_column(request, request->n_columns, 1e-150, 1e150,
                     "is no width: it must be positive, from 1e-150 to 1e150");
        request->columns[request->n_columns++] = flags[WIDTHS].value;
    }
    parsed->weighted = flags[WEIGHTS].name != NULL;
    if (parsed->weighted && parsed->command != FOR_TRANSFORM)
        limit_column(
            request, request->n_columns, 0, INFINITY,
            "is negative, which a weight cannot be; 'fgt1d transform' sums weights of either sign");
    if (parsed->weighted) request->columns[request->n_columns++] = flags[WEIGHTS].value;
    if (!flags[BOUNDS].name) return true;
    if (!parse_bounds(flags[BOUNDS], request->time_format, &parsed->stats.lower,
                      &parsed->stats.upper))
        return false;
    limit_column(request, 0, parsed->stats.lower, parsed->stats.upper, "lies beyond --bounds");
    return true;
}

static bool parse_grid(flag given, arguments *parsed) {
    parsed->grid = strcmp(given.value, "auto") == 0 ? GRID_AUTO : GRID_GIVEN;
    parsed->grid_points = DEFAULT_GRID_POINTS;
    if (parsed->grid == GRID_AUTO) return true;
    if (isalpha((unsigned char)*given.value))
        return FAIL("%s needs a whole number or auto, not \"%s\"", given.name, given.value);
    return parse_integer(given, 1, FGT1D_MAX_COUNT, &parsed->grid_points);
}

static bool parse_targets(const typed_line *line, arguments *parsed) {
    const flag *flags = line->flags;
    bool elsewhere = flags[AT].name || flags[AT_SAMPLES].name || flags[LEAVE_ONE_OUT].name;
    if (parsed->command != FOR_TRANSFORM && !elsewhere) parsed->grid_points = DEFAULT_GRID_POINTS;
    parsed->has_range = flags[RANGE].name != NULL;
    parsed->targets.time_format = parsed->sources.time_format;
    return parse_file_flags(line->at_flags, &parsed->targets) &&
           (!flags[GRID].name || parse_grid(flags[GRID], parsed)) &&
           (!parsed->has_range || parse_range(flags[RANGE], parsed->sources.time_format,
                                              &parsed->range.low, &parsed->range.high));
}

/* A duration, or else what parse_number takes. */
static bool parse_length(flag given, bool (*parse_number)(flag, double *), arguments *parsed,
                         double *length) {
    if (!has_unit(given)) return parse_number(given, length);
    parsed->duration = given;
    return parse_duration(given, length);
}

static bool parse_width(const flag *flags, arguments *parsed) {
    double *delta = &parsed->delta;
    if (flags[WIDTHS].name) return true;
    if (flags[DELTA].name) {
        if (!parse_positive(flags[DELTA], delta)) return false;
        /* sqrt(2 delta), in a form that cannot overflow. */
        parsed->bandwidth = *delta > 1 ? 2 * sqrt(*delta / 2) : sqrt(2 * *delta);
        return true;
    }
    if (!parse_length(flags[BANDWIDTH], parse_positive, parsed, &parsed->bandwidth)) return false;
    *delta = 0.5 * parsed->bandwidth * parsed->bandwidth;
    /* A subnormal delta would stand for a visibly different bandwidth. */
    return isnormal(*delta) || FAIL("--bandwidth %s is out of range: its square must fit a double",
                                    flags[BANDWIDTH].value);
}

static bool parse_bandwidth(const flag *flags, arguments *parsed) {
    if (has_unit(flags[BANDWIDTH]))
        return parse_length(flags[BANDWIDTH], parse_positive, parsed, &parsed->bandwidth);
    const char *names[MAX_RULES + 1] = {"cv"};
    for (int i = 0; i < MAX_RULES && parsed->command != FOR_SMOOTH; i++)
        names[i] = fgt1d_rule_name((fgt1d_rule)i);
    int rule = 0;
    bool ok = flags[BANDWIDTH].name
                  ? parse_positive_or_choice(flags[BANDWIDTH], names, &parsed->bandwidth, &rule)
                  : choose(flags[RULE], names, 0, &rule);
    if (ok) parsed->rule = (fgt1d_rule)rule;
    return ok;
}

static bool parse_library_options(const flag *flags, arguments *parsed) {
    fgt1d_options *options = &parsed->options;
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
           (!flags[PERIOD].name ||
            parse_length(flags[PERIOD],
                         parsed->command == FOR_TRANSFORM ? parse_real : parse_positive, parsed,
                         &options->period));
}

static bool parse_summary(const flag *flags, arguments *parsed) {
    size_t count;
    parsed->summary = flags[QUANTILES].name ? SUMMARY_QUANTILES
                      : flags[MODES].name   ? SUMMARY_MODES
                      : flags[HDI].name     ? SUMMARY_HDI
                                            : SUMMARY_NONE;
    parsed->quantiles = flags[QUANTILES];
    if (flags[QUANTILES].name) return parse_probabilities(flags[QUANTILES], NULL, &count);
    if (!flags[HDI].name) return true;
    return parse_real(flags[HDI], &parsed->hdi_mass) &&
           ((parsed->hdi_mass > 0 && parsed->hdi_mass <= 1) ||
            FAIL("--hdi needs a mass above 0 and at most 1, such as 0.9, not \"%s\"",
                 flags[HDI].value));
}

/* Follows parse_library_options, whose values it shares. */
static bool parse_statistic(const flag *flags, arguments *parsed) {
    static const char *const degrees[] = {"0", "1", NULL};
    static const char *const gap_choices[] = {"fit", "blank", NULL};
    fgt1d_stats_options *stats = &parsed->stats;
    if (flags[TOLERANCE].name) stats->tolerance = parsed->options.tolerance;
    stats->period = parsed->options.period;
    stats->threads = parsed->options.threads;
    stats->pinning = parsed->options.pinning;
    if (flags[COUNTS].name) stats->weight_kind = FGT1D_WEIGHTS_COUNTS;
    parsed->quantity = flags[LOG].name   ? FGT1D_LOG_DENSITY
                       : flags[CDF].name ? FGT1D_CDF
                                         : FGT1D_DENSITY;
    parsed->leave_one_out = flags[LEAVE_ONE_OUT].name != NULL;
    parsed->with_errors = flags[STDERR].name != NULL;
    parsed->degree = flags[DEGREE].name ? parse_choice(flags[DEGREE], degrees) : 1;
    int gaps;
    if (!choose(flags[GAPS], gap_choices, GAPS_FIT, &gaps)) return false;
    parsed->gaps = (gap_choice)gaps;
    return parsed->degree >= 0 && parse_summary(flags, parsed) && parse_bandwidth(flags, parsed);
}

/* Another extension would promise another format, or be a data file named by mistake. */
static bool check_plot_name(const char *path) {
    const char *dot = path ? strrchr(path, '.') : NULL;
    return !dot || strchr(dot, '/') || strcasecmp(dot, ".svg") == 0 ||
           FAIL("--plot writes SVG, so \"%s\" should end in .svg", path);
}

/* What FILE and the file of --at have in common. */
static input_request start_request(const typed_line *line, const char *path, const char *prefix) {
    input_request request = {.path = path,
                             .flag_prefix = prefix,
                             .skip_missing = line->flags[SKIP_MISSING].name != NULL,
                             .n_missing = line->n_markers};
    for (int i = 0; i < line->n_markers; i++) request.missing[i] = line->markers[i].value;
    return request;
}

bool parse_arguments(command_id command, int argc, char **argv, arguments *parsed) {
    typed_line line;
    const flag *flags = line.flags;
    if (!collect_flags(command, argc, argv, &line)) return false;

    *parsed = (arguments){
        .command = command,
        .sources = start_request(&line, line.path, "--"),
        .targets = start_request(&line, flags[AT].value, "--at-"),
        .period_has_unit = has_unit(flags[PERIOD]),
        .iso_times = flags[ISO_TIMES].name != NULL,
        .output = flags[OUTPUT].value,
        .plot = flags[PLOT].value,
        .options = FGT1D_OPTIONS_INIT,
        .sum = flags[SUM].value,
        .stats = FGT1D_STATS_OPTIONS_INIT,
    };
    return parse_sources(&line, parsed) && parse_targets(&line, parsed) &&
           check_plot_name(parsed->plot) && parse_library_options(flags, parsed) &&
           (command == FOR_TRANSFORM ? parse_width(flags, parsed) : parse_statistic(flags, parsed));
}
