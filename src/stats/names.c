#include <fgt1d/stats.h>

const char *fgt1d_rule_name(fgt1d_rule rule) {
    static const char *const names[] = {"nrd0", "nrd",    "scott", "silverman",
                                        "sj",   "sj-dpi", "ucv",   "isj"};
    return (unsigned)rule <= FGT1D_RULE_ISJ ? names[rule] : NULL;
}

const char *fgt1d_warning_string(fgt1d_warning warning) {
    switch (warning) {
    case FGT1D_WARNING_ZERO_IQR:
        return "the interquartile range is zero, since half the values or more are equal, so the "
               "rule used the standard deviation: check the bandwidth, or give one";
    case FGT1D_WARNING_LOWER_EDGE:
        return "tied or rounded values put the minimum at the lower edge of the search: give a "
               "bandwidth, or for a density use the rule nrd0";
    case FGT1D_WARNING_UPPER_EDGE:
        return "the minimum is at the upper edge of the search, so the data show no finer detail: "
               "give a bandwidth to see a rougher curve";
    case FGT1D_WARNING_ROUNDED:
        return "the values are rounded, and the rule took the rounding for detail: use the rule "
               "nrd0, or give a bandwidth of at least half the step";
    case FGT1D_WARNING_DISCRETE:
        return "the values are rounded or discrete, so the density has a peak at each one: for a "
               "smooth curve, give a bandwidth of at least half the step";
    case FGT1D_WARNING_TIES:
        return "many values are tied, and the rule narrowed the bandwidth to fit them: use the "
               "rule nrd0, or leave the tied values out";
    case FGT1D_WARNING_OVERSMOOTHED:
        return "outliers, heavy tails or far-apart clusters made the bandwidth far wider than the "
               "bulk of the data: use the rule ucv, or give a bandwidth";
    case FGT1D_WARNING_CORRELATED:
        return "cross-validation follows the points, since their errors are correlated (as in a "
               "time series or with a season) or slight: give a bandwidth as wide as the detail to "
               "smooth away";
    case FGT1D_WARNING_NO_ROOT:
        return "the equation of isj has no root, as happens with few samples or many ties, so the "
               "rule nrd0 stood in: check the bandwidth, or give one";
    }
    return "unknown warning";
}
