/* Unrounded positions, intervals between them, and their images beyond the ends of a domain. */
#ifndef FGT1D_STATS_DENSITY_FITTED_IMAGES_H
#define FGT1D_STATS_DENSITY_FITTED_IMAGES_H

#include "stats/density/domain.h"

/* anchor + offset, which keeps its digits where doubles lie a bandwidth apart. */
typedef struct fgt1d_position {
    double anchor, offset;
} fgt1d_position;

static inline fgt1d_position position_at(double x) { return (fgt1d_position){x, 0}; }
static inline double rounded(fgt1d_position at) { return at.anchor + at.offset; }
static inline double beyond(fgt1d_position at, double x) { return (at.anchor - x) + at.offset; }

static inline double distance_between(fgt1d_position from, fgt1d_position to) {
    return beyond(to, from.anchor) - from.offset;
}

static inline fgt1d_position moved(fgt1d_position at, double by) {
    if (!isfinite(at.anchor + by)) return position_at(at.anchor + by);
    add_exactly(&at.anchor, &at.offset, by);
    return at;
}

static inline fgt1d_position mirrored(fgt1d_position at, double end) {
    return moved(moved((fgt1d_position){end, -at.offset}, -at.anchor), end);
}

static inline fgt1d_position folded(const fgt1d_domain *domain, fgt1d_position at) {
    if (domain->circular && !is_inside(domain, at.anchor))
        at.anchor = remainder(at.anchor, domain->length);
    return at;
}

/* An interval, or one point. */
typedef struct fgt1d_window {
    fgt1d_position low, high;
} fgt1d_window;

/* From the window to the nearest point from first to last. */
static inline double gap_to(const fgt1d_window *window, double first, double last) {
    double above = beyond(window->low, last), below = -beyond(window->high, first),
           gap = above > below ? above : below;
    return gap > 0 ? gap : 0;
}

/* Both start as the window itself. Each step takes them one length of the domain further beyond its
 * two ends, and between bounds turns them round. Where there is no end, they go to infinity. */
static inline void next_images(const fgt1d_domain *domain, fgt1d_window images[ENDS]) {
    fgt1d_window before[ENDS] = {images[LOWER], images[UPPER]};
    for (int end = 0; end < ENDS; end++) {
        double shift = end == LOWER ? -domain->length : domain->length, at = domain->ends[end];
        if (domain->circular)
            images[end] =
                (fgt1d_window){moved(before[end].low, shift), moved(before[end].high, shift)};
        else if (isfinite(at))
            images[end] =
                (fgt1d_window){mirrored(before[!end].high, at), mirrored(before[!end].low, at)};
        else
            images[end] = (fgt1d_window){position_at(at), position_at(at)};
    }
}

#endif
