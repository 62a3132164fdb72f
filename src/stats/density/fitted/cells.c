/* Splits each band into cells, and takes their moments. */
#include "base/memory.h"
#include "runtime/sums.h"
#include "stats/density/fitted/fitted.h"
#include "stats/logarithms.h"

/* Tuning: so few samples are summed about as fast as two halves, and as one series. */
enum { FEWEST_TO_SPLIT = 33, FEWEST_TO_EXPAND = 13 };

/* Half-widths, in bandwidths. Up to the first, a series is good wherever the cell has neighbours.
 * One of the second serves targets as far away as a logarithm has digits after its point. */
static const double WIDEST_HALF = 0.5, NARROWEST_HALF = 0x1p-30;

static double half_of(const fgt1d_band *band, const fgt1d_cell *cell) {
    return interval_of(cell->first, cell->last).half / band->bandwidth;
}

/* Stops once it has enough. A difference of running sums would lose the weights of a tail. */
static double weight_between(const fgt1d_density *density, int64_t begin, int64_t end,
                             double enough) {
    if (!density->weights) return (double)(end - begin);
    double sum = 0;
    while (begin < end && sum < enough) {
        bool whole = begin % WEIGHT_BLOCK == 0 && end - begin >= WEIGHT_BLOCK;
        sum += whole ? density->block_weights[begin / WEIGHT_BLOCK] : density->weights[begin];
        begin += whole ? WEIGHT_BLOCK : 1;
    }
    return sum;
}

/* A series' error falls off like a kernel three half-widths from the centre (see series.h). So it
 * never shows if enough weight lies a little further out than that. At an edge of the data this
 * makes the cells shrink geometrically. It decides the cost of a sum, and never its accuracy. */
static bool is_exposed(const fgt1d_density *density, const fgt1d_band *band,
                       const fgt1d_cell *cell) {
    const fgt1d_cell *root = &density->cells[band->root];
    double width = cell->last - cell->first, reach = width + 2 * band->bandwidth,
           enough = weight_between(density, cell->begin, cell->end, INFINITY) / 16,
           limits[] = {cell->first - reach, cell->first - width, cell->last + width,
                       cell->last + reach};
    for (int k = 0; k < 4; k += 2) {
        int64_t begin = first_above(density->x, root->begin, root->end, limits[k]),
                end = first_above(density->x, begin, root->end, limits[k + 1]);
        if (weight_between(density, begin, end, enough) < enough) return true;
    }
    return false;
}

/* Where the upper half starts, or 0. */
static int64_t split_of(const fgt1d_density *density, const fgt1d_band *band,
                        const fgt1d_cell *cell) {
    double half = half_of(band, cell);
    if (cell->end - cell->begin < FEWEST_TO_SPLIT || half <= NARROWEST_HALF || band->flat) return 0;
    if (half <= WIDEST_HALF && !is_exposed(density, band, cell)) return 0;
    /* Halving the count bounds the depth, and halving the width the number of cells. */
    if (half > 64) return cell->begin + (cell->end - cell->begin) / 2;
    double centre = interval_of(cell->first, cell->last).centre;
    return first_above(density->x, cell->begin, cell->end,
                       centre < cell->last ? centre : cell->first);
}

static fgt1d_status append_cell(fgt1d_density *density, int64_t *room, int64_t begin, int64_t end) {
    if (density->n_cells == *room) {
        fgt1d_cell *grown = fgt1d_allocate(*room = 2 * *room + 16, sizeof *grown);
        if (!grown) return fail_memory();
        if (density->cells) memcpy(grown, density->cells, (size_t)density->n_cells * sizeof *grown);
        fgt1d_free(density->cells);
        density->cells = grown;
    }
    density->cells[density->n_cells++] = (fgt1d_cell){
        .begin = begin, .end = end, .first = density->x[begin], .last = density->x[end - 1]};
    return FGT1D_OK;
}

/* A band's cells follow its root, and children their parent. */
static fgt1d_status split_bands(fgt1d_density *density, const fgt1d_team *team) {
    fgt1d_status status = FGT1D_OK;
    int64_t room = 0, begin = 0;
    for (fgt1d_band *band = density->bands; !status && begin < density->n; band++) {
        int64_t end = band->root;
        band->root = density->n_cells;
        status = append_cell(density, &room, begin, end);
        for (int64_t k = band->root; !status && k < density->n_cells; k++) {
            fgt1d_cell cell = density->cells[k];
            int64_t middle = split_of(density, band, &cell);
            if (!middle) continue;
            density->cells[k].children = density->n_cells;
            status = append_cell(density, &room, cell.begin, middle);
            if (!status) status = append_cell(density, &room, middle, cell.end);
            if (!status && k % WORTHWHILE_RANGE == 0) status = fgt1d_check_cancelled(team);
        }
        begin = end;
    }
    density->bytes += room * (int64_t)sizeof(fgt1d_cell);
    return status;
}

/* A sample at b, whose variance exceeds 1 by v, has the moments m(k+1) = b m(k) + k v m(k-1). */
static void moments_with_widths(fgt1d_rows rows, double total, double h, double *moments) {
    enum { BATCH = 64 };
    double centre = interval_of(rows.x[0], rows.x[rows.n - 1]).centre, lost[CELL_TERMS] = {0};
    for (int64_t at = 0; at < rows.n; at += BATCH) {
        double b[BATCH] = {0}, v[BATCH] = {0}, now[BATCH] = {0}, before[BATCH] = {0};
        for (int64_t i = at; i < min_count(at + BATCH, rows.n); i++) {
            b[i - at] = (rows.x[i] - centre) / h;
            v[i - at] = (rows.y[i] - h) / h * ((rows.y[i] + h) / h);
            now[i - at] = weight_of(rows, i) / total;
        }
        for (int k = 0; k < CELL_TERMS; k++) {
            double sums[4] = {0};
            for (int i = 0; i < BATCH; i += 4)
                for (int lane = 0; lane < 4; lane++) sums[lane] += now[i + lane];
            add_exactly(&moments[k], &lost[k], (sums[0] + sums[1]) + (sums[2] + sums[3]));
            for (int i = 0; i < BATCH; i++) {
                double next = b[i] * now[i] + k * v[i] * before[i];
                before[i] = now[i];
                now[i] = next;
            }
        }
    }
    for (int k = 0; k < CELL_TERMS; k++) moments[k] += lost[k];
}

