/* Whether the bandwidth that a rule gave suits the data, and if not, why. */
#ifndef FGT1D_STATS_BANDWIDTH_DIAGNOSE_H
#define FGT1D_STATS_BANDWIDTH_DIAGNOSE_H

#include "stats/ties.h"

typedef struct fgt1d_evidence {
    fgt1d_rows sorted; /* the sample, or draws from it */
    fgt1d_ties ties;
    double nrd0;     /* that rule's bandwidth */
    double pair_sum; /* of the kernel at the bandwidth, if the rule took pair sums; otherwise 0 */
} fgt1d_evidence;

/* Sets the step, and a warning unless the rule has given one. */
void fgt1d_diagnose(const fgt1d_evidence *evidence, fgt1d_rule rule, fgt1d_bandwidth_info *info);

#endif
