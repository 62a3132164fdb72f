/* The slope is interpolated panel by panel, and its sign read wherever the polynomial turns. So two
 * changes of sign are seen however close they are, as long as the slope between them is above its
 * rounding. Over a bandwidth from every sample the density is convex, and is skipped. */
#include "stats/density/fitted/modes.h"

#include "base/memory.h"
#include "stats/density/fitted/calls.h"
#include "stats/density/fitted/panel.h"
#include "stats/density/fitted/roots.h"

#include <stdlib.h>

typedef struct {
    fgt1d_position at;
    int sign; /* of the slope; 0 before there is one */
} reading;

typedef struct {
    const fgt1d_density *density;
    fgt1d_extrema *found;
    reading first, latest;
    int level_readings; /* since the latest */
} scan;

static fgt1d_status append(scan *at, fgt1d_position place, bool is_mode) {
    fgt1d_extrema *found = at->found;
    if (found->count == found->room) {
        fgt1d_extremum *grown = fgt1d_allocate(found->room = 2 * found->room + 16, sizeof *grown);
        if (!grown) return fail_memory();
        if (found->list) memcpy(grown, found->list, (size_t)found->count * sizeof *grown);
        fgt1d_free(found->list);
        found->list = grown;
    }
    found->list[found->count++] =
        (fgt1d_extremum){rounded(place), fgt1d_height_at(at->density, place).log_density, is_mode};
    return FGT1D_OK;
}

static double slope_at(const void *context, double offset) {
    const scan *at = context;
    return fgt1d_height_at(at->density, moved(at->latest.at, offset)).slope;
}

/* Appends the extremum between the latest reading and one of the other sign. */
static fgt1d_status append_between(scan *at, fgt1d_position end) {
    /* More would not fit between two readings beside a simple or a triple root. */
    enum { MOST_LEVEL_READINGS = 8 };
    double width = distance_between(at->latest.at, end), offset = width / 2;
    bool is_mode = at->latest.sign > 0;
    if (isinf(width))
        return append(at, position_at(at->latest.at.anchor / 2 + end.anchor / 2), false);
    fgt1d_probe a = {0, slope_at(at, 0)}, b = {width, slope_at(at, width)};
    /* A plateau is marked by its middle. Of a minimum, only the height matters. */
    if (at->level_readings <= MOST_LEVEL_READINGS && (a.value > 0) != (b.value > 0))
        offset = fgt1d_refine_root(slope_at, at, a, b, width * (is_mode ? 1e-15 : 1e-9));
    return append(at, moved(at->latest.at, offset), is_mode);
}

static fgt1d_status take_reading(scan *at, reading next) {
    fgt1d_status status = FGT1D_OK;
    const fgt1d_domain *domain = &at->density->domain;
    if (!next.sign) {
        at->level_readings += at->level_readings < INT16_MAX;
        return status;
    }
    if (!at->first.sign) {
        at->first = next;
        if (next.sign < 0 && !domain->circular)
            status = append(at, position_at(domain->ends[LOWER]), true);
    } else if (next.sign != at->latest.sign) {
        status = append_between(at, next.at);
    }
    at->latest = next;
    at->level_readings = 0;
    return status;
}

static fgt1d_status scan_panel(scan *at, fgt1d_position start, double width, int halvings) {
    /* Beside a kernel 1e600 times as heavy, the slope changes e-fold in 1/50 of a bandwidth; a far
     * narrower one is steeper still. */
    enum { MOST_HALVINGS = 10 };
    fgt1d_height heights[PANEL_POINTS];
    double highest = -INFINITY, lowest = INFINITY, noise = 0, slopes[PANEL_POINTS],
           powers[PANEL_POINTS], points[PANEL_POINTS + 1] = {-1};
    for (int k = 0; k < PANEL_POINTS; k++) {
        heights[k] =
            fgt1d_height_at(at->density, moved(start, (1 + fgt1d_panel_point(k)) * width / 2));
        highest = fmax(highest, heights[k].log_density);
        lowest = fmin(lowest, heights[k].log_density);
    }
    for (int k = 0; k < PANEL_POINTS; k++) {
        double height = exp(heights[k].log_density - highest);
        slopes[k] = heights[k].slope * height;
        noise = fmax(noise, heights[k].noise * height);
    }
    /* The heights are off by their own rounding, which changes no sign but roughens the slope. */
    double error = fgt1d_interpolate(slopes, powers);
    if ((error > noise * (4 + fabs(highest) / 16) || highest - lowest > 3) &&
        halvings < MOST_HALVINGS) {
        fgt1d_status status = scan_panel(at, start, width / 2, halvings + 1);
        return status ? status : scan_panel(at, moved(start, width / 2), width / 2, halvings + 1);
    }
    int count = 1 + fgt1d_turning_points(powers, PANEL_POINTS, points + 1);
    points[count++] = 1;
    fgt1d_status status = FGT1D_OK;
    /* The polynomial only proposes where to look. */
    for (int k = 0; !status && k < count; k++) {
        fgt1d_position place = moved(start, (1 + points[k]) * width / 2);
        fgt1d_height height = k == 0           ? heights[0]
                              : k == count - 1 ? heights[PANEL_POINTS - 1]
                                               : fgt1d_height_at(at->density, place);
        int sign = (height.slope > height.noise) - (height.slope < -height.noise);
        status = take_reading(at, (reading){place, sign});
    }
    return status;
}

