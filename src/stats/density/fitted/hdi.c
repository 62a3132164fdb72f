/* The highest-density set is where the density is above some level. Between two extrema it crosses
 * that level at most once, and the level is searched for by its mass. */
#include "base/memory.h"
#include "stats/density/fitted/calls.h"
#include "stats/density/fitted/modes.h"
#include "stats/density/fitted/roots.h"

typedef struct {
    int64_t count;
    double (*ends)[ENDS];
} interval_set;

typedef struct {
    const fgt1d_density *density;
    const fgt1d_team *team;
    /* Minima and modes in turn, from one end of the domain to the other. A circle is cut at its
     * lowest point. */
    const fgt1d_extremum *turns;
    int64_t n_turns;
    double mass;
    interval_set *scratch;
} hdi_search;

typedef struct {
    const fgt1d_density *density;
    double value, from;
} equation;

static double height_excess(const void *context, double x) {
    const equation *level = context;
    return fgt1d_height_at(level->density, position_at(x)).log_density - level->value;
}

static double crossing(const fgt1d_density *density, fgt1d_extremum mode, double limit,
                       double level) {
    equation height = {density, level, 0};
    fgt1d_probe a = {mode.x, mode.log_density - level},
                b = fgt1d_bracket_root(height_excess, &height, &a, density->narrowest, limit);
    return fgt1d_refine_root(height_excess, &height, a, b, 1e-15 * density->narrowest);
}

/* Joins an interval to the last one if they touch. */
static void append(interval_set *to, double low, double high) {
    if (to->count == 0 || to->ends[to->count - 1][UPPER] < low) to->ends[to->count++][LOWER] = low;
    to->ends[to->count - 1][UPPER] = high;
}

/* Returns the mass of the set where the log-density is above a level. */
static double set_above(const hdi_search *search, double level, interval_set *set) {
    set->count = 0;
    for (int64_t k = 1; k < search->n_turns && !fgt1d_is_cancelled(search->team); k += 2) {
        fgt1d_extremum mode = search->turns[k];
        if (!(mode.log_density > level)) continue;
        double ends[ENDS];
        for (int end = 0; end < ENDS; end++) {
            fgt1d_extremum minimum = search->turns[end == LOWER ? k - 1 : k + 1];
            ends[end] = minimum.log_density >= level
                            ? minimum.x
                            : crossing(search->density, mode, minimum.x, level);
        }
        append(set, ends[LOWER], ends[UPPER]);
    }
    double mass = 0;
    for (int64_t k = 0; k < set->count; k++)
        mass += mass_between(search->density, set->ends[k][LOWER], set->ends[k][UPPER]);
    return mass;
}

static double mass_excess(const void *context, double level) {
    const hdi_search *search = context;
    double excess = set_above(search, level, search->scratch) - search->mass;
    return fgt1d_is_cancelled(search->team) || fabs(excess) <= 1e-14 * search->mass ? 0 : excess;
}

static double part_excess(const void *context, double x) {
    const equation *part = context;
    return mass_between(part->density, fmin(part->from, x), fmax(part->from, x)) - part->value;
}

/* Appends as much as is missing of the stretch between two points, starting at the first. */
static void append_part(const fgt1d_density *density, interval_set *to, double from, double limit,
                        double *missing) {
    if (!(*missing > 0) || from == limit) return;
    equation part = {density, *missing, from};
    fgt1d_probe start = {from, -*missing}, end = {limit, part_excess(&part, limit)};
    if (end.value > 0) limit = fgt1d_refine_root(part_excess, &part, start, end, 0);
    *missing = -end.value;
    append(to, fmin(from, limit), fmax(from, limit));
}

/* On a plateau the mass jumps with the level, and any part of it is as short as another. This
 * grows the set from just above the plateau into that from just below. */
static void fill_plateau(const hdi_search *search, double level, interval_set sets[3]) {
    const double margin = 1e-11; /* far above the rounding of a log-density */
    interval_set *result = &sets[0], *inner = &sets[1], *outer = &sets[2];
    double missing = search->mass - set_above(search, level + margin, inner);
    (void)set_above(search, level - margin, outer);
    result->count = 0;
    for (int64_t k = 0, i = 0; k < outer->count; k++) {
        double at = outer->ends[k][LOWER], end = outer->ends[k][UPPER];
        for (bool first = true; i < inner->count && inner->ends[i][LOWER] <= end; i++) {
            double start = inner->ends[i][LOWER];
            append_part(search->density, result, first ? start : at, first ? at : start, &missing);
            append(result, start, at = inner->ends[i][UPPER]);
            first = false;
        }
        append_part(search->density, result, at, end, &missing);
    }
}

