/* The sample counts, starting nodes, floors and step limits here are empirical, unless a comment
 * derives them. They steer the search, and no bound rests on them: a sum's error is measured
 * afterwards (ripples.c). */
#include "soe/minimax.h"

#include "soe/projection.h"

#include <stdlib.h>

/* Samples crowd towards 0 as the ripples do, so that least squares is already near minimax. */
static void spread_samples(projection *fit, int samples, quad length) {
    fit->samples = samples;
    for (int i = 0; i < samples; i++) {
        fit->x[i] = length * i * i / (samples - 1) / (samples - 1);
        fit->scale[i] = 1;
    }
    fgt1d_projection_resample(fit);
}

/* The Gaussian falls to the error of a sum, about 9.2^(-2 modes), at x = 4.2 sqrt(modes). The last
 * ripples lie somewhat beyond. */
static quad ripple_length(int modes) { return 4 + 6 * quad_sqrt(modes); }

/* Good nodes lie near a vertical line, as those of a trapezoidal rule for the inverse transform. */
static projection *start_fit(const fitted_sum *sum) {
    projection *fit = malloc(sizeof *fit);
    if (!fit) return NULL;
    fit->sum = (fitted_sum){.kernel = sum->kernel, .modes = sum->modes};
    fit->levelled = false;
    fit->least_rate = 0;
    fit->damping = 1;
    for (int k = 0; k < FIT_MAX_MODES; k++) fit->ridge[k] = 0;
    quad root = quad_sqrt(sum->modes);
    for (int k = 0; k < sum->modes; k++)
        fit->sum.t[k] = cquad_of(0.87 * root, 0.72 * (2 * k + 1) / root);
    return fit;
}

/* Steps until one gains less than the given fraction of the residual, or it is below enough. */
static void descend(projection *fit, double gain, quad enough) {
    enum { MOST_STEPS = 100 };
    for (int step = 0; step < MOST_STEPS && fit->residual > enough; step++) {
        quad before = fit->residual;
        if (!fgt1d_projection_step(fit) || fit->residual > (1 - gain) * before) return;
    }
}

static fgt1d_status finish_fit(projection *fit, bool converged, fitted_sum *sum) {
    if (converged) {
        fgt1d_projection_round(fit);
        *sum = fit->sum;
    }
    free(fit);
    return converged ? FGT1D_OK : FGT1D_ERROR_UNSUPPORTED;
}

/* Samples at as many neighbouring ripples as there are unknowns, and one more. Returns the size
 * of the smallest, which no sum of this length can beat, or 0 if there are too few. */
static quad sample_at_ripples(projection *fit, const ripples *found) {
    int wanted = 4 * fit->sum.modes + 1, first = 0, last = found->count - 1;
    if (found->count < wanted) return 0;
    while (last - first >= wanted) {
        if (quad_abs(found->error[first]) < quad_abs(found->error[last]))
            first++;
        else
            last--;
    }
    quad smallest = found->largest;
    fit->samples = wanted;
    for (int i = 0; i < wanted; i++) {
        fit->x[i] = found->x[first + i];
        if (quad_abs(found->error[first + i]) < smallest)
            smallest = quad_abs(found->error[first + i]);
    }
    fgt1d_projection_resample(fit);
    return smallest;
}

/* Remez's exchange: level the error at its present extremes, then find the new ones. */
static bool level_ripples(projection *fit) {
    enum { MOST_EXCHANGES = 20, DENSITY = 12 };
    const double spread = 1e-4; /* of the ripples' sizes, and so from the best error */
    fit->levelled = true;
    for (int exchange = 0; exchange < MOST_EXCHANGES; exchange++) {
        ripples found;
        fgt1d_find_ripples(&fit->sum, ripple_length(fit->sum.modes), DENSITY, &found);
        quad smallest = sample_at_ripples(fit, &found);
        if (smallest == 0) return false;
        fgt1d_projection_solve(fit);
        if (smallest > (1 - spread) * found.largest) return true;
        fit->damping = 1;
        descend(fit, 0, spread * smallest / 10);
    }
    return false;
}

