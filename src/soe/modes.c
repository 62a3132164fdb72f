#include "soe/modes.h"

static bool precedes(fgt1d_mode a, fgt1d_mode b) {
    return a.t_im < b.t_im || (a.t_im == b.t_im && a.t_re < b.t_re);
}

int fgt1d_fold_terms(int terms, const cquad *w, const cquad *t, fgt1d_mode *modes) {
    int count = 0;
    for (int j = 0; j < terms; j++) {
        /* A computed real node is only nearly real. 1e-12 is far above what binary128 leaves
         * there, and far below the Im t of a true pair. */
        bool real = quad_abs(im(t[j])) <= 1e-12 * quad_abs(re(t[j]));
        if (!real && im(t[j]) < 0) continue;
        fgt1d_mode mode = real ? mode_of(re(w[j]), re(t[j])) : mode_of(2 * w[j], t[j]);
        int place = count++;
        for (; place > 0 && precedes(mode, modes[place - 1]); place--)
            modes[place] = modes[place - 1];
        modes[place] = mode;
    }
    return count;
}
