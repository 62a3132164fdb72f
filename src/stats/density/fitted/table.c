#include "stats/density/fitted/table.h"

#include "base/memory.h"
#include "runtime/sums.h"

/* Of a panel's least value: a tenth of the promise. */
static const double PANEL_ACCURACY = 1e-11;

static int tail_of(const fgt1d_table *table) {
    return table->function == FGT1D_DENSITY_CDF ? LOWER : UPPER;
}

static bool is_tail(const fgt1d_table *table) {
    return table->function == FGT1D_DENSITY_CDF || table->function == FGT1D_DENSITY_SF;
}

/* Round a circle, the CDF counts whole turns too. */
static double tail_at(const fgt1d_density *density, int end, fgt1d_position at) {
    double period = density->domain.length;
    if (!density->domain.circular || (rounded(at) >= 0 && rounded(at) <= period))
        return exp(log_tail(density, end, at));
    fgt1d_position rest = folded(&density->domain, at), zero = position_at(0);
    double cdf = rint((at.anchor - rest.anchor) / period) +
                 exp(fgt1d_log_mass(density, zero, rest)) -
                 exp(fgt1d_log_mass(density, rest, zero));
    return end == LOWER ? cdf : 1 - cdf;
}

static double summed(const fgt1d_table *table, fgt1d_position at) {
    if (is_tail(table)) return tail_at(table->density, tail_of(table), at);
    return table->function == FGT1D_DENSITY_PDF ? fgt1d_height_at(table->density, at).density
                                                : fgt1d_standard_error_at(table->density, at);
}

static fgt1d_status fill_panels(const void *context, int64_t begin, int64_t end) {
    const fgt1d_table *table = context;
    double accuracy = fmin(PANEL_ACCURACY, table->density->options.tolerance);
    for (int64_t i = begin; i < end; i++) {
        fgt1d_table_panel *panel = &table->panels[i];
        double centre = table->start + ((double)i + 0.5) * table->width, values[PANEL_POINTS],
               least = INFINITY;
        for (int k = 0; k < PANEL_POINTS; k++) {
            values[k] =
                summed(table, moved(position_at(centre), fgt1d_panel_point(k) * table->width / 2));
            /* Below 0 on a circle, the CDF is negative. */
            least = fmin(least, values[0] < 0 ? -values[k] : values[k]);
        }
        bool accurate = fgt1d_interpolate(values, panel->powers) <= accuracy * least;
        panel->centre = accurate && least > 1e-290 ? centre : NAN;
    }
    return FGT1D_OK;
}

/* Returns how many samples a table of at most this length would cover. */
static int64_t choose_extent(const fgt1d_density *density, double length, double ends[ENDS]) {
    const fgt1d_domain *domain = &density->domain;
    if (domain->circular) {
        ends[LOWER] = domain->ends[LOWER];
        ends[UPPER] = domain->length;
        return ends[UPPER] - ends[LOWER] <= length ? density->n : 0;
    }
    const fgt1d_cell *largest = density->cells;
    ends[LOWER] = INFINITY;
    ends[UPPER] = -INFINITY;
    for (int64_t k = 0; k < density->n_bands; k++) {
        const fgt1d_cell *root = &density->cells[density->bands[k].root];
        /* Further out, the function is too steep for a panel. */
        ends[LOWER] = fmin(ends[LOWER], root->first - 4 * density->bands[k].widest);
        ends[UPPER] = fmax(ends[UPPER], root->last + 4 * density->bands[k].widest);
        if (root->log_weight > largest->log_weight) largest = root;
    }
    double median = density->x[(largest->begin + largest->end) / 2];
    ends[UPPER] = fmin(ends[UPPER], domain->ends[UPPER]);
    ends[LOWER] = fmax(fmax(ends[LOWER], domain->ends[LOWER]),
                       fmin(median - length / 2, ends[UPPER] - length));
    ends[UPPER] = fmin(ends[UPPER], ends[LOWER] + length);
    int64_t covered = 0;
    for (int64_t k = 0; k < density->n_bands; k++) {
        const fgt1d_cell *root = &density->cells[density->bands[k].root];
        covered += first_above(density->x, root->begin, root->end, ends[UPPER]) -
                   first_above(density->x, root->begin, root->end, ends[LOWER]);
    }
    return covered;
}

