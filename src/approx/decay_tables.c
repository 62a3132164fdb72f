#include "approx/decay_tables.h"

#include "base/error.h"
#include "base/memory.h"

#include <complex.h>
#include <math.h>
#include <pthread.h>
#include <string.h>

enum { BUILT_IN_SUMS = 80, BUILT_IN_MODES = 512, BUILT_IN_ROWS = 1536, MOST_OWN_ROWS = 32768 };

static double magnitude(double re, double im) { return sqrt(re * re + im * im); }

double fgt1d_rounding_weight(const fgt1d_soe *soe) {
    double weight = 0;
    for (const fgt1d_mode *m = soe->mode; m < soe->mode + soe->modes; m++)
        weight += magnitude(m->w_re, m->w_im) * magnitude(m->t_re, m->t_im) / m->t_re;
    return weight;
}

double fgt1d_sum_value(const fgt1d_soe *soe, double x) {
    double sum = 0, d = fabs(x);
    for (const fgt1d_mode *m = soe->mode; m < soe->mode + soe->modes; m++)
        if (m->t_re * d < 700)
            sum += exp(-m->t_re * d) * (m->w_re * cos(m->t_im * d) + m->w_im * sin(m->t_im * d));
    return sum;
}

double complex fgt1d_exp_less_one(fgt1d_mode mode, double d) {
    double angle = mode.t_im * d, half_sine = sin(angle / 2);
    /* exp(-a) cos b - 1 = expm1(-a) cos b - 2 sin^2(b / 2), which does not cancel. */
    return (expm1(-mode.t_re * d) * cos(angle) - 2 * half_sine * half_sine) -
           I * (exp(-mode.t_re * d) * sin(angle));
}

/* Enough for all modes together to have fallen below 1e-4 of any error that they are used for. */
static double rows_needed(const fgt1d_decay_tables *tables) {
    const fgt1d_soe *soe = tables->soe;
    double negligible = 1e-4 * fmax(soe->error, 1e-14) * tables->peak / soe->modes, reach = 0;
    for (const fgt1d_mode *m = soe->mode; m < soe->mode + soe->modes; m++)
        reach = fmax(reach, log(fmax(magnitude(m->w_re, m->w_im) / negligible, 1)) / m->t_re);
    return ceil(reach * tables->rows_per_unit) + 2;
}

static void fill_taylor(fgt1d_decay_tables *tables, int k) {
    fgt1d_mode mode = tables->soe->mode[k];
    double re = 1, im = 0, size = magnitude(mode.w_re, mode.w_im);
    for (int p = 0; p <= MAX_DEGREE + 1; p++) {
        if (p <= MAX_DEGREE) tables->taylor[k][p][0] = re, tables->taylor[k][p][1] = im;
        tables->taylor_size[p] += size * hypot(re, im);
        double next_re = (im * mode.t_im - re * mode.t_re) / (p + 1);
        im = -(re * mode.t_im + im * mode.t_re) / (p + 1);
        re = next_re;
    }
}

static void fill_rows(fgt1d_decay_tables *tables, int k) {
    fgt1d_mode mode = tables->soe->mode[k];
    double *row = tables->rows + 2 * k * tables->row_count;
    for (int64_t i = 0; i < tables->row_count - 1; i++, row += 2) {
        double complex decay = fgt1d_exp_less_one(mode, (double)i / tables->rows_per_unit);
        row[0] = creal(decay);
        row[1] = cimag(decay);
    }
    row[0] = -1;
    row[1] = 0;
}

static void fill_modes(fgt1d_decay_tables *tables) {
    tables->reach = (double)(tables->row_count - 1) / tables->rows_per_unit;
    tables->slowest = INFINITY;
    for (int k = 0; k < tables->soe->modes; k++) {
        tables->slowest = fmin(tables->slowest, tables->soe->mode[k].t_re);
        fill_taylor(tables, k);
        fill_rows(tables, k);
    }
}

static void fill_kernel_taylor(fgt1d_decay_tables *tables) {
    double *term = tables->kernel_taylor;
    for (int p = 0; p <= MAX_DEGREE + 2; p++) term[p] = fgt1d_kernel_taylor(tables->kernel, p);
    for (int p = 0; p <= MAX_DEGREE; p++) {
        double signed_binomial = p % 2 ? -1 : 1;
        for (int q = 0; p + q <= MAX_DEGREE; q++) {
            tables->moment_to_power[p][q] = signed_binomial * term[p + q];
            signed_binomial = signed_binomial * (p + q + 1) / (q + 1);
        }
    }
}

/* Static, so that the built-in kernels allocate nothing that outlives a call. Pages that no call
 * asks for are never touched. */
static fgt1d_decay_tables built[BUILT_IN_SUMS];
static double built_taylor[BUILT_IN_MODES][MAX_DEGREE + 1][2],
    built_rows[BUILT_IN_MODES][BUILT_IN_ROWS][2];

/* pthread_once passes no argument. */
static _Thread_local struct {
    fgt1d_kernel kernel;
    int rung, slot;
} wanted;

