#include <fgt1d/stats.h>

const char *fgt1d_rule_name(fgt1d_rule rule) {
    static const char *const names[] = {"nrd0", "nrd", "scott", "silverman", "sj", "sj-dpi", "ucv"};
    return (unsigned)rule <= FGT1D_RULE_UCV ? names[rule] : NULL;
}

const char *fgt1d_warning_string(fgt1d_warning warning) {
    switch (warning) {
    case FGT1D_WARNING_ZERO_IQR:
        return "the interquartile range is zero, so the rule used the standard deviation";
    case FGT1D_WARNING_LOWER_EDGE:
        return "the minimum is at the lower edge of the search, as tied or rounded data can cause";
    case FGT1D_WARNING_UPPER_EDGE:
        return "the minimum is at the upper edge of the search";
    }
    return "unknown warning";
}
