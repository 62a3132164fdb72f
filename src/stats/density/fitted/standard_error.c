/* With p for a sample's fraction of the weight, K for its kernel with all images and f for the
 * density, the variance is sum p (K - f)^2 / (n - 1) for counts, and otherwise
 * sum p^2 (K - f)^2 n / (n - 1). Each cell squares the series of K - f, so little cancels. */
#include "stats/density/fitted/series.h"
#include "stats/density/fitted/sums.h"

/* A band that is not flat has a bandwidth of at most 3.1 lengths of the domain, and so reaches
 * across 27 of them. */
enum { MOST_IMAGES = 1 + ENDS * (2 + 27) };

typedef struct {
    const fgt1d_density *density;
    const fgt1d_band *band;
    fgt1d_position images[MOST_IMAGES];
    int n_images;
    double log_peak;   /* of the band's kernel, over f */
    double sum, least; /* over f^2. Errors are small beside the two together. */
} walk;

static void add_samples(walk *at, const fgt1d_cell *cell) {
    const fgt1d_density *density = at->density;
    for (int64_t i = cell->begin; i < cell->end; i++) {
        double log_root = log_weight_at(density, i) / (density->squares_weights ? 1 : 2),
               h = bandwidth_at(density, i), kernel = 0;
        for (int k = 0; k < at->n_images; k++) {
            double u = beyond(at->images[k], density->x[i]) / h;
            kernel += exp(log_root + at->log_peak - 0.5 * u * u);
        }
        double deviation = kernel * (at->band->bandwidth / h) - exp(log_root);
        at->sum += deviation * deviation;
    }
}

static bool add_by_series(walk *at, const fgt1d_cell *cell, double root) {
    static const double RADII[] = {3, 5}; /* the first is better far away, the second nearby */
    fgt1d_interval interval = interval_of(cell->first, cell->last);
    double h = at->band->bandwidth, series[CELL_TERMS] = {-root}, hermite[CELL_TERMS + 1],
           largest[] = {root, root};
    for (int k = 0; k < at->n_images; k++) {
        double u = beyond(at->images[k], interval.centre) / h,
               scale = cell->log_variance_weight / 2 + at->log_peak - 0.5 * u * u,
               factor = exp(scale);
        if (!(scale > -INFINITY)) continue;
        for (int r = 0; r < 2; r++)
            largest[r] += exp(scale + log_growth(u, interval.half / h, 0, RADII[r]));
        if (factor == 0) continue;
        hermite_polynomials(u, hermite);
        for (int j = 0; j < CELL_TERMS; factor /= ++j) series[j] += factor * hermite[j];
    }
    const double *coefficients = cell->coefficients + at->density->squares_weights * CELL_TERMS;
    double sum = series[0] * series[0], factorial = 1;
    for (int j = 1; j < CELL_TERMS && interval.half > 0; j++) {
        double squared = 0;
        for (int i = 0; i <= j; i++) squared += series[i] * series[j - i];
        factorial *= j;
        sum += squared * (factorial * coefficients[j]);
    }
    double error = fmin(largest[0] * largest[0] * exp(log_truncation(RADII[0])),
                        largest[1] * largest[1] * exp(log_truncation(RADII[1])));
    if (!isfinite(sum) || !(error <= exp(-SERIES_MARGIN) * (at->least + at->sum + sum)))
        return false;
    at->sum += sum;
    return true;
}

static void visit(walk *at, const fgt1d_cell *cell) {
    double root = exp(cell->log_variance_weight / 2), nearest = INFINITY;
    for (int k = 0; k < at->n_images; k++) {
        fgt1d_window image = {at->images[k], at->images[k]};
        nearest = fmin(nearest, gap_to(&image, cell->first, cell->last) / at->band->widest);
    }
    double most =
        at->n_images * exp(cell->log_variance_weight / 2 + at->log_peak - 0.5 * nearest * nearest);
    if (most * (most + 2 * root) <= exp(-NEGLIGIBLE_MARGIN) * (at->least + at->sum)) {
        at->sum += root * root;
    } else if (cell->coefficients && at->band->excess == 0 && add_by_series(at, cell, root)) {
        return;
    } else if (cell->children) {
        const fgt1d_cell *halves = &at->density->cells[cell->children];
        bool upper_first = beyond(at->images[0], halves[0].last / 2 + halves[1].first / 2) > 0;
        visit(at, halves + upper_first);
        visit(at, halves + !upper_first);
    } else {
        add_samples(at, cell);
    }
}

/* One more on each side than a density takes, since in a gap even those count. */
static void list_images(walk *at, fgt1d_position target) {
    const fgt1d_domain *domain = &at->density->domain;
    fgt1d_window images[ENDS] = {{target, target}, {target, target}};
    at->images[0] = target;
    at->n_images = 1;
    int steps = domain->images ? 2 + (int)(KERNEL_REACH * at->band->widest / domain->length) : 0;
    for (int step = 0; step < steps; step++) {
        next_images(domain, images);
        for (int end = 0; end < ENDS; end++)
            if (isfinite(images[end].low.anchor)) at->images[at->n_images++] = images[end].low;
    }
}

double fgt1d_standard_error_at(const fgt1d_density *density, fgt1d_position at) {
    double log_density = fgt1d_height_at(density, at).log_density, n = density->effective_samples;
    /* The result is at most n times the density, or for counts 1e150 times. */
    if (log_density < -1200) return 0;
    walk over = {.density = density, .least = density->squares_weights ? 1 / n : 1};
    for (int64_t k = 0; k < density->n_bands; k++) {
        const fgt1d_band *band = over.band = &density->bands[k];
        const fgt1d_cell *root = &density->cells[band->root];
        if (band->flat) {
            double log_root = root->log_variance_weight / 2,
                   deviation =
                       exp(log_root - log(density->domain.length) - log_density) - exp(log_root);
            over.sum += deviation * deviation;
            continue;
        }
        over.log_peak = -log(band->bandwidth * SQRT_2PI) - log_density;
        list_images(&over, folded(&density->domain, at));
        visit(&over, root);
    }
    double variance = fmax(over.sum, 0) * (density->squares_weights ? n : 1) / (n - 1);
    return exp(log_density + log(variance) / 2);
}