/* The band's first sample that lies less than reach behind a position. The ends of a circle count
 * as samples, since others lie round them. */
static double next_sample(const fgt1d_density *density, const fgt1d_band *band, fgt1d_position at,
                          double reach) {
    const fgt1d_domain *domain = &density->domain;
    const fgt1d_cell *root = &density->cells[band->root];
    if (domain->circular && beyond(at, domain->ends[LOWER]) < reach) return domain->ends[LOWER];
    int64_t low = root->begin, high = root->end;
    while (low < high) {
        int64_t middle = low + (high - low) / 2;
        if (beyond(at, density->x[middle]) < reach)
            high = middle;
        else
            low = middle + 1;
    }
    return low < root->end ? density->x[low] : domain->circular ? domain->ends[UPPER] : INFINITY;
}

/* Moves on to where the density may be concave, and returns the width of a panel there, or 0. */
static double next_panel(const fgt1d_density *density, fgt1d_position *at) {
    /* A little over a bandwidth, where the slope of a lone kernel is steepest. */
    const double concave = 1.01;
    fgt1d_position start = position_at(INFINITY);
    double width = INFINITY;
    for (const fgt1d_band *band = density->bands; band < density->bands + density->n_bands;
         band++) {
        if (band->flat) continue;
        double x = next_sample(density, band, *at, band->widest);
        fgt1d_position from = moved(position_at(x), -concave * band->widest);
        if (distance_between(from, start) > 0) start = from;
    }
    if (start.anchor == INFINITY) return 0;
    if (distance_between(*at, start) > 0) *at = start;
    for (const fgt1d_band *band = density->bands; band < density->bands + density->n_bands;
         band++) {
        double reach = KERNEL_REACH * band->widest,
               clear = -beyond(*at, next_sample(density, band, *at, reach)) - reach;
        if (!band->flat) width = fmin(width, fmax(concave * band->narrowest, clear));
    }
    return width;
}

fgt1d_status fgt1d_find_extrema(fgt1d_extrema *found, const fgt1d_density *density,
                                const fgt1d_team *team) {
    const fgt1d_domain *domain = &density->domain;
    *found = (fgt1d_extrema){0};
    scan at = {.density = density, .found = found};
    fgt1d_position start = position_at(domain->ends[LOWER]);
    fgt1d_status status = FGT1D_OK;
    for (bool last = false; !status && !last;) {
        double width = next_panel(density, &start), left = -beyond(start, domain->ends[UPPER]);
        if (width == 0 || !(left > 0)) break;
        last = left <= width;
        status = scan_panel(&at, start, fmin(width, left), 0);
        if (!status) status = fgt1d_check_cancelled(team);
        start = moved(start, width);
    }
    if (status) return status;
    if (domain->circular && at.first.sign != at.latest.sign)
        return append_between(&at, moved(at.first.at, domain->length));
    if (!domain->circular && at.latest.sign > 0)
        return append(&at, position_at(domain->ends[UPPER]), true);
    return FGT1D_OK;
}

static int highest_mode_first(const void *first, const void *second) {
    const fgt1d_extremum *a = first, *b = second;
    if (a->is_mode != b->is_mode) return b->is_mode - a->is_mode;
    if (a->log_density != b->log_density) return a->log_density < b->log_density ? 1 : -1;
    return (a->x > b->x) - (a->x < b->x);
}

fgt1d_status fgt1d_density_modes(const fgt1d_density *density, int64_t capacity, double *positions,
                                 int64_t *count) {
    fgt1d_stats_call call;
    fgt1d_extrema found = {0};
    fgt1d_status status =
        fgt1d_open_listing(&call, density, capacity, "positions", positions, count);
    if (!status) status = fgt1d_find_extrema(&found, density, &call.runtime.team);
    int64_t n = 0;
    if (!status && found.list) {
        qsort(found.list, (size_t)found.count, sizeof *found.list, highest_mode_first);
        for (; n < found.count && found.list[n].is_mode; n++)
            if (n < capacity) positions[n] = in_first_turn(density, found.list[n].x);
    }
    if (!status) *count = n;
    fgt1d_free(found.list);
    return close_call(&call.runtime, status);
}