fgt1d_status fgt1d_fit_minimax(fitted_sum *sum) {
    projection *fit = start_fit(sum);
    if (!fit) return FGT1D_ERROR_MEMORY;
    spread_samples(fit, 8 * sum->modes + 8, ripple_length(sum->modes));
    fgt1d_projection_solve(fit);
    descend(fit, 0.01, 0);
    return finish_fit(fit, level_ripples(fit), sum);
}

/* How much more an error counts at x. Small weights come with slow modes, whose error would
 * otherwise stay at full size so far out that the transform's error is not local. */
static quad emphasis(quad x) {
    quad square = x * x / (12 * 12), fourth = square * square;
    return quad_sqrt(1 + fourth * fourth);
}

/* With weights l_i that sum to 1, E^2 = sum_i l_i error_i^2 tends to the largest error squared
 * when each grows with its error (Lawson). E + penalty sum_k |w_k| then has the gradient of
 * a least-squares problem with ridge_k^2 = penalty E / |w_k|. */
static void reweigh(projection *fit, quad *lawson_weight, bool level, quad penalty) {
    quad errors[MAX_SAMPLES], total = 0, squares = 0;
    for (int i = 0; i < fit->samples; i++) {
        errors[i] = quad_abs(fgt1d_projection_error(fit, i)) * emphasis(fit->x[i]);
        if (level) lawson_weight[i] *= errors[i];
        total += lawson_weight[i];
    }
    for (int i = 0; i < fit->samples; i++) {
        /* A weight of zero could never grow again when the ripples move. */
        lawson_weight[i] = quad_max(lawson_weight[i] / total, (quad)1e-3 / fit->samples);
        fit->scale[i] = quad_sqrt(lawson_weight[i]) * emphasis(fit->x[i]);
        squares += lawson_weight[i] * errors[i] * errors[i];
    }
    /* While the weights are large the error is tiny, and a ridge in step with it would crawl. */
    quad error =
        quad_max(quad_sqrt(squares), level ? 0 : penalty * fgt1d_fitted_weight(&fit->sum) / 8);
    for (int k = 0; k < fit->sum.modes; k++)
        fit->ridge[k] = quad_sqrt(penalty * error / cquad_abs(fit->sum.w[k]));
    fgt1d_projection_solve(fit);
}

/* Small weights come with nodes that crowd near the real axis and bend towards it. */
static void bend_nodes(fitted_sum *sum) {
    quad slowest = (quad)16 / sum->modes;
    for (int k = 0; k < sum->modes; k++) {
        quad s = (k + 0.5) / sum->modes, square = s * s;
        sum->t[k] = cquad_of(slowest + (2.2 - slowest) * square * (3 - 2 * s),
                             2.5 * s + 2.1 * square * square);
    }
}

static void reweigh_and_step(projection *fit, int samples, bool level, int rounds, quad penalty) {
    enum { LENGTH = 36 };
    quad lawson_weight[MAX_SAMPLES];
    for (int i = 0; i < MAX_SAMPLES; i++) lawson_weight[i] = 1;
    spread_samples(fit, samples, LENGTH);
    for (int i = 0; i < samples; i++) fit->scale[i] = emphasis(fit->x[i]) / quad_sqrt(samples);
    fgt1d_projection_solve(fit);
    for (int round = 0; round < rounds; round++) {
        reweigh(fit, lawson_weight, level, penalty);
        if (!fgt1d_projection_step(fit)) fit->damping = 1;
    }
}

fgt1d_status fgt1d_fit_small_weights(fitted_sum *sum, double penalty) {
    enum { ROUNDS = 10, MOST_UNBENT_MODES = 7 };
    projection *fit = start_fit(sum);
    if (!fit) return FGT1D_ERROR_MEMORY;
    fit->least_rate = 1;
    if (sum->modes > MOST_UNBENT_MODES) bend_nodes(&fit->sum);
    for (int k = 0; k < sum->modes; k++) fit->ridge[k] = penalty;
    /* Two samples to a ripple place the nodes, but levelling must see the crests. */
    reweigh_and_step(fit, 8 * sum->modes + 8, false, ROUNDS, penalty);
    reweigh_and_step(fit, 16 * sum->modes + 16, true, ROUNDS, penalty);
    return finish_fit(fit, true, sum);
}