static fgt1d_extremum end_of_domain(const fgt1d_density *density, int end) {
    double x = support_end(density, end);
    return (fgt1d_extremum){
        x, isinf(x) ? -INFINITY : fgt1d_height_at(density, position_at(x)).log_density, false};
}

/* Writes up to found->count + 3 turns, and returns their number. */
static int64_t list_turns(const fgt1d_density *density, const fgt1d_extrema *found,
                          fgt1d_extremum *turns) {
    int64_t n = found->count, lowest = 0;
    if (density->domain.circular && n > 0) {
        const fgt1d_extremum *list = found->list;
        for (int64_t k = lowest = list->is_mode; k < n; k += 2)
            if (list[k].log_density < list[lowest].log_density) lowest = k;
        for (int64_t k = 0; k <= n; k++) {
            turns[k] = list[(lowest + k) % n];
            if (lowest + k >= n) turns[k].x += density->domain.length;
        }
        return n + 1;
    }
    turns[0] = turns[1] = end_of_domain(density, LOWER); /* a constant density's mode */
    for (int64_t k = 0; k < n; k++) turns[k + 1] = found->list[k];
    n = max_count(n, 1);
    turns[n + 1] = end_of_domain(density, UPPER);
    return n + 2;
}

static void find_set(const hdi_search *search, interval_set sets[3]) {
    const fgt1d_density *density = search->density;
    if (search->mass == 1) {
        append(sets, support_end(density, LOWER), support_end(density, UPPER));
        return;
    }
    fgt1d_probe top = {-INFINITY, -search->mass};
    for (int64_t k = 1; k < search->n_turns; k += 2)
        top.at = fmax(top.at, search->turns[k].log_density);
    /* Two heights that doubles hold are less than e^1500 apart. */
    fgt1d_probe below = fgt1d_bracket_root(mass_excess, search, &top, 1, top.at - 1500);
    double level = fgt1d_refine_root(mass_excess, search, top, below, 1e-14);
    if (!(fabs(set_above(search, level, sets) - search->mass) <= 1e-10 * search->mass))
        fill_plateau(search, level, sets);
}

/* On a circle, the list starts with the first interval that starts after 0. */
static void write_set(const fgt1d_density *density, interval_set set, int64_t capacity,
                      double *ends) {
    int64_t first = 0;
    for (int64_t k = 1; k < set.count; k++)
        if (in_first_turn(density, set.ends[k][LOWER]) <
            in_first_turn(density, set.ends[first][LOWER]))
            first = k;
    for (int64_t k = 0; k < min_count(set.count, capacity); k++) {
        const double *found = set.ends[(first + k) % set.count];
        double low = ends[2 * k] = in_first_turn(density, found[LOWER]);
        ends[2 * k + 1] = low == found[LOWER] ? found[UPPER] : low + (found[UPPER] - found[LOWER]);
    }
}

fgt1d_status fgt1d_density_hdi(const fgt1d_density *density, double mass, int64_t capacity,
                               double *intervals, int64_t *count) {
    fgt1d_stats_call call;
    fgt1d_extrema found = {0};
    fgt1d_status status =
        fgt1d_open_listing(&call, density, capacity, "intervals", intervals, count);
    if (!status && !(mass > 0 && mass <= 1))
        status = fail(FGT1D_ERROR_OPTION, "mass", "must be above 0 and at most 1");
    if (!status) status = fgt1d_find_extrema(&found, density, &call.runtime.team);
    int64_t room = found.count + 3;
    fgt1d_extremum *turns = status ? NULL : fgt1d_allocate(room, sizeof *turns);
    double(*ends)[ENDS] = status ? NULL : fgt1d_allocate(3 * room, sizeof *ends);
    if (!status && (!turns || !ends)) status = fail_memory();
    if (!status) {
        interval_set sets[] = {{0, ends}, {0, ends + room}, {0, ends + 2 * room}};
        hdi_search search = {
            density, &call.runtime.team, turns, list_turns(density, &found, turns), mass, &sets[1]};
        find_set(&search, sets);
        write_set(density, sets[0], capacity, intervals);
        *count = sets[0].count;
    }
    fgt1d_free(found.list);
    fgt1d_free(turns);
    fgt1d_free(ends);
    return close_call(&call.runtime, status);
}
