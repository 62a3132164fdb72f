#include "widths/classes.h"

#include "approx/kernels.h"
#include "base/memory.h"

/* Shares of the tolerance. The rest is for the rounding of one source's way to one target. */
static const double TRUNCATION_SHARE = 0.4, TAIL_SHARE = 0.02, SUMMATION_SHARE = 0.1;

/* In units of w^2. */
static double class_start(int first, int class_in_level) {
    return from_bits(bits_of(1) + ((uint64_t)(first + class_in_level) << CLASS_SHIFT));
}

typedef struct {
    double truncation; /* of both series, for a unit strength */
    double weight;     /* of the moments' rounding in a value */
} class_errors;

/* Both at the worst place in a cell and in the class. bounds[n] is one on the n-th derivative. */
static class_errors errors_of(int terms, double start, const double *bounds) {
    double middle = class_middle(start), offset = 0.5 / sqrt(middle),
           variance = 2 * (middle - start) / middle, taylor = 1;
    for (int q = 1; q <= terms; q++) taylor *= offset / q;
    class_errors errors = {0};
    double moment = sqrt(1 + variance / 2), previous = 0; /* over p! */
    /* The terms fall by over a quarter a step, so those left out are under 1% of the first. */
    for (int p = 0; p < 2 * terms; p++) {
        errors.truncation += moment * (p < terms ? taylor * bounds[p + terms] : bounds[p]);
        errors.weight += moment * bounds[p];
        double next = (offset * moment + variance * previous) / (p + 1);
        previous = moment;
        moment = next;
    }
    return errors;
}

static class_errors worst_errors(const fgt1d_classes *classes, const double *bounds) {
    class_errors worst = {0};
    /* The level's second binade has the same classes in relatively narrower cells. */
    for (int c = 0; c < CLASSES_A_LEVEL / 2; c++) {
        class_errors errors = errors_of(classes->terms, class_start(classes->first, c), bounds);
        worst.truncation = fmax(worst.truncation, errors.truncation);
        worst.weight = fmax(worst.weight, errors.weight);
    }
    return worst;
}

fgt1d_classes fgt1d_classes_for(double tolerance, bool cumulative) {
    /* Cells are at most 2 sqrt(delta) wide, since wider ones would add to the rounding. The terms
     * are the fewest with which they need not be much narrower. */
    fgt1d_classes classes = {.cumulative = cumulative,
                             .terms = tolerance >= 1e-6    ? 16
                                      : tolerance >= 1e-11 ? 24
                                                           : MOST_WIDTH_TERMS,
                             .first = -CLASSES_A_LEVEL,
                             .reach = fgt1d_kernel_reach(KERNEL_GAUSSIAN, TAIL_SHARE * tolerance)};
    /* These, and the reach, hold for the cumulative kernel too. */
    double bounds[2 * MOST_WIDTH_TERMS] = {1, fgt1d_derivative_bound(KERNEL_GAUSSIAN, 1)};
    for (int n = 2; n < 2 * MOST_WIDTH_TERMS; n++) bounds[n] = bounds[n - 2] * (n - 1) / 2;
    class_errors errors;
    while ((errors = worst_errors(&classes, bounds)).truncation > TRUNCATION_SHARE * tolerance)
        classes.first++;
    classes.plain_additions = SUMMATION_SHARE * tolerance / (errors.weight * DBL_EPSILON / 2);
    for (int c = 0; c < CLASSES_A_LEVEL; c++)
        classes.cells_in_reach[c] =
            (int)ceil(classes.reach * sqrt(class_start(classes.first, c + 1)));
    double factorial = 1;
    for (int p = 0; p < MOST_WIDTH_TERMS; factorial *= ++p)
        classes.inverse_factorials[p] = 1 / factorial;
    return classes;
}

double *fgt1d_class_derivatives(const fgt1d_classes *classes) {
    double *table = fgt1d_allocate(derivatives_length(classes), sizeof *table);
    for (int c = 0; table && c < CLASSES_A_LEVEL; c++) {
        double middle = class_middle(class_start(classes->first, c)), rate = 1 / (2 * middle);
        for (int d = 0; d <= classes->cells_in_reach[c]; d++) {
            double *right = table + derivatives_at(classes, c, d),
                   *left = table + derivatives_at(classes, c, -d);
            /* Hermite's recurrence: g^(n+1) = -(x g^(n) + n g^(n-1)) / (2 delta). */
            double value = exp(-d * d * rate / 2) / sqrt(middle), previous = 0;
            if (classes->cumulative) {
                *left++ = erfc(d * sqrt(rate / 2)) / 2;
                *right++ = erfc(-d * sqrt(rate / 2)) / 2;
                value *= M_2_SQRTPI / 4;
            }
            for (int n = 0; n < 2 * classes->terms - classes->cumulative; n++) {
                left[n] = n % 2 ? -value : value;
                right[n] = value;
                value = -(d * value + n * previous) * rate;
                previous = right[n];
            }
        }
    }
    return table;
}
