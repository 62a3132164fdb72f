/* Where a density lives, and the images of a target that reflect or wrap its kernel.
 *
 * Images are measured from the edge that they lie beyond, since a double far from zero could not
 * hold their position. Each end of the domain gives one for every length of it within reach. */
#ifndef FGT1D_STATS_DENSITY_DOMAIN_H
#define FGT1D_STATS_DENSITY_DOMAIN_H

#include "base/numbers.h"
#include "stats/call.h"

enum { LOWER, UPPER, ENDS };

/* In bandwidths. The kernel has fallen to 3e-18 there. */
#define KERNEL_REACH 9.0

typedef struct fgt1d_domain {
    double ends[ENDS], length; /* infinite where there is no bound */
    bool circular;
    bool flat;  /* the kernel is so wide that the density is constant, to rounding */
    int images; /* at each finite end */
} fgt1d_domain;

static inline fgt1d_domain domain_of(const fgt1d_stats_options *options, double bandwidth) {
    fgt1d_domain domain = {.ends = {options->lower, options->upper}};
    if (options->period > 0)
        domain = (fgt1d_domain){{-options->period / 2, options->period / 2}, .circular = true};
    domain.length = domain.ends[UPPER] - domain.ends[LOWER];
    /* The first Fourier term is 2 exp(-2 (pi h / period)^2) of the mean: 1e-19 at 1.5 periods.
     * Two bounds repeat the kernel with a period of twice their distance. */
    domain.flat = bandwidth > (domain.circular ? 1.5 : 3) * domain.length;
    if (!domain.flat && (domain.circular || has_bounds(options)))
        domain.images = 1 + (int)(KERNEL_REACH * bandwidth / domain.length);
    return domain;
}

static inline bool is_inside(const fgt1d_domain *domain, double x) {
    return x >= domain->ends[LOWER] && x <= domain->ends[UPPER];
}

/* From an end inwards. */
static inline double depth_of(const fgt1d_domain *domain, int end, double x) {
    return end == LOWER ? x - domain->ends[LOWER] : domain->ends[UPPER] - x;
}

/* The image that comes of a target's depth at one end, and so many whole lengths, lies this far
 * beyond the edge that image_edge names. */
static inline double image_distance(const fgt1d_domain *domain, int end, int lengths, double x) {
    return depth_of(domain, end, x) + (lengths ? lengths * domain->length : 0);
}

static inline int image_edge(const fgt1d_domain *domain, int end, int lengths) {
    return domain->circular ? !end : end ^ (lengths & 1);
}

#endif
