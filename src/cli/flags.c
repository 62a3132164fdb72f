#include "flags.h"

#include "input/message.h"
#include "words.h"

#include <string.h>

enum {
    FOR_CURVES = FOR_TRANSFORM | FOR_KDE | FOR_SMOOTH,
    FOR_STATISTICS = FOR_KDE | FOR_SMOOTH | FOR_BANDWIDTH,
    FOR_ALL = FOR_TRANSFORM | FOR_STATISTICS
};

static const struct {
    const char *name;
    unsigned commands;
} known[N_FLAGS] = {
    [X] = {"--x", FOR_ALL},
    [FORMAT] = {"--format", FOR_ALL},
    [DELIMITER] = {"--delimiter", FOR_ALL},
    [DECIMAL] = {"--decimal", FOR_ALL},
    [ENCODING] = {"--encoding", FOR_ALL},
    [HEADER] = {"--header", FOR_ALL},
    [SKIP_LINES] = {"--skip-lines", FOR_ALL},
    [TIME_FORMAT] = {"--time-format", FOR_ALL},
    [Y] = {"--y", FOR_SMOOTH},
    [WEIGHTS] = {"--weights", FOR_ALL},
    [WIDTHS] = {"--widths", FOR_TRANSFORM | FOR_KDE},
    [DELTA] = {"--delta", FOR_TRANSFORM},
    [BANDWIDTH] = {"--bandwidth", FOR_CURVES},
    [RULE] = {"--rule", FOR_BANDWIDTH},
    [DEGREE] = {"--degree", FOR_SMOOTH},
    [GAPS] = {"--gaps", FOR_SMOOTH},
    [AT] = {"--at", FOR_CURVES},
    [GRID] = {"--grid", FOR_CURVES},
    [RANGE] = {"--range", FOR_CURVES},
    [OUTPUT] = {"--output", FOR_ALL},
    [PLOT] = {"--plot", FOR_ALL},
    [TOLERANCE] = {"--tolerance", FOR_ALL},
    [THREADS] = {"--threads", FOR_ALL},
    [METHOD] = {"--method", FOR_TRANSFORM},
    [SCHEDULE] = {"--schedule", FOR_TRANSFORM},
    [PINNING] = {"--pinning", FOR_ALL},
    [DERIVATIVE] = {"--derivative", FOR_TRANSFORM | FOR_SMOOTH},
    [PERIOD] = {"--period", FOR_ALL},
    [BOUNDS] = {"--bounds", FOR_KDE},
    [SUM] = {"--sum", FOR_TRANSFORM},
    [QUANTILES] = {"--quantiles", FOR_KDE},
    [HDI] = {"--hdi", FOR_KDE},
    [MISSING] = {"--missing", FOR_ALL},
    [AT_SAMPLES] = {"--at-samples", FOR_CURVES},
    [CUMULATIVE] = {"--cumulative", FOR_TRANSFORM},
    [LOG] = {"--log", FOR_KDE},
    [CDF] = {"--cdf", FOR_KDE},
    [COUNTS] = {"--counts", FOR_STATISTICS},
    [LEAVE_ONE_OUT] = {"--leave-one-out", FOR_KDE | FOR_SMOOTH},
    [SKIP_MISSING] = {"--skip-missing", FOR_ALL},
    [ISO_TIMES] = {"--iso-times", FOR_CURVES},
    [STDERR] = {"--stderr", FOR_KDE | FOR_SMOOTH},
    [MODES] = {"--modes", FOR_KDE},
    [ADAPTIVE] = {"--adaptive", FOR_KDE},
};

/* Those beyond the limit share a place, until check_combination refuses them. */
static flag *next_place(flag *places, int *count, int limit) {
    flag *place = &places[(*count)++ % limit];
    place->name = NULL;
    return place;
}

static flag *find_flag(void *words, const char *name, bool *takes_value) {
    typed_line *line = words;
    for (int id = 0; id < N_FLAGS; id++) {
        *takes_value = id < FIRST_SWITCH;
        if (strcmp(name, known[id].name) == 0)
            return id == MISSING ? next_place(line->markers, &line->n_markers, INPUT_MAX_MARKERS)
                   : id == Y     ? next_place(line->responses, &line->n_responses, MOST_RESPONSES)
                                 : &line->flags[id];
        if (id < N_FILE_FLAGS && strncmp(name, "--at-", 5) == 0 &&
            strcmp(name + 5, known[id].name + 2) == 0)
            return &line->at_flags[id];
    }
    return NULL;
}