static void fill_wanted(void) {
    int first_mode = 0;
    for (int kernel = 0, slot = 0; slot < wanted.slot; kernel++)
        for (int rung = 0; rung < fgt1d_ladders[kernel].count && slot < wanted.slot; rung++, slot++)
            first_mode += fgt1d_ladders[kernel].sum[rung].modes;
    bool cumulative = wanted.kernel == KERNEL_CUMULATIVE;
    fgt1d_decay_tables *tables = &built[wanted.slot];
    *tables = (fgt1d_decay_tables){
        .kernel = wanted.kernel,
        .soe = &fgt1d_ladders[wanted.kernel].sum[wanted.rung],
        .peak = fgt1d_ladders[wanted.kernel].peak,
        .signs = {cumulative ? -1 : 1, cumulative || wanted.kernel % 2 == 0 ? 1 : -1},
        /* Beyond this, the terms of the series grow enough to add to its rounding. */
        .narrow = 0.5,
        .taylor = built_taylor + first_mode,
        .rows_per_unit = 32,
        .rows = &built_rows[first_mode][0][0],
    };
    tables->row_count = (int64_t)fmin(rows_needed(tables), BUILT_IN_ROWS);
    fill_modes(tables);
    fill_kernel_taylor(tables);
}

const fgt1d_decay_tables *fgt1d_built_in_tables(fgt1d_kernel kernel, int rung) {
    /* Unlike a mutex, a once that a fork interrupts is run again in the child. */
    __extension__ static pthread_once_t once[BUILT_IN_SUMS] = {[0 ... BUILT_IN_SUMS - 1] =
                                                                   PTHREAD_ONCE_INIT};
    int slot = rung;
    for (int earlier = 0; earlier < (int)kernel; earlier++) slot += fgt1d_ladders[earlier].count;
    wanted.kernel = kernel, wanted.rung = rung, wanted.slot = slot;
    (void)pthread_once(&once[slot], fill_wanted);
    return &built[slot];
}

/* A lower bound, which can only make the tolerance stricter. */
static double sampled_peak(const fgt1d_soe *soe, double fastest) {
    double peak = fabs(fgt1d_sum_value(soe, 0));
    for (int i = -16; i <= 64; i++)
        peak = fmax(peak, fabs(fgt1d_sum_value(soe, exp2(i / 8.0) / fastest)));
    return peak;
}

static bool is_moderate(double x) { return x >= 1e-6 && x <= 1e6; }

fgt1d_status fgt1d_own_tables(int n_modes, const fgt1d_mode *modes, fgt1d_decay_tables **tables,
                              int64_t *bytes) {
    double fastest = 0;
    for (int k = 0; k < n_modes; k++) {
        fgt1d_mode m = modes[k];
        if (!isfinite(m.w_re) || !isfinite(m.w_im) || !isfinite(m.t_re) || !isfinite(m.t_im))
            return fail_not_finite("modes", k);
        if (!is_moderate(m.t_re) || fabs(m.t_im) > 1e6 || fabs(m.w_re) + fabs(m.w_im) > 1e60) {
            fgt1d_record_error(FGT1D_ERROR_OPTION, "modes", k,
                               "needs t_re from 1e-6 to 1e6, |t_im| up to 1e6, and |w| up to 1e60");
            return FGT1D_ERROR_OPTION;
        }
        fastest = fmax(fastest, magnitude(m.t_re, m.t_im));
    }
    fgt1d_soe soe = {n_modes, modes, 0};
    fgt1d_decay_tables draft = {.kernel = KERNEL_OWN,
                                .soe = &soe,
                                .peak = sampled_peak(&soe, fastest),
                                .signs = {1, 1},
                                .narrow = -1,
                                .rows_per_unit = ldexp(1, ilogb(fastest) + 3)};
    if (!(draft.peak >= 1e-60))
        return fail(FGT1D_ERROR_OPTION, "modes", "add up to nearly nothing");
    if (!(rows_needed(&draft) <= MOST_OWN_ROWS))
        return fail(FGT1D_ERROR_UNSUPPORTED, "modes",
                    "differ too much: the largest |t| may be about 100 times the least t_re");
    draft.row_count = (int64_t)rows_needed(&draft);

    size_t count = (size_t)n_modes, size = sizeof draft + sizeof soe +
                                           count * (sizeof *modes + sizeof *draft.taylor +
                                                    (size_t)draft.row_count * 2 * sizeof(double));
    *tables = fgt1d_allocate(1, size);
    if (!*tables) return fail_memory();
    *bytes = (int64_t)size;
    fgt1d_soe *kept = (void *)(*tables + 1);
    fgt1d_mode *copies = memcpy(kept + 1, modes, count * sizeof *modes);
    *kept = (fgt1d_soe){n_modes, copies, 0};
    draft.soe = kept;
    draft.taylor = (void *)(copies + count);
    draft.rows = (void *)(draft.taylor + count);
    fill_modes(&draft);
    **tables = draft;
    return FGT1D_OK;
}
