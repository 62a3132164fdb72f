/* A walk drops the cells too faint to matter, takes a cell's series if its error is small beside
 * the sum so far, and otherwise goes down to its halves or its samples. */
#include "stats/density/fitted/sums.h"

#include "stats/density/fitted/series.h"
#include "stats/logarithms.h"

/* exp(scale) times a value, its derivative, and the size of the parts that cancel in that. */
typedef struct {
    double scale, value, slope, steepness;
} term;

typedef struct {
    const fgt1d_density *density;
    const fgt1d_band *band;
    fgt1d_window window;
    double width, log_width; /* a width of 0 asks for the density, and any other for a mass */
    double direction;        /* -1 in a mirror image */
    double log_most;         /* that a unit of the band's weight can give */
    term sum;
    double log_least; /* that the whole sum will be */
} walk;

static void add_term(walk *at, term next) {
    if (!(next.scale > -INFINITY)) return;
    term *sum = &at->sum;
    double ratio = exp(-fabs(next.scale - sum->scale)), old = 1, new = ratio;
    if (next.scale > sum->scale) old = ratio, new = 1, sum->scale = next.scale;
    sum->value = old * sum->value + new *next.value;
    sum->slope = old * sum->slope + new * at->direction *next.slope;
    sum->steepness = old * sum->steepness + new *next.steepness;
    double least = sum->value > 0 ? sum->scale + rough_log(sum->value) : -INFINITY;
    if (least > at->log_least) at->log_least = least;
}

/* From here on, coefficients are NULL for a single kernel. */
static term density_term(const double *coefficients, double u, double h) {
    double value = 1, slope = u, hermite[CELL_TERMS + 1];
    if (coefficients) {
        hermite_polynomials(u, hermite);
        value = dot_product(coefficients, hermite, CELL_TERMS);
        slope = dot_product(coefficients, hermite + 1, CELL_TERMS);
    }
    return (term){-0.5 * u * u, value, -slope / h, fabs(value) * (1 + fabs(u)) / h};
}

/* The mass above u, over exp(-nearest^2 / 2), where nearest is 0 or from there to u. A side of -1
 * turns the line round. */
static double scaled_tail(const double *coefficients, double side, double u, double nearest) {
    double exponent = u == nearest ? 0 : -0.5 * (u - nearest) * (u + nearest);
    if (!(exponent > -2 * NEGLIGIBLE_MARGIN)) return u < 0;
    double height = exp(exponent) / SQRT_2PI, tail, hermite[CELL_TERMS + 1];
    if (u < 30) {
        tail = erfc(u * M_SQRT1_2) / 2 * (nearest > 0 ? exp(0.5 * nearest * nearest) : 1);
    } else {
        /* Laplace's continued fraction, whose error at this depth is below 9! / 30^18 = 1e-21. */
        double fraction = u;
        for (int k = 8; k > 0; k--) fraction = u + k / fraction;
        tail = height / fraction;
    }
    if (!coefficients) return tail;
    hermite_polynomials(side * u, hermite);
    return tail + side * height * dot_product(coefficients + 1, hermite, CELL_TERMS - 1);
}

static term mass_term(const walk *at, const double *coefficients, double centre, double h) {
    double a = beyond(at->window.low, centre) / h, b = beyond(at->window.high, centre) / h,
           width = at->width / h, side = -a > b ? -1 : 1, near = side > 0 ? a : -b,
           far = side > 0 ? b : -a;
    /* A difference would lose over two digits, and Gauss's rule of two points is within 1e-11. */
    if (width * (1 + far) < 0.01) {
        double middle = a + width / 2, apart = width / sqrt(12), sum = 0;
        for (int sign = -1; sign <= 1; sign += 2)
            sum += density_term(coefficients, middle + sign * apart, h).value *
                   exp(-sign * apart * (middle + sign * apart / 2));
        return (term){.scale = at->log_width - log(h) - 0.5 * middle * middle,
                      .value = sum / (2 * SQRT_2PI)};
    }
    double nearest = near > 0 ? near : 0;
    return (term){.scale = -0.5 * nearest * nearest,
                  .value = scaled_tail(coefficients, side, near, nearest) -
                           scaled_tail(coefficients, side, far, nearest)};
}

