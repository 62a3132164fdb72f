/* Classes of nearly equal delta, and the dyadic cells that go with them. docs/widths.md derives the
 * error budget.
 *
 * A class is an eighth of a binade of delta. Sixteen classes, an octave of sqrt(delta), make a
 * level, whose cells are [k w, (k + 1) w) for a power of two w. In units of w all levels are alike.
 */
#ifndef FGT1D_WIDTHS_CLASSES_H
#define FGT1D_WIDTHS_CLASSES_H

#include "base/numbers.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>

enum {
    CLASSES_A_LEVEL = 16,
    CLASS_SHIFT = 49, /* leaves a double's exponent and three bits of its fraction */
    LEVEL_BIAS = 560, /* the level with w = 1; sqrt(delta) is at least 2^-537 */
    MOST_LEVELS = 2 * LEVEL_BIAS,
    MOST_WIDTH_TERMS = 32
};

typedef struct fgt1d_classes {
    bool cumulative;                     /* the kernel is the Gaussian's integral over its area */
    int terms;                           /* moments or coefficients in a cell: 16, 24 or 32 */
    int first;                           /* a level starts so many classes above delta = w^2 */
    double reach;                        /* in sqrt(delta), beyond which a source is dropped */
    double plain_additions;              /* to one moment, before its sum must be compensated */
    int cells_in_reach[CLASSES_A_LEVEL]; /* on either side; the last is the most */
    double inverse_factorials[MOST_WIDTH_TERMS];
} fgt1d_classes;

fgt1d_classes fgt1d_classes_for(double tolerance, bool cumulative);

/* The derivatives of Gaussian / sqrt(delta), or of the cumulative kernel, of orders below 2 terms
 * and in units of w, for each class of a level and each whole distance within reach. NULL if out of
 * memory. */
double *fgt1d_class_derivatives(const fgt1d_classes *classes);

static inline int64_t derivatives_at(const fgt1d_classes *classes, int class_in_level,
                                     int distance) {
    int most = classes->cells_in_reach[CLASSES_A_LEVEL - 1];
    return ((int64_t)(distance + most) * CLASSES_A_LEVEL + class_in_level) * 2 * classes->terms;
}

static inline int64_t derivatives_length(const fgt1d_classes *classes) {
    return derivatives_at(classes, 0, classes->cells_in_reach[CLASSES_A_LEVEL - 1] + 1);
}

/* The bits of delta, modulo 2^64, as if the exponent had no lower limit. */
INLINE uint64_t normal_bits(double delta) {
    return __builtin_expect(delta >= DBL_MIN, 1) ? bits_of(delta)
                                                 : bits_of(delta * 0x1p64) - (UINT64_C(64) << 52);
}

/* Counted over all levels, from 0. */
INLINE int class_of(int first, double delta) {
    uint64_t zero = bits_of(1) + ((uint64_t)(first - CLASSES_A_LEVEL * LEVEL_BIAS) << CLASS_SHIFT);
    return (int)((normal_bits(delta) - zero) >> CLASS_SHIFT);
}

INLINE int level_of(int class_index) { return (int)((unsigned)class_index / CLASSES_A_LEVEL); }
INLINE double cell_width(int level) {
    return from_bits((uint64_t)(1023 + level - LEVEL_BIAS) << 52);
}
INLINE double cells_per_unit(int level) { return cell_width(2 * LEVEL_BIAS - level); }

/* The delta halfway through the class of a normal one. */
INLINE double class_middle(double delta) {
    return from_bits((bits_of(delta) >> CLASS_SHIFT << 1 | 1) << (CLASS_SHIFT - 1));
}

/* A position in cell widths. The product is exact unless it underflows, and the addition then makes
 * it positive whether or not it was flushed to zero. */
INLINE double in_cells(int level, double x) { return x * cells_per_unit(level) + 0x1p-500; }

/* The left edge of the cell that holds x. From 2^52 w on, every double is an edge. */
static inline double cell_edge(int level, double x) {
    double cells = in_cells(level, x);
    return fabs(cells) < 0x1p52 ? floor(cells) * cell_width(level) : x;
}

#endif
