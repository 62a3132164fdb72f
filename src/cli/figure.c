#include "figure.h"

#include "plot/bulk.h"
#include "plot/curve.h"
#include "times.h"

#include <inttypes.h>
#include <stdlib.h>

static const char *or_else(const char *name, const char *other) { return *name ? name : other; }

/* Has the title, the y axis and the style. */
static plot empty_figure(const arguments *given) {
    static const plot densities[] = {
        [FGT1D_DENSITY] = {.title = "Density", .y.name = "density", .style = PLOT_AREA},
        [FGT1D_LOG_DENSITY] = {.title = "Log-density", .y.name = "log-density", .style = PLOT_LINE},
        [FGT1D_CDF] = {.title = "Cumulative distribution",
                       .y.name = "probability",
                       .style = PLOT_LINE_FROM_ZERO},
    };
    if (given->command == FOR_TRANSFORM)
        return (plot){
            .title = "Gauss transform", .y.name = "transform", .style = PLOT_LINE_FROM_ZERO};
    if (given->command != FOR_SMOOTH) return densities[given->quantity];
    if (given->options.derivative)
        return (plot){.title = "Local slope", .y.name = "y", .style = PLOT_LINE_FROM_ZERO};
    return (plot){.title = given->degree ? "Local linear fit" : "Local constant fit",
                  .y.name = "y",
                  .style = PLOT_LINE};
}

static void describe_run(const job *run, char *note, size_t size) {
    static const struct {
        double length;
        const char *name;
    } units[] = {{1, ""}, {1, " seconds"}, {MINUTE, " minutes"}, {HOUR, " hours"}, {DAY, " days"}};
    const input_summary *summary = &run->samples.summary;
    size_t unit = summary->is_time[0] ? sizeof units / sizeof *units - 1 : 0;
    while (unit > 1 && run->bandwidth < 2 * units[unit].length) unit--;
    char rule[32] = "";
    if (run->rule) snprintf(rule, sizeof rule, " (%s)", run->rule);
    char widest[32] = "";
    if (run->widths.values)
        snprintf(widest, sizeof widest, " to %.4g", run->widths.widest / units[unit].length);
    snprintf(note, size, "%" PRId64 " sample%s, bandwidth %.4g%s%s%s%s", summary->rows,
             plural(summary->rows), run->bandwidth / units[unit].length, widest, units[unit].name,
             rule, run->given.leave_one_out ? ", leaving one out" : "");
}

/* Keeps outliers in y from flattening the fit, all of which stays in sight. */
static bool crop_responses(plot *figure) {
    const plot_points *data = &figure->data;
    const double *weights = figure->data_weights;
    histogram *responses = create_histogram(data->count, data->y, weights);
    if (!responses) return false;
    interval x, fit;
    measure_curve(figure, &x, &fit);
    for (size_t j = 0; j < data->count; j++)
        if (contains(x, data->x[j]) && (!weights || weights[j] > 0))
            add_to_histogram(responses, data->y[j], weights ? weights[j] : 1);
    histogram_bin all = sum_of_bins(responses, WHOLE_LINE);
    if (all.count > 0) {
        figure->data_window = choose_window(responses, hull_of(find_bulk(responses, 0), fit),
                                            hull_of(all.extent, fit));
        remark_on_outside(figure, &figure->y, responses, figure->data_window);
    }
    free(responses);
    return true;
}

static void add_support(plot *figure, const job *run) {
    const arguments *given = &run->given;
    /* The clusters of a circle are those of its first turn. */
    if (given->options.period > 0 && (given->grid_points == 0 || given->has_range)) return;
    figure->support = (plot_support){run->clusters.count, run->clusters.list,
                                     FGT1D_GAP_BANDWIDTHS * run->bandwidth};
    if (has_visible_gap(figure))
        add_remark(figure, "The curve breaks where the samples are over %d bandwidths apart",
                   2 * FGT1D_GAP_BANDWIDTHS);
}

/* Moves each sample to the turn that starts where the curve does. */
static bool fold_samples(plot *figure, double period, series *phases) {
    if (!allocate_series(phases, figure->data.count)) return false;
    interval x, y;
    measure_curve(figure, &x, &y);
    for (size_t j = 0; j < phases->count; j++) {
        double phase = fmod(figure->data.x[j] - x.low, period);
        phases->values[j] = x.low + (phase < 0 ? phase + period : phase);
    }
    figure->data.x = phases->values;
    return true;
}

/* The caller frees phases. */
static bool add_samples(plot *figure, const job *run, series *phases) {
    const input_summary *summary = &run->samples.summary;
    const series *columns = run->samples.columns;
    figure->subject = or_else(summary->names[1], figure->y.name);
    add_support(figure, run);
    if (run->given.options.derivative) {
        figure->y.name = summary->is_time[0] ? "slope per second" : "slope";
        return true;
    }
    figure->y = (plot_variable){.name = figure->subject, .is_time = summary->is_time[1]};
    figure->data = (plot_points){columns[0].count, columns[0].values, columns[1].values};
    figure->data_weights = weights_of(run);
    figure->data_window = WHOLE_LINE;
    return (!targets_are_phases(run) || fold_samples(figure, run->given.options.period, phases)) &&
           crop_responses(figure);
}

bool draw_results(FILE *stream, const job *run) {
    const arguments *given = &run->given;
    char note[160];
    describe_run(run, note, sizeof note);
    plot figure = empty_figure(given);
    figure.subject = or_else(run->samples.summary.names[0], position_name(run));
    figure.note = note;
    figure.x = (plot_variable){
        position_name(run), times_of_targets(run) != NULL,
        given->period_has_unit && targets_are_phases(run) ? given->options.period : 0};
    if (figure.style == PLOT_AREA && run->samples.summary.is_time[0])
        figure.y.name = "density per second";
    const series *targets = run->view.targets.count > 0 ? &run->view.targets : run->targets;
    const series *values = run->view.targets.count > 0 ? &run->view.values : &run->values;
    figure.curve = (plot_points){targets->count, targets->values, values->values};
    figure.errors = (run->view.targets.count > 0 ? run->view.errors : run->errors).values;
    if (*run->diagnosis.remark) add_remark(&figure, "%s", run->diagnosis.remark);
    if (run->histogram) remark_on_outside(&figure, &figure.x, run->histogram, run->view.window);
    if (run->histogram && figure.style == PLOT_AREA) remark_on_ties(&figure, run->histogram);
    series phases = {0};
    bool ok = given->command != FOR_SMOOTH || add_samples(&figure, run, &phases);
    if (ok) write_plot(stream, &figure);
    free(phases.values);
    return ok;
}