static term term_of(const walk *at, double log_weight, const double *coefficients, double centre,
                    double h) {
    term made = at->width > 0 ? mass_term(at, coefficients, centre, h)
                              : density_term(coefficients, beyond(at->window.low, centre) / h, h);
    made.scale += log_weight;
    if (at->width > 0) return made;
    made.scale += at->band->log_peak;
    double peak = at->band->bandwidth / h;
    return (term){made.scale, made.value * peak, made.slope * peak, made.steepness};
}

static double log_bound(const walk *at, double log_weight, double first, double last) {
    double u = gap_to(&at->window, first, last) / at->band->widest;
    return log_weight + at->log_most - 0.5 * u * u;
}

static double cell_bound(const walk *at, const fgt1d_cell *cell) {
    return log_bound(at, cell->log_weight, cell->first, cell->last);
}

static bool is_negligible(const walk *at, double bound) {
    return !(bound + NEGLIGIBLE_MARGIN > at->log_least);
}

static bool add_by_series(walk *at, const fgt1d_cell *cell) {
    const fgt1d_band *band = at->band;
    fgt1d_interval interval = interval_of(cell->first, cell->last);
    double h = band->bandwidth, half = interval.half / h, radius = 3,
           u = gap_to(&at->window, interval.centre, interval.centre) / h, log_factor = at->log_most;
    if (!(u < SERIES_REACH)) return false;
    if (at->width > 0) {
        /* The density's error is bounded by a bell that peaks here, with a variance below 4 / 3. */
        double peak = radius * half / (1 - 2 * radius * radius * band->excess);
        if (u > peak + 1) log_factor = fmin(log_factor, -rough_log(u - peak));
        u = fmax(u, peak);
        log_factor += 1; /* both its sides hold 2 sqrt(4 / 3) */
    }
    double log_error = cell->log_weight + log_factor - 0.5 * u * u + log_truncation(radius) +
                       log_growth(u, half, band->excess, radius) + SERIES_MARGIN;
    if (!(log_error <= at->log_least || log_error <= cell_bound(at, cell))) return false;
    term made = term_of(at, cell->log_weight, cell->coefficients, interval.centre, h);
    if (!isfinite(made.value) ||
        !(log_error <= at->log_least ||
          (made.value > 0 && log_error <= made.scale + rough_log(made.value))))
        return false;
    add_term(at, made);
    return true;
}

static void add_samples(walk *at, const fgt1d_cell *cell) {
    const fgt1d_density *density = at->density;
    bool downwards = beyond(at->window.low, cell->last) > 0;
    for (int64_t step = 0; step < cell->end - cell->begin; step++) {
        int64_t i = downwards ? cell->end - 1 - step : cell->begin + step;
        double x = density->x[i];
        if (is_negligible(at, log_bound(at, cell->log_weight, x, x))) continue;
        add_term(at, term_of(at, log_weight_at(density, i), NULL, x, bandwidth_at(density, i)));
    }
}

/* Not the one with the larger bound: a wide cell's weight may lie at its far end. */
static const fgt1d_cell *nearer_half(const walk *at, const fgt1d_cell *cell) {
    const fgt1d_cell *halves = &at->density->cells[cell->children];
    double lower = gap_to(&at->window, halves[0].first, halves[0].last),
           upper = gap_to(&at->window, halves[1].first, halves[1].last);
    return halves + (upper == lower ? halves[1].log_weight > halves[0].log_weight : upper < lower);
}

static void visit(walk *at, const fgt1d_cell *cell) {
    if (is_negligible(at, cell_bound(at, cell))) return;
    double reach = KERNEL_REACH * at->band->widest;
    if (-beyond(at->window.low, cell->first) > reach &&
        beyond(at->window.high, cell->last) > reach) {
        add_term(at, (term){.scale = cell->log_weight, .value = 1});
    } else if (cell->first == cell->last && at->band->excess == 0) {
        add_term(at, term_of(at, cell->log_weight, NULL, cell->first, at->band->bandwidth));
    } else if (cell->coefficients && add_by_series(at, cell)) {
        return;
    } else if (cell->children) {
        const fgt1d_cell *halves = &at->density->cells[cell->children],
                         *nearer = nearer_half(at, cell);
        visit(at, nearer);
        visit(at, nearer == halves ? halves + 1 : halves);
    } else {
        add_samples(at, cell);
    }
}

static void enter_band(walk *at, const fgt1d_band *band) {
    at->band = band;
    /* No bandwidth in a band is 2% below its middle. */
    at->log_most =
        at->width > 0 ? fmin(0, at->log_width - rough_log(band->narrowest)) : band->log_peak + 0.02;
}