static const char *name_of(command_id command) {
    return command == FOR_TRANSFORM ? "transform"
           : command == FOR_KDE     ? "kde"
           : command == FOR_SMOOTH  ? "smooth"
                                    : "bandwidth";
}

static bool check_command(command_id command, const typed_line *line) {
    const flag *flags = line->flags;
    for (int id = 0; id < N_FLAGS; id++)
        if (flags[id].name && !(known[id].commands & command))
            return FAIL("%s is not an option of %s", flags[id].name, name_of(command));
    if (!line->path) return FAIL("%s needs a FILE, or - for standard input", name_of(command));
    if (command == FOR_SMOOTH && (!flags[X].name || !flags[Y].name))
        return FAIL("smooth needs --x and --y");
    if (command != FOR_TRANSFORM) return true;
    if (!!flags[DELTA].name + !!flags[BANDWIDTH].name + !!flags[WIDTHS].name != 1)
        return FAIL("give exactly one of --delta and --bandwidth, or else --widths");
    return !flags[RANGE].name || flags[GRID].name || FAIL("--range needs --grid");
}

static int is_standard_input(const char *path) { return path && strcmp(path, "-") == 0; }

/* A summary takes the curve's place in the results, so only a plot still has use for one. */
static bool check_summary(const flag *flags) {
    static const flag_id of_curve[] = {AT,  AT_SAMPLES, GRID,   RANGE,
                                       LOG, CDF,        STDERR, LEAVE_ONE_OUT};
    const char *summary = flags[flags[MODES].name ? MODES : flags[HDI].name ? HDI : QUANTILES].name;
    for (size_t i = 0; summary && !flags[PLOT].name && i < sizeof of_curve / sizeof *of_curve; i++)
        if (flags[of_curve[i]].name)
            return FAIL("%s is printed in place of the curve, so %s needs --plot", summary,
                        flags[of_curve[i]].name);
    return true;
}

static bool check_combination(const typed_line *line) {
    static const flag_id rivals[][2] = {
        {LOG, CDF},
        {LOG, STDERR},
        {CDF, STDERR},
        {QUANTILES, MODES},
        {QUANTILES, HDI},
        {MODES, HDI},
        {PERIOD, BOUNDS},
        {RANGE, AT},
        {RANGE, AT_SAMPLES},
        {LEAVE_ONE_OUT, AT},
        {LEAVE_ONE_OUT, GRID},
        {LEAVE_ONE_OUT, CDF},
        {LEAVE_ONE_OUT, RANGE},
        {LEAVE_ONE_OUT, STDERR},
        {LEAVE_ONE_OUT, DERIVATIVE},
        {LEAVE_ONE_OUT, WIDTHS},
        {LEAVE_ONE_OUT, ADAPTIVE},
        {WIDTHS, BANDWIDTH},
        {WIDTHS, ADAPTIVE},
        {WIDTHS, SUM},
    };
    const flag *flags = line->flags;
    if (!!flags[AT].name + !!flags[AT_SAMPLES].name + !!flags[GRID].name > 1)
        return FAIL("give only one of --at, --at-samples and --grid");
    for (size_t i = 0; i < sizeof rivals / sizeof *rivals; i++) {
        const char *one = flags[rivals[i][0]].name, *other = flags[rivals[i][1]].name;
        if (one && other) return FAIL("%s does not go with %s", one, other);
    }
    if (line->n_markers > INPUT_MAX_MARKERS)
        return FAIL("--missing may be given at most %d times", INPUT_MAX_MARKERS);
    if (line->n_responses + !!flags[WEIGHTS].name > MOST_RESPONSES)
        return FAIL("--y may be given at most %d times, or %d with --weights", MOST_RESPONSES,
                    MOST_RESPONSES - 1);
    if (line->n_responses > 1 && flags[PLOT].name)
        return FAIL("--plot draws one fit, so give one --y");
    if (flags[COUNTS].name && !flags[WEIGHTS].name) return FAIL("--counts needs --weights");
    for (int id = 0; id < N_FILE_FLAGS; id++)
        if (line->at_flags[id].name && !flags[AT].name)
            return FAIL("%s needs --at", line->at_flags[id].name);
    int readers = is_standard_input(line->path) + is_standard_input(flags[AT].value) +
                  is_standard_input(flags[SUM].value);
    return readers <= 1 || FAIL("only one of FILE, --at and --sum can be standard input");
}

bool collect_flags(command_id command, int argc, char **argv, typed_line *line) {
    *line = (typed_line){0};
    if (!collect_words(argc, argv, find_flag, line, &line->path)) return false;
    line->flags[Y] = line->responses[0];
    return check_command(command, line) && check_combination(line) && check_summary(line->flags);
}
