#include "warnings.h"

#include "digits.h"
#include "times.h"

#include <inttypes.h>
#include <stdio.h>

enum { PHRASE_SIZE = 200 };
enum { MOST_ROWS_FOR_TRIAL = 1 << 20 }; /* beyond which a second search would be felt */

/* As --bandwidth reads it. */
static void spell_length(char *text, const job *run, double length) {
    if (run->samples.summary.is_time[0])
        spell_duration(text, length);
    else
        snprintf(text, TIME_SIZE, "%.4g", length);
}

/* The bandwidth is 0 if the rule fails. */
static fgt1d_bandwidth_info try_rule(const job *run, fgt1d_rule rule) {
    const series *x = &run->samples.columns[0];
    fgt1d_bandwidth_info info = FGT1D_BANDWIDTH_INFO_INIT;
    (void)fgt1d_bandwidth(count_of(x), x->values, weights_of(run), rule, &info, &run->given.stats);
    return info;
}

/* Whether the rule gives this column a bandwidth that draws no warning in its turn. */
static bool suits(const job *run, fgt1d_rule rule) {
    if (rule == run->given.rule) return false;
    if (rule == FGT1D_RULE_UCV && run->samples.columns[0].count > MOST_ROWS_FOR_TRIAL) return true;
    fgt1d_bandwidth_info info = try_rule(run, rule);
    return info.bandwidth > 0 && !info.warnings;
}

/* Offers nrd0 or else the other rule, if either suits, and then a number, which the caller adds. */
static void offer(char *text, const job *run, fgt1d_rule other) {
    bool only_prints = run->given.command == FOR_BANDWIDTH;
    const char *rule = suits(run, FGT1D_RULE_NRD0) ? fgt1d_rule_name(FGT1D_RULE_NRD0)
                       : other != FGT1D_RULE_NRD0 && suits(run, other) ? fgt1d_rule_name(other)
                                                                       : NULL;
    int used = rule ? snprintf(text, PHRASE_SIZE, "use %s %s, or ",
                               only_prints ? "--rule" : "--bandwidth", rule)
                    : 0;
    snprintf(text + used, (size_t)(PHRASE_SIZE - used), "give %s--bandwidth",
             only_prints ? "kde " : "");
}

static void warn_of_rounding(job *run, const fgt1d_bandwidth_info *info) {
    char step[TIME_SIZE], enough[TIME_SIZE], remedy[PHRASE_SIZE];
    /* Ties hold cross-validation at the edge of its search even where that is over half a step. */
    run->diagnosis.wider_bandwidth =
        info->step / 2 > run->bandwidth
            ? info->step / 2
            : fmax(try_rule(run, FGT1D_RULE_NRD0).bandwidth, 2 * run->bandwidth);
    spell_length(step, run, info->step);
    spell_length(enough, run, run->diagnosis.wider_bandwidth);
    offer(remedy, run, FGT1D_RULE_NRD0);
    print_message("warning: the values are rounded to steps of %s, so %s; %s %s or more", step,
                  info->warnings == FGT1D_WARNING_LOWER_EDGE
                      ? "their ties put the minimum at the lower edge of the search"
                      : "this bandwidth gives each value a peak of its own",
                  remedy, enough);
    snprintf(run->diagnosis.remark, sizeof run->diagnosis.remark,
             "The values are rounded to steps of %s, which the peaks reflect", step);
}

static void warn_of_narrow_fit(job *run, const char *cause) {
    /* Half of nrd0 is 2 to 8% of the range of 10,000 to 10 even x: a trend that keeps its bends. */
    run->diagnosis.wider_bandwidth =
        fmax(try_rule(run, FGT1D_RULE_NRD0).bandwidth / 2, 4 * run->bandwidth);
    char example[TIME_SIZE];
    spell_length(example, run, run->diagnosis.wider_bandwidth);
    print_message("warning: %s; for the trend, give a bandwidth as wide as the detail to smooth "
                  "away, such as --bandwidth %s",
                  cause, example);
    snprintf(
        run->diagnosis.remark, sizeof run->diagnosis.remark,
        "Cross-validation chose a fit that follows the points; a wider bandwidth shows the trend");
}

static void warn_with_offer(const job *run, const char *cause, fgt1d_rule rule) {
    char remedy[PHRASE_SIZE];
    offer(remedy, run, rule);
    print_message("warning: %s; %s a number", cause, remedy);
}