/* Bounds the sum from below by one cell, so that a band is not summed closely only for a later one
 * to drown it. */
static void look_ahead(walk *at) {
    const fgt1d_cell *cell = &at->density->cells[at->band->root];
    if (at->band->flat || cell_bound(at, cell) <= at->log_least) return;
    while (cell->children && !cell->coefficients) cell = nearer_half(at, cell);
    double least = INFINITY, ends[] = {cell->first, cell->last};
    for (int k = 0; k < 2; k++) {
        term made = term_of(at, cell->log_weight, NULL, ends[k], at->band->narrowest);
        /* The band's widest kernel is up to 2.2% lower. */
        least = fmin(least, made.value > 0 ? made.scale + rough_log(made.value) - 0.03 : -INFINITY);
    }
    at->log_least = fmax(at->log_least, least);
}

static void add_band(walk *at, fgt1d_window window) {
    const fgt1d_density *density = at->density;
    const fgt1d_domain *domain = &density->domain;
    const fgt1d_cell *root = &density->cells[at->band->root];
    if (at->band->flat) {
        double log_part = at->width > 0 ? at->log_width : log(density->narrowest * SQRT_2PI);
        add_term(at,
                 (term){.scale = root->log_weight + log_part - log(domain->length), .value = 1});
        return;
    }
    at->window = window;
    at->direction = 1;
    visit(at, root);
    fgt1d_window images[ENDS] = {window, window};
    /* Images only recede. */
    for (bool matter = domain->images; matter;) {
        next_images(domain, images);
        if (!domain->circular) at->direction = -at->direction;
        matter = false;
        for (int end = 0; end < ENDS; end++) {
            at->window = images[end];
            matter |= !is_negligible(at, cell_bound(at, root));
            visit(at, root);
        }
    }
}

static term sum_over(const fgt1d_density *density, fgt1d_window window, double width) {
    walk at = {.density = density,
               .window = window,
               .width = width,
               .log_width = width > 0 ? log(width) : 0,
               .sum = {.scale = -INFINITY},
               .log_least = -INFINITY};
    for (int64_t k = 0; density->n_bands > 1 && k < density->n_bands; k++) {
        enter_band(&at, &density->bands[k]);
        look_ahead(&at);
    }
    for (int64_t k = 0; k < density->n_bands; k++) {
        enter_band(&at, &density->bands[k]);
        add_band(&at, window);
    }
    return at.sum;
}

fgt1d_height fgt1d_height_at(const fgt1d_density *density, fgt1d_position at) {
    at = folded(&density->domain, at);
    term sum = sum_over(density, (fgt1d_window){at, at}, 0);
    if (!(sum.value > 0)) return (fgt1d_height){.log_density = -INFINITY};
    double factor = sum.value / (density->narrowest * SQRT_2PI),
           log_density = sum.scale + log(factor);
    /* A term is off by a few roundings of its logarithm. */
    return (fgt1d_height){sum.scale > -700 ? exp(sum.scale) * factor : exp(log_density),
                          log_density, sum.slope / sum.value,
                          1e-15 * (32 + fabs(sum.scale)) * sum.steepness / sum.value};
}

double fgt1d_log_mass(const fgt1d_density *density, fgt1d_position low, fgt1d_position high) {
    const fgt1d_domain *domain = &density->domain;
    bool from_start = !domain->circular && !(beyond(low, domain->ends[LOWER]) > 0),
         to_end = !domain->circular && !(beyond(high, domain->ends[UPPER]) < 0);
    if (!(distance_between(low, high) > 0)) return -INFINITY;
    if (from_start) low = position_at(domain->ends[LOWER]);
    if (to_end) high = position_at(domain->ends[UPPER]);
    double width = distance_between(low, high);
    if (!(width > 0)) return -INFINITY;
    if (domain->circular ? width >= domain->length : from_start && to_end) return 0;
    if (domain->circular) {
        low = folded(domain, low);
        high = folded(domain, high);
        double turns = rint((width - distance_between(low, high)) / domain->length);
        high = moved(high, turns * domain->length);
    }
    term sum = sum_over(density, (fgt1d_window){low, high}, width);
    return sum.value > 0 ? fmin(sum.scale + log(sum.value), 0) : -INFINITY;
}
