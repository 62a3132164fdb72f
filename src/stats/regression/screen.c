/* Rough scores of cross-validation at every scale, for about the cost of one exact score. The rows
 * are merged into bins up to a bandwidth wide, and the kernel is taken to be constant over each. */
#include "base/memory.h"
#include "stats/regression/fit.h"

/* The kernel is cut at 4 bandwidths, and a bin is over half of one. */
enum { REACH = 4, MOST_APART = 2 * REACH };

/* Sums over a bin's rows, of the weight times powers of y and of s, which is from 0 to 1 in it. */
typedef struct {
    double w, s, ss, y, sy;
} line_sums;

typedef struct {
    double index;
    line_sums sums;
    double yy, own; /* the last has the weight that leaving the row out removes */
} bin;

/* Adds the sums of a bin that starts at this s. */
static void add_shifted(line_sums *to, line_sums from, double start, double factor) {
    double s = from.s + start * from.w;
    to->w += factor * from.w;
    to->s += factor * s;
    to->ss += factor * (from.ss + start * (from.s + s));
    to->y += factor * from.y;
    to->sy += factor * (from.sy + start * from.y);
}

static int64_t fill_bins(const fgt1d_sample *sample, fgt1d_rows sorted, double width, bin *bins) {
    /* Rows further out than this share a bin, whose index is still a whole double. */
    const double farthest = 0x1p52, origin = sorted.x[sorted.n / 2], per_width = 1 / width,
                 per_weight = 1 / sample->total;
    int64_t count = 0;
    for (int64_t i = 0; i < sorted.n;) {
        double start = (sorted.x[i] - origin) * per_width;
        bin next = {.index = start < -farthest  ? -farthest
                             : start < farthest ? floor(start)
                                                : farthest};
        for (int64_t first = i; i < sorted.n; i++) {
            double s = (sorted.x[i] - origin) * per_width - next.index, y = sorted.y[i],
                   w = weight_of(sorted, i) * per_weight;
            if (s >= 1 && i > first && next.index < farthest) break;
            if (!(s >= 0 && s < 1)) s = 0;
            next.sums = (line_sums){next.sums.w + w, next.sums.s + w * s, next.sums.ss + w * s * s,
                                    next.sums.y + w * y, next.sums.sy + w * s * y};
            next.yy += w * y * y;
            next.own += w * (weight_removed(sample, weight_of(sorted, i)) * per_weight);
        }
        bins[count++] = next;
    }
    return count;
}

static int64_t double_bins(bin *bins, int64_t count) {
    int64_t kept = 0;
    for (int64_t i = 0; i < count; i++) {
        bin from = bins[i];
        double index = floor(from.index / 2);
        if (kept == 0 || bins[kept - 1].index != index) bins[kept++] = (bin){.index = index};
        bin *to = &bins[kept - 1];
        line_sums halved = {from.sums.w, from.sums.s / 2, from.sums.ss / 4, from.sums.y,
                            from.sums.sy / 2};
        add_shifted(&to->sums, halved, from.index / 2 - index, 1);
        to->yy += from.yy;
        to->own += from.own;
    }
    return kept;
}

/* The bin's weighted squares of leave-one-out errors, or NaN where it has too few neighbours. */
static double squared_errors(const bin *at, line_sums near, int degree) {
    line_sums own = at->sums;
    double per_weight = 1 / near.w, mean = near.s * per_weight, level = near.y * per_weight,
           variance = near.ss * per_weight - mean * mean,
           per_variance = degree == 1 && variance > 1e-9 ? 1 / variance : 0,
           slope = (near.sy * per_weight - mean * level) * per_variance,
           start = level - slope * mean, offset = own.s / own.w - mean,
           kept = 1 - at->own / own.w * per_weight * (1 + offset * offset * per_variance),
           squares = at->yy + start * (start * own.w + 2 * (slope * own.s - own.y)) +
                     slope * (slope * own.ss - 2 * own.sy);
    return kept > 0.5 ? squares / (kept * kept) : NAN;
}

/* The bandwidth is in bins. */
static double rough_score(const bin *bins, int64_t count, double bandwidth, int degree) {
    /* The widths of two bins add 1/6 to the kernel's variance. */
    double kernel[MOST_APART + 1], reach = fmin(REACH * bandwidth, MOST_APART), sum = 0, weight = 0;
    for (int k = 0; k <= MOST_APART; k++)
        kernel[k] = exp(-0.5 * k * k / (bandwidth * bandwidth - 1.0 / 6));
    for (int64_t i = 0, first = 0; i < count; i++) {
        while (bins[i].index - bins[first].index > reach) first++;
        line_sums near = {0};
        for (int64_t j = first; j < count && bins[j].index - bins[i].index <= reach; j++) {
            double apart = bins[j].index - bins[i].index;
            add_shifted(&near, bins[j].sums, apart, kernel[(int)fabs(apart)]);
        }
        double squares = squared_errors(&bins[i], near, degree);
        if (isnan(squares)) continue;
        sum += squares;
        weight += bins[i].sums.w;
    }
    return weight > 0.5 ? sum / weight : INFINITY;
}

fgt1d_status fgt1d_screen_bandwidths(const fgt1d_model *model, fgt1d_rows sorted, int count,
                                     const double *bandwidths, double *scores) {
    /* Only the pages that bins reach are ever touched. */
    bin *bins = fgt1d_allocate(sorted.n, sizeof *bins);
    if (!bins) return fail_memory();
    double width = bandwidths[count - 1];
    int64_t n_bins = fill_bins(&model->sample, sorted, width, bins);
    fgt1d_status status = FGT1D_OK;
    for (int k = count - 1; !status && k >= 0; k--) {
        while (2 * width <= bandwidths[k]) {
            n_bins = double_bins(bins, n_bins);
            width *= 2;
        }
        scores[k] = rough_score(bins, n_bins, bandwidths[k] / width, model->degree);
        status = fgt1d_check_cancelled(&model->call->runtime.team);
    }
    fgt1d_free(bins);
    return status;
}
