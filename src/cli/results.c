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
    return given->command == FOR_SMOOTH ? "fit" : names[given->quantity];
}

static bool check_values(const job *run) {
    const double *values = run->values.values;
    bool logarithms = run->given.quantity == FGT1D_LOG_DENSITY;
    for (size_t i = 0; i < run->values.count; i++) {
        bool is_blank = run->in_gap && run->in_gap[i];
        if (is_blank || isfinite(values[i]) || (logarithms && values[i] < 0)) continue;
        double target = run->targets->values[i];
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
    csv_table rows = {position_name(run),   value_name(&run->given), run->targets->count,
                      run->targets->values, run->values.values,      NULL};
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
