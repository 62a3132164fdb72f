/* Random shapes and orders of points, with which to search for inputs that are slow. */
#ifndef FGT1D_BENCH_SHAPES_H
#define FGT1D_BENCH_SHAPES_H

#include <stdint.h>

typedef enum {
    AS_DRAWN,
    ASCENDING_ORDER,
    DESCENDING_ORDER,
    SHUFFLED,
    NEARLY_ASCENDING, /* one point in a hundred is out of place */
    ASCENDING_RUNS,   /* eight of them, one after another */
    ORDERS
} point_order;

extern const char *const order_names[ORDERS];

void put_in_order(double *x, int64_t n, point_order order);

/* A mixture of up to three kinds of points, each from far sparser to far denser than one point to
 * a unit. The first number decides the mixture, and the seed its points. */
void draw_mixture(double *x, int64_t n, uint64_t mixture, uint64_t seed);

#endif
