#include "bulk.h"

#include "times.h"

#include <inttypes.h>
#include <string.h>

/* Fences, like Tukey's, stand beyond a central interval by a multiple of its length. Those of the
 * middle 80% lie at 6.4 standard deviations of a normal, and hold 96% of a Cauchy. Those of the
 * middle half lie about as far out, and serve where outliers are over a tenth of the samples. */
static const double decile_fence = 2, quartile_fence = 6;

/* The gains in scale that are worth leaving out a tail, and up to a quarter at each end. At the
 * second, the bulk would be some 20 pixels wide. */
static const double gain_for_tail = 3, gain_for_quarter = 30;

interval central_interval(const histogram *samples, double share) {
    histogram_bin all = sum_of_bins(samples, WHOLE_LINE);
    interval central = all.extent;
    long double below = 0, left_out = share * all.weight;
    for (const histogram_bin *bin = NULL; (bin = next_bin(samples, bin)); below += bin->weight) {
        if (below <= left_out) central.low = bin->extent.low;
        if (all.weight - below > left_out) central.high = bin->extent.high;
    }
    return central;
}

static interval within_fences(const histogram *samples, interval central, double fence,
                              double kernel_width) {
    double margin = fmax(fence * (central.high - central.low), kernel_width);
    return sum_of_bins(samples, widened(central, margin)).extent;
}

interval find_bulk(const histogram *samples, double kernel_width) {
    /* Where most samples are tied, as dry days are in rainfall, the others give the scale. */
    static const double shares[] = {0.1, 0.01, 0.001, 0};
    interval central = {0, 0};
    for (size_t i = 0; i < sizeof shares / sizeof *shares && length_of(central) == 0; i++)
        central = central_interval(samples, shares[i]);
    interval bulk = within_fences(samples, central, decile_fence, kernel_width);

    interval half = central_interval(samples, 0.25);
    interval core = within_fences(samples, half, quartile_fence, kernel_width);
    bool is_squeezed = gain_for_quarter * (length_of(core) + kernel_width) < length_of(bulk);
    return length_of(half) > 0 && is_squeezed ? core : bulk;
}

interval choose_window(const histogram *samples, interval wanted, interval whole) {
    interval window = hull_of(wanted, sum_of_bins(samples, wanted).extent);
    /* An end that is this close costs little to show. */
    long double near = length_of(window) / 4;
    if (window.low - whole.low <= near) window.low = whole.low;
    if (whole.high - window.high <= near) window.high = whole.high;
    return length_of(window) > 0 && gain_for_tail * length_of(window) < length_of(whole) ? window
                                                                                         : whole;
}

static void spell_value(char *text, double value, const plot_variable *variable) {
    if (variable->is_time && is_on_calendar(value))
        spell_time(text, value, (time_style){.with_clock = fmod(value, DAY) != 0});
    else
        snprintf(text, TIME_SIZE, "%.6g", value);
}

static double percentage(const histogram *samples, histogram_bin part) {
    return (double)(100 * (part.weight / sum_of_bins(samples, WHOLE_LINE).weight));
}

void remark_on_outside(plot *figure, const plot_variable *variable, const histogram *samples,
                       interval window) {
    static const char *const sides[2][2] = {{"to the left, down", "to the right, up"},
                                            {"below, down", "above, up"}};
    const interval beyond[] = {{-INFINITY, nextafter(window.low, -INFINITY)},
                               {nextafter(window.high, INFINITY), INFINITY}};
    char text[REMARK_SIZE] = "", farthest[TIME_SIZE];
    for (int end = 0; end < 2; end++) {
        histogram_bin tail = sum_of_bins(samples, beyond[end]);
        if (tail.count == 0) continue;
        spell_value(farthest, end ? tail.extent.high : tail.extent.low, variable);
        size_t used = strlen(text);
        const char *noun = used ? "" : tail.count == 1 ? " sample" : " samples";
        snprintf(text + used, sizeof text - used, "%s%" PRId64 "%s (%.2g%%) %s to %s",
                 used ? "; " : "", tail.count, noun, percentage(samples, tail),
                 sides[variable == &figure->y][end], farthest);
    }
    if (*text) add_remark(figure, "Outside the plot: %s", text);
}

void remark_on_ties(plot *figure, const histogram *samples) {
    /* A value that has most of the weight is the median. */
    histogram_bin middle = sum_of_bins(samples, central_interval(samples, 0.499));
    if (length_of(middle.extent) > 0 || middle.count < 2) return;
    double share = percentage(samples, middle);
    char value[TIME_SIZE];
    spell_value(value, middle.extent.low, &figure->x);
    if (share > 50)
        add_remark(figure,
                   "%" PRId64
                   " samples (%.4g%%) equal %s, so the peak there is the kernel's own shape",
                   middle.count, share, value);
}
