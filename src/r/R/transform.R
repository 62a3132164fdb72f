fgt_transform <- function(sources, strengths, delta, targets = sources, ..., derivative = 0,
                          period = NULL, cumulative = FALSE, method = "auto", tolerance = 1e-10,
                          threads = getOption("fgt1d.threads", 0)) {
    refuse_dots(...)
    axis <- axis_of(sources)
    # The default of `targets` is read after this, so both are one vector: the cheaper case.
    sources <- as_positions(sources, "sources", axis)
    targets <- as_positions(targets, "targets", axis)
    n <- length(sources)
    shape <- if (is.matrix(strengths)) dim(strengths)
    labels <- if (is.matrix(strengths)) colnames(strengths)
    if (!is.null(shape) && shape[1] != n) {
        fail("strengths", sprintf("has %d rows, but needs %.0f: one for each source", shape[1], n))
    }
    columns <- if (is.null(shape)) 1 else shape[2]
    strengths <- as_doubles(strengths, "strengths")
    check_length(strengths, "strengths", as.double(n) * columns)
    delta <- check_length(as_doubles(delta, "delta"), "delta", n, or_one = TRUE)
    options <- c(
        tolerance = as_number(tolerance, "tolerance"), threads = as_whole(threads, "threads"),
        method = as_choice(method, "method", c("auto", "sorted", "binned", "direct")),
        derivative = as_whole(derivative, "derivative"), period = as_period(period, axis),
        cumulative = as_flag(cumulative, "cumulative")
    )
    values <- checked(
        .Call(C_transform, sources, strengths, columns, targets, delta, options),
        deltas = "delta"
    )
    if (!is.null(shape)) {
        dim(values) <- c(length(targets), columns)
        colnames(values) <- labels
    }
    values
}