void warn_of_bandwidth(job *run, const fgt1d_bandwidth_info *info) {
    bool is_fit = run->given.command == FOR_SMOOTH;
    fgt1d_warning warning = (fgt1d_warning)info->warnings;
    if (!warning) return;
    if (warning == FGT1D_WARNING_UPPER_EDGE) {
        /* A straight line or a normal sample ends here, and rightly, so this is only a note. */
        print_message("the rule found no finer detail than the upper edge of its search; a smaller "
                      "bandwidth gives a rougher curve");
    } else if (warning == FGT1D_WARNING_CORRELATED) {
        warn_of_narrow_fit(run, "cross-validation follows the points, since neighbouring errors "
                                "are correlated (as in a time series, or with a season) or slight");
    } else if (warning == FGT1D_WARNING_LOWER_EDGE && is_fit) {
        warn_of_narrow_fit(run, "rows with tied x predict each other, which put the minimum at the "
                                "lower edge of the search");
    } else if (info->step > 0) {
        warn_of_rounding(run, info);
    } else if (warning == FGT1D_WARNING_LOWER_EDGE) {
        warn_with_offer(run, "tied values put the minimum at the lower edge of the search",
                        FGT1D_RULE_NRD0);
    } else if (warning == FGT1D_WARNING_NO_ROOT) {
        print_message(
            "warning: the equation of isj has no root, as happens with few samples or many ties, "
            "so nrd0 stood in; check the bandwidth, or give %s--bandwidth a number",
            run->given.command == FOR_BANDWIDTH ? "kde " : "");
    } else if (warning == FGT1D_WARNING_TIES) {
        warn_with_offer(run,
                        "many values are tied, and the rule narrowed the bandwidth to fit them",
                        FGT1D_RULE_NRD0);
    } else if (warning == FGT1D_WARNING_OVERSMOOTHED) {
        warn_with_offer(run,
                        "outliers, heavy tails or far-apart clusters made the bandwidth far wider "
                        "than the bulk of the data",
                        FGT1D_RULE_UCV);
        snprintf(run->diagnosis.remark, sizeof run->diagnosis.remark,
                 "The bandwidth is far wider than the bulk of the data, so it flattens the peaks");
    } else {
        print_message("warning: %s", fgt1d_warning_string(warning));
    }
}

bool warn_of_outliers(job *run) {
    const arguments *given = &run->given;
    const series *x = &run->samples.columns[0];
    for (int k = 0; k < given->n_responses; k++) {
        const double *y = run->samples.columns[1 + k].values;
        int64_t row;
        if (!succeeded(fgt1d_smooth_outlier(count_of(x), x->values, y, weights_of(run),
                                            run->response_bandwidths[k], given->degree, &row,
                                            &given->stats)))
            return false;
        if (row < 0) continue;
        char value[DIGITS_SIZE];
        spell_shortest(value, y[row]);
        print_message(
            "warning: outliers in %s, such as %s, pull the fit away from the other samples; "
            "to leave that value out, give --missing %s --skip-missing",
            given->n_responses > 1 ? given->sources.columns[1 + k] : "y", value, value);
        snprintf(run->diagnosis.remark, sizeof run->diagnosis.remark,
                 "Outliers pull the fit away from the other samples");
    }
    return true;
}

void warn_of_targets(const job *run, double step) {
    /* A bandwidth that was called too narrow has had its warning. The slack is for rounding. */
    bool is_coarse = step > 1.001 * fmax(run->bandwidth, run->diagnosis.wider_bandwidth);
    char length[TIME_SIZE], bandwidth[TIME_SIZE], coarse[PHRASE_SIZE] = "";
    spell_length(length, run, step);
    spell_length(bandwidth, run, run->bandwidth);
    if (is_coarse)
        snprintf(coarse, sizeof coarse,
                 "the grid's step %s exceeds the bandwidth %s, so it can miss peaks; --grid auto "
                 "follows the data",
                 length, bandwidth);

    int64_t count = run->n_in_gaps;
    if (count > 0 && run->given.gaps == GAPS_WARN) {
        print_message("warning: %" PRId64
                      " of %zu targets %s in a gap, over %d bandwidths from every sample, where "
                      "the fit is an extrapolation; --gaps blank leaves such cells empty%s%s",
                      count, run->targets->count, count == 1 ? "lies" : "lie", FGT1D_GAP_BANDWIDTHS,
                      is_coarse ? ". Also, " : "", coarse);
        return;
    }
    if (count > 0)
        print_message("left %" PRId64 " cell%s empty, over %d bandwidths from every sample", count,
                      plural(count), FGT1D_GAP_BANDWIDTHS);
    if (is_coarse) print_message("warning: %s", coarse);
}
