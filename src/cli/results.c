#include "results.h"

#include "csv_writer.h"
#include "digits.h"
#include "figure.h"
#include "output.h"
#include "progress.h"

#include <math.h>
#include <sys/stat.h>

static const char *value_name(const arguments *given) {
    static const char *const names[] = {
        [FGT1D_DENSITY] = "density", [FGT1D_LOG_DENSITY] = "log_density", [FGT1D_CDF] = "cdf"};
    if (given->command == FOR_TRANSFORM) return "transform";
    return given->command == FOR_SMOOTH ? (given->options.derivative ? "slope" : "fit")
                                        : names[given->quantity];
}

static bool check_values(const job *run) {
    const double *values = run->values.values;
    bool logarithms = run->given.quantity == FGT1D_LOG_DENSITY;
    for (size_t i = 0; i < run->values.count; i++) {
        bool is_blank = run->in_gap && run->in_gap[i % run->targets->count];
        if (is_blank || isfinite(values[i]) || (logarithms && values[i] < 0)) continue;
        double target = run->targets->values[i % run->targets->count];
        if (run->given.command == FOR_TRANSFORM)
            return FAIL("the sum at %g overflows; scale the weights down", target);
        return FAIL("the %s at %g overflows", value_name(&run->given), target);
    }
    return true;
}

/* What goes to a terminal, or through a pipe that may end at one, would mix with the progress. */
static void announce_writing(FILE *stream) {
    struct stat file;
    progress_phase(fstat(fileno(stream), &file) == 0 && S_ISREG(file.st_mode) ? "writing" : NULL);
}

static bool save_plot(output *out, const job *run) {
    if (!output_open(out, run->given.plot)) return false;
    announce_writing(out->stream);
    return draw_results(out->stream, run) && output_close(out);
}

/* Points positions->times at style, if they are to be written as times. */
static bool style_positions(const job *run, size_t count, csv_column *positions,
                            time_style *style) {
    const input_summary *column = times_of_targets(run);
    if (!run->given.iso_times) return true;
    if (!column) {
        print_message("--iso-times changes nothing, since the positions are %s",
                      targets_are_phases(run) ? "places within the period" : "not times");
        return true;
    }
    for (size_t i = 0; i < count; i++)
        if (!is_on_calendar(positions->values[i]))
            return FAIL("--iso-times writes the years 1 to 9999, and a position lies %g seconds "
                        "from 1970%s",
                        positions->values[i], run->given.summary ? "" : "; give --range");
    *style =
        choose_time_style(count, positions->values, !column->dates_only[0], column->has_zone[0]);
    positions->times = style;
    return true;
}

typedef struct {
    int count;
    csv_column list[2 * MOST_RESPONSES];
    char names[2 * MOST_RESPONSES][INPUT_NAME_SIZE + 16];
} result_columns;

/* Among several curves, a column's name ends in that of its response. */
static void add_column(result_columns *columns, const job *run, int curve, const char *kind,
                       const series *results) {
    char *name = columns->names[columns->count];
    const char *response = run->samples.summary.names[1 + curve];
    if (count_curves(run) > 1)
        snprintf(name, sizeof *columns->names, "%s_%s", kind,
                 *response ? response : run->given.sources.columns[1 + curve]);
    else
        snprintf(name, sizeof *columns->names, "%s", kind);
    columns->list[columns->count++] =
        (csv_column){name, results->values + (size_t)curve * run->targets->count, NULL};
}

static bool write_summary(FILE *stream, const job *run) {
    summary_kind kind = run->given.summary;
    const char *const names[][2] = {[SUMMARY_QUANTILES] = {"probability", position_name(run)},
                                    [SUMMARY_MODES] = {position_name(run), "density"},
                                    [SUMMARY_HDI] = {"lower", "upper"}};
    csv_column columns[2] = {{names[kind][0], run->summary[0].values, NULL},
                             {names[kind][1], run->summary[1].values, NULL}};
    time_style styles[2];
    size_t count = run->summary->count;
    int first = kind == SUMMARY_QUANTILES;
    if (!style_positions(run, count, &columns[first], &styles[0]) ||
        (kind == SUMMARY_HDI && columns[0].times &&
         !style_positions(run, count, &columns[1], &styles[1])))
        return false;
    return write_csv(stream, &(csv_table){count, columns[0], 1, &columns[1]},
                     run->given.options.threads);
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
    if (run->given.summary) return write_summary(out->stream, run) && output_close(out);
    result_columns columns = {0};
    for (int k = 0; k < count_curves(run); k++) {
        add_column(&columns, run, k, value_name(&run->given), &run->values);
        if (run->given.with_errors) add_column(&columns, run, k, "stderr", &run->errors);
    }
    csv_table rows = {run->targets->count,
                      {position_name(run), run->targets->values, NULL},
                      columns.count,
                      columns.list};
    time_style style;
    return style_positions(run, rows.count, &rows.positions, &style) &&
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
