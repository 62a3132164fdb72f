/* From terms in extended precision to the modes that callers see. */
#ifndef FGT1D_SOE_MODES_H
#define FGT1D_SOE_MODES_H

#include "soe/quad.h"

#include <fgt1d/fgt1d.h>

#include <stdbool.h>

static inline fgt1d_mode mode_of(cquad w, cquad t) {
    return (fgt1d_mode){(double)re(w), (double)im(w), (double)re(t), (double)im(t)};
}

static inline bool is_finite_mode(fgt1d_mode mode) {
    return isfinite(mode.w_re) && isfinite(mode.w_im) && isfinite(mode.t_re) && isfinite(mode.t_im);
}

/* Folds terms that are real or come in conjugate pairs into modes, by rising Im t, and returns
 * how many there are. modes needs room for as many as there are terms. */
int fgt1d_fold_terms(int terms, const cquad *w, const cquad *t, fgt1d_mode *modes);

#endif
