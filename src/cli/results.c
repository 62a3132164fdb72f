#include "results.h"

#include "csv_writer.h"
#include "digits.h"
#include "output.h"
#include "plot/plot.h"
#include "progress.h"

#include <inttypes.h>
#include <math.h>
#include <sys/stat.h>

typedef struct {
    const char *column, *axis, *title;
    plot_style style;
} result_kind;

static result_kind kind_of(const arguments *given) {
    static const result_kind densities[] = {
        [FGT1D_DENSITY] = {"density", "density", "Density", PLOT_AREA},
        [FGT1D_LOG_DENSITY] = {"log_density", "log-density", "Log-density", PLOT_LINE},
        [FGT1D_CDF] = {"cdf", "probability", "Cumulative distribution", PLOT_LINE_FROM_ZERO},
    };
    if (given->command == FOR_TRANSFORM)
        return (result_kind){"transform", "transform", "Gauss transform", PLOT_LINE_FROM_ZERO};
    if (given->command != FOR_SMOOTH) return densities[given->quantity];
    return (result_kind){"fit", "y", given->degree ? "Local linear fit" : "Local constant fit",
                         PLOT_LINE};
}

static const char *or_else(const char *name, const char *other) { return *name ? name : other; }

static const char *position_name(const job *run) {
    return or_else(run->at.summary.names[0], or_else(run->samples.summary.names[0], "x"));
}

static bool check_values(const job *run) {
    const double *values = run->values.values;
    bool logarithms = run->given.quantity == FGT1D_LOG_DENSITY;
    for (size_t i = 0; i < run->values.count; i++) {
        if (isfinite(values[i]) || (logarithms && values[i] < 0)) continue;
        double target = run->targets->values[i];
        if (run->given.command == FOR_TRANSFORM)
            return FAIL("the sum at %g overflows; scale the weights down", target);
        return FAIL("the %s at %g overflows", kind_of(&run->given).column, target);
    }
    return true;
}

static void describe_run(const job *run, char *note, size_t size) {
    static const struct {
        double length;
        const char *name;
    } units[] = {{1, ""}, {1, " seconds"}, {60, " minutes"}, {3600, " hours"}, {86400, " days"}};
    const input_summary *summary = &run->samples.summary;
    size_t unit = summary->is_time[0] ? sizeof units / sizeof *units - 1 : 0;
    while (unit > 1 && run->bandwidth < 2 * units[unit].length) unit--;
    char rule[32] = "";
    if (run->rule) snprintf(rule, sizeof rule, " (%s)", run->rule);
    snprintf(note, size, "%" PRId64 " sample%s, bandwidth %.4g%s%s%s", summary->rows,
             plural(summary->rows), run->bandwidth / units[unit].length, units[unit].name, rule,
             run->given.leave_one_out ? ", leaving one out" : "");
}

static void draw_results(FILE *stream, const job *run) {
    const arguments *given = &run->given;
    const input_summary *summary = &run->samples.summary;
    result_kind kind = kind_of(given);
    char note[160];
    describe_run(run, note, sizeof note);
    plot figure = {
        .title = kind.title,
        .subject = or_else(summary->names[0], position_name(run)),
        .note = note,
        .x = {position_name(run), times_of_targets(run) != NULL},
        .y = {kind.axis, false},
        .style = kind.style,
        .curve = {run->targets->count, run->targets->values, run->values.values},
    };
    if (given->command == FOR_SMOOTH) {
        const series *columns = run->samples.columns;
        figure.subject = or_else(summary->names[1], kind.axis);
        figure.y = (plot_variable){figure.subject, summary->is_time[1]};
        figure.data = (plot_points){columns[0].count, columns[0].values, columns[1].values};
        figure.data_weights = weights_of(run);
    }
    write_plot(stream, &figure);
}

/* What goes to a terminal, or through a pipe that may end at one, would mix with the progress. */
static void announce_writing(FILE *stream) {
    struct stat file;
    progress_phase(fstat(fileno(stream), &file) == 0 && S_ISREG(file.st_mode) ? "writing" : NULL);
}

static bool save_plot(output *out, const job *run) {
    if (!output_open(out, run->given.plot)) return false;
    announce_writing(out->stream);
    draw_results(out->stream, run);
    return output_close(out);
}

/* Points rows->times at style, if the positions are to be written as times. */
static bool style_positions(const job *run, csv_table *rows, time_style *style) {
    const input_summary *column = times_of_targets(run);
    if (!run->given.iso_times) return true;
    if (!column) {
        print_message("--iso-times changes nothing, since the positions are %s",
                      targets_are_phases(run) ? "places within the period" : "not times");
        return true;
    }
    for (size_t i = 0; i < rows->count; i++)
        if (!is_on_calendar(rows->positions[i]))
            return FAIL("--iso-times writes the years 1 to 9999, and a position lies %g seconds "
                        "from 1970; give --range",
                        rows->positions[i]);
    *style = choose_time_style(rows->count, rows->positions, !column->dates_only[0],
                               column->has_zone[0]);
    rows->times = style;
    return true;
}

static bool save_numbers(output *out, const job *run) {
    if (!output_open(out, run->given.output)) return false;
    announce_writing(out->stream);
    if (run->given.command == FOR_BANDWIDTH) {
        char digits[DIGITS_SIZE];
        spell_shortest(digits, run->bandwidth);
        fprintf(out->stream, "%s\n", digits);
        return output_close(out);
    }
    csv_table rows = {position_name(run),   kind_of(&run->given).column, run->targets->count,
                      run->targets->values, run->values.values,          NULL};
    time_style style;
    return style_positions(run, &rows, &style) &&
           write_csv(out->stream, &rows, run->given.options.threads) && output_close(out);
}

bool write_results(const job *run) {
    output picture = {0}, numbers = {0};
    bool ok = check_values(run) && (!run->given.plot || save_plot(&picture, run)) &&
              save_numbers(&numbers, run) && output_keep(&picture) && output_keep(&numbers);
    output_discard(&picture);
    output_discard(&numbers);
    return ok;
}