fgt1d_status fgt1d_table_create(fgt1d_table *table, const fgt1d_runtime *runtime,
                                const fgt1d_density *density, fgt1d_density_function function,
                                int64_t uses) {
    *table = (fgt1d_table){.density = density, .function = function};
    /* A table that is never hit adds a half to the cost. */
    int64_t affordable = uses / (2 * PANEL_POINTS);
    if (affordable < 8) return FGT1D_OK;
    double ends[ENDS], h = density->narrowest, panels = (double)affordable;
    int64_t covered = choose_extent(density, panels * h, ends);
    if (2 * covered < density->n) return FGT1D_OK;
    /* A heavy tail is left out if targets like the samples would not repay its panels, until the
     * table costs under 1/64 of the sums that it saves. */
    while (ends[UPPER] - ends[LOWER] > (double)affordable / 32 * h) {
        double shorter[ENDS], half = fmin(panels, (ends[UPPER] - ends[LOWER]) / h) / 2;
        int64_t fewer = choose_extent(density, half * h, shorter);
        if (half < 1 ||
            (double)(covered - fewer) / (double)density->n * (double)uses > half * PANEL_POINTS)
            break;
        memcpy(ends, shorter, sizeof ends);
        covered = fewer;
        panels = half;
    }
    double count = ceil((ends[UPPER] - ends[LOWER]) / h);
    if (!(count >= 1 && count <= 2 * (double)affordable)) return FGT1D_OK;
    table->n_panels = (int64_t)count;
    table->start = ends[LOWER];
    table->width = (ends[UPPER] - ends[LOWER]) / count;
    table->panels = fgt1d_allocate(table->n_panels, sizeof *table->panels);
    return table->panels ? fgt1d_try_ranges(runtime, table->n_panels, 1, fill_panels, table)
                         : fail_memory();
}

/* NaN if no panel serves. */
static double interpolated(const fgt1d_table *table, double x) {
    double place = (x - table->start) / table->width;
    if (!(place >= 0 && place < (double)table->n_panels)) return NAN;
    const fgt1d_table_panel *panel = &table->panels[(int64_t)place];
    double s = (x - panel->centre) / (table->width / 2), even = 0, odd = 0;
    /* A centre is rounded, and may be so by much of a panel. */
    if (!(fabs(s) <= 1.001)) return NAN;
    for (int k = PANEL_POINTS - 2; k >= 0; k -= 2) {
        even = even * (s * s) + panel->powers[k];
        odd = odd * (s * s) + panel->powers[k + 1];
    }
    return even + s * odd;
}

static bool has_no_density(const fgt1d_domain *domain, double x) {
    return !domain->circular && (isinf(x) || !is_inside(domain, x));
}

double fgt1d_table_value(const fgt1d_table *table, double x) {
    const fgt1d_domain *domain = &table->density->domain;
    if (!is_tail(table) && has_no_density(domain, x)) return 0;
    if (!is_tail(table)) x = folded(domain, position_at(x)).anchor;
    double value = interpolated(table, x);
    /* A tail near 1 must not pass it, and is exactly 1 at the end of the support. */
    if (is_tail(table) && value > 1 - 1e-9 && !(domain->circular && x < 0) &&
        (value > 1 || x == support_end(table->density, !tail_of(table))))
        return 1;
    return isnan(value) ? summed(table, position_at(x)) : value;
}

double fgt1d_table_log(const fgt1d_table *table, double x) {
    const fgt1d_density *density = table->density;
    if (!is_tail(table) && has_no_density(&density->domain, x)) return -INFINITY;
    if (!is_tail(table)) x = folded(&density->domain, position_at(x)).anchor;
    double value = interpolated(table, x);
    if (value > 0) return log(value);
    return is_tail(table) ? log_tail(density, tail_of(table), position_at(x))
                          : fgt1d_height_at(density, position_at(x)).log_density;
}
