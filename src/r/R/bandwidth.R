fgt_bw <- function(x, rule = "nrd0", weights = NULL, ..., na.rm = FALSE, period = NULL,
                   counts = FALSE, threads = getOption("fgt1d.threads", 0)) {
    refuse_dots(...)
    axis <- axis_of(x)
    x <- as_positions(x, "x", axis)
    columns <- list(x = x, weights = as_weights(weights, length(x)))
    options <- stats_options(axis, period, counts, threads)
    rule <- as_rule(rule, "rule")
    lengths_on(axis, with_complete_rows(columns, "x", na.rm, function(columns, rows) {
        bandwidth_by_rule(columns, rows, rule, axis, options)
    }))
}

# A value of fgt1d_rule, from its name or from that of stats::density.
as_rule <- function(rule, name) {
    if (is.character(rule)) rule <- sub("^sj-ste$", "sj", tolower(rule))
    if (identical(rule, "bcv")) {
        fail(name, "cannot be \"bcv\": use \"sj\", or the number from stats::bw.bcv",
            kind = "unsupported"
        )
    }
    as_choice(rule, name, .Call(C_rule_names))
}

bandwidth_by_rule <- function(columns, rows, rule, axis, options) {
    choice <- checked(.Call(C_bandwidth, columns$x, columns$weights, rule, options), rows = rows)
    chosen_bandwidth(choice, axis)
}

# Gives the bandwidth that the library chose, and its warnings.
chosen_bandwidth <- function(choice, axis) {
    # FGT1D_WARNING_UPPER_EDGE is only a note: a normal sample or a straight line ends there.
    bits <- setdiff(2^(which(intToBits(choice[2]) == 1) - 1), 4)
    step <- choice[3]
    for (bit in bits) {
        warn("bandwidth", .Call(C_warning_text, bit), if (step > 0) {
            paste0(" (the values are in steps of ", format(lengths_on(axis, signif(step, 6))), ")")
        })
    }
    choice[1]
}