/* From moments in units of so many bandwidths. */
static void to_coefficients(double *moments, double unit) {
    double factor = 1, weight = moments[0];
    for (int k = 0; k < CELL_TERMS; k++) {
        moments[k] = moments[k] / weight * factor;
        factor *= unit / (k + 1);
    }
}

static void expand(const fgt1d_density *density, const fgt1d_band *band, fgt1d_rows rows,
                   double weight, double *to) {
    double half = interval_of(rows.x[0], rows.x[rows.n - 1]).half / band->bandwidth;
    if (rows.y && band->excess > 0) {
        moments_with_widths(rows, weight, band->bandwidth, to);
        to_coefficients(to, 1);
        return;
    }
    for (int set = 0; set <= density->squares_weights; set++, to += CELL_TERMS) {
        rows.y = set ? rows.weights : NULL;
        to[0] = 1;
        if (half > 0) fgt1d_power_moments(rows, weight, 0, CELL_TERMS, to);
        if (to[0] == 0) to[0] = 1; /* Squares of the least subnormal weights. */
        to_coefficients(to, half);
    }
}

static const fgt1d_band *band_with(const fgt1d_density *density, int64_t cell) {
    int64_t low = 0, high = density->n_bands;
    while (high - low > 1) {
        int64_t middle = low + (high - low) / 2;
        *(density->bands[middle].root <= cell ? &low : &high) = middle;
    }
    return &density->bands[low];
}

static fgt1d_status weigh_and_expand(const void *context, int64_t begin, int64_t end) {
    const fgt1d_density *density = context;
    fgt1d_rows all = {density->n, density->x, density->weights, density->bandwidths};
    for (int64_t k = begin; k < end; k++) {
        fgt1d_cell *cell = &density->cells[k];
        if (cell->children && !cell->coefficients) continue;
        fgt1d_rows rows = slice_of(all, cell->begin, cell->end);
        double weight = rows.weights ? 0 : (double)rows.n, squares = 0, lost = 0;
        for (int64_t i = 0; rows.weights && i < rows.n; i++)
            add_exactly(&weight, &lost, rows.weights[i]);
        weight += lost;
        lost = 0;
        for (int64_t i = 0; rows.weights && density->squares_weights && i < rows.n; i++)
            add_exactly(&squares, &lost, rows.weights[i] / weight * (rows.weights[i] / weight));
        cell->log_weight = log_fraction(density, weight);
        cell->log_variance_weight = density->squares_weights
                                        ? 2 * cell->log_weight + log(squares + lost)
                                        : cell->log_weight;
        if (cell->coefficients)
            expand(density, band_with(density, k), rows, weight,
                   density->coefficients + (cell->coefficients - density->coefficients));
    }
    return FGT1D_OK;
}

/* Returns how many doubles the coefficients take, and points the cells there unless it is NULL. */
static int64_t place_coefficients(fgt1d_density *density, const double *room) {
    int64_t used = 0;
    for (int64_t k = 0; k < density->n_cells; k++) {
        fgt1d_cell *cell = &density->cells[k];
        const fgt1d_band *band = band_with(density, k);
        if (cell->end - cell->begin < FEWEST_TO_EXPAND || band->flat ||
            !(half_of(band, cell) <= WIDEST_HALF))
            continue;
        if (room) cell->coefficients = room + used;
        used += density->squares_weights && band->excess == 0 ? 2 * CELL_TERMS : CELL_TERMS;
    }
    return used;
}

fgt1d_status fgt1d_make_cells(fgt1d_density *density, const fgt1d_runtime *runtime) {
    fgt1d_status status = split_bands(density, &runtime->team);
    if (status) return status;
    int64_t doubles = place_coefficients(density, NULL);
    density->coefficients = fgt1d_allocate_zeros(doubles, sizeof(double));
    if (!density->coefficients) return fail_memory();
    density->bytes += doubles * (int64_t)sizeof(double);
    density->bytes += density->n_bands * (int64_t)sizeof(fgt1d_band);
    (void)place_coefficients(density, density->coefficients);
    /* A range holds some thousands of samples. */
    int64_t length = divide_up(WORTHWHILE_RANGE, divide_up(density->n, density->n_cells));
    status = fgt1d_try_ranges(runtime, density->n_cells, length, weigh_and_expand, density);
    if (status) return status;
    for (int64_t k = density->n_cells - 1; k >= 0; k--) {
        fgt1d_cell *cell = &density->cells[k], *halves = &density->cells[cell->children];
        if (!cell->children || cell->coefficients) continue;
        cell->log_weight = add_logs(halves[0].log_weight, halves[1].log_weight);
        cell->log_variance_weight =
            add_logs(halves[0].log_variance_weight, halves[1].log_variance_weight);
    }
    double log_squares = -INFINITY;
    for (int64_t k = 0; k < density->n_bands; k++)
        log_squares =
            add_logs(log_squares, density->cells[density->bands[k].root].log_variance_weight);
    density->effective_samples =
        density->squares_weights ? exp(-log_squares) : density->total / density->scale;
    return FGT1D_OK;
}
