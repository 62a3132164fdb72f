/* The bandwidth rules that need pair sums. docs/statistics.md gives their formulas. */
#ifndef FGT1D_STATS_BANDWIDTH_PAIR_RULES_H
#define FGT1D_STATS_BANDWIDTH_PAIR_RULES_H

#include "stats/bandwidth/pair_sums.h"

/* All take n from info, and set its bandwidth. The coincidence is that of fgt1d_ties. */
fgt1d_status fgt1d_sheather_jones(fgt1d_pairs *pairs, double spread, bool solve,
                                  fgt1d_bandwidth_info *info);
fgt1d_status fgt1d_unbiased_cross_validation(fgt1d_pairs *pairs, double deviation,
                                             double coincidence, fgt1d_bandwidth_info *info);
/* Where there is no root, it warns and leaves the bandwidth as it was. */
fgt1d_status fgt1d_improved_sheather_jones(fgt1d_pairs *pairs, double deviation, double coincidence,
                                           fgt1d_bandwidth_info *info);

#endif
