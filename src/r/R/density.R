# The curve that stats::density gives.

fgt_density <- function(x, bw = "nrd0", adjust = 1, weights = NULL, n = 512, from, to, cut = 3,
                        na.rm = FALSE, ..., adaptive = FALSE, bounds = NULL, period = NULL,
                        counts = FALSE, tolerance = 1e-10, threads = getOption("fgt1d.threads", 0),
                        kernel = "gaussian", window = kernel, width, give.Rkern = FALSE,
                        subdensity = FALSE, warnWbw, ext, old.coords) {
    refuse_dots(...)
    check_gaussian(window, if (missing(window)) "kernel" else "window")
    check_gaussian(kernel, "kernel")
    if (as_flag(give.Rkern, "give.Rkern")) return(1 / (2 * sqrt(pi)))
    name <- deparse1(substitute(x), nlines = 1)
    axis <- axis_of(x)
    x <- as_positions(x, "x", axis)
    if (length(x) == 0) fail("x", "is empty", kind = "data")
    # S's width is four standard deviations.
    if (missing(bw) && !missing(width)) {
        bw <- if (is.character(width)) width else as_lengths(width, "width", axis) / 4
    }
    rule <- if (is.character(bw)) as_rule(bw, "bw")
    columns <- list(
        x = x, weights = as_weights(weights, length(x)),
        bw = if (is.null(rule)) check_length(as_lengths(bw, "bw", axis), "bw", length(x), TRUE)
    )
    if (length(columns$bw) == 1) columns$bw <- as_number(columns$bw, "bw")
    adjust <- as_number(adjust, "adjust")
    if (adjust <= 0) fail("adjust", "must be positive")
    if (as_flag(adaptive, "adaptive") && length(columns$bw) > 1) {
        fail("adaptive", "needs one bandwidth or a rule, not one for each sample")
    }
    subdensity <- as_flag(subdensity, "subdensity")
    options <- stats_options(axis, period, counts, threads, tolerance, bounds)
    as_end <- function(end, name) as_number(as.double(as_places(end, name, axis, options)), name)
    grid <- list(
        n = as_whole(ceiling(as_number(n, "n")), "n", 1), cut = as_number(cut, "cut"),
        from = if (!missing(from)) as_end(from, "from"), to = if (!missing(to)) as_end(to, "to")
    )

    estimate <- function(samples, rows) {
        h <- samples$bw
        if (!is.null(rule)) h <- bandwidth_by_rule(samples, rows, rule, axis, options)
        if (adjust != 1) h <- adjust * h
        if (adaptive) {
            h <- .Call(C_adaptive_bandwidths, samples$x, samples$weights, h, options)
            h <- checked(h, bandwidth = "bw", rows = rows)
        }
        model <- list(
            x = samples$x, weights = samples$weights, bw = h, options = options, axis = axis,
            area = area_of(columns, rows, subdensity), handle = .Call(C_new_handle)
        )
        at <- grid_points(model, grid, rows)
        list(model = model, at = at, y = density_at(model, at, rows), rows = rows)
    }
    curve <- with_complete_rows(columns, "x", na.rm, estimate, drop_infinite = TRUE)
    model <- curve$model
    if (missing(from) && missing(to)) warn_if_unresolved(curve)

    # print.density cannot summarize a difftime, so durations stay numbers.
    dated <- inherits(axis, c("Date", "POSIXct")) && options[["period"]] == 0
    result <- list(
        x = if (dated) positions_on(axis, curve$at) else curve$at, y = curve$y,
        bw = typical_width(model),
        n = if (is.null(curve$rows)) length(x) else sum(!is.na(x)),
        call = match.call(), data.name = name, has.na = FALSE
    )
    if (length(model$bw) > 1) result$widths <- model$bw
    structure(result, model = model, class = c("fgt_density", "density"))
}

check_gaussian <- function(kernel, name) {
    if (!is.character(kernel) || !identical(pmatch(kernel, "gaussian"), 1L)) {
        fail(name, "must be \"gaussian\": stats::density has the others", kind = "unsupported")
    }
}

# As in stats::density, an infinite sample takes its share of the area away.
area_of <- function(columns, rows, subdensity) {
    weights <- columns$weights
    if (is.null(rows)) return(if (subdensity && !is.null(weights)) sum(weights) else 1)
    present <- !is.na(columns$x)
    if (is.null(weights)) return(length(rows) / sum(present))
    bad <- which(present & !(is.finite(weights) & weights >= 0))
    if (length(bad)) fail("weights", "must be finite and not negative", index = as.double(bad[1]))
    sum(weights[rows]) / if (subdensity) 1 else sum(weights[present])
}

# The geometric mean, by weight.
typical_width <- function(model) {
    if (length(model$bw) == 1) return(model$bw)
    if (is.null(model$weights)) return(exp(mean(log(model$bw))))
    exp(stats::weighted.mean(log(model$bw), model$weights / max(model$weights)))
}

density_at <- function(model, at, rows) {
    values <- checked(
        .Call(C_kde, model$x, model$weights, at, model$bw, model$options),
        bandwidth = "bw", bandwidths = "bw", rows = rows
    )
    values * model$area
}

grid_points <- function(model, grid, rows) {
    options <- model$options
    from <- grid$from
    to <- grid$to
    if (options[["period"]] > 0) {
        if (is.null(from)) from <- if (is.null(to)) 0 else to - options[["period"]]
        if (is.null(to)) to <- from + options[["period"]]
    } else if (is.null(from) || is.null(to)) {
        ends <- sample_reach(model, grid$cut, rows)
        if (is.null(from)) from <- max(ends[1], options[["lower"]])
        if (is.null(to)) to <- min(ends[2], options[["upper"]])
    }
    if (!is.finite(to - from)) fail("", "the grid is too wide for doubles: give 'from' and 'to'")
    as.double(seq.int(from, to, length.out = grid$n))
}

# From `cut` bandwidths below the samples to as many above them.
sample_reach <- function(model, cut, rows) {
    range_of <- function(values, name) {
        checked(.Call(C_range, values, model$options), values = name, rows = rows)
    }
    ends <- range_of(model$x, "x")
    if (length(model$bw) == 1) return(ends + c(-cut, cut) * model$bw)
    range_of(model$bw, "bw") # which refuses one that is not finite
    c(min(unclass(model$x) - cut * model$bw), max(unclass(model$x) + cut * model$bw))
}

# The values are exact, so a grid that steps over the kernels can miss the data.
warn_if_unresolved <- function(curve) {
    n <- length(curve$at)
    step <- abs(curve$at[n] - curve$at[1]) / (n - 1)
    # At a step of two bandwidths, the trapezoid rule has a kernel's area to 1.5%.
    if (n < 3 || step <= 2 * min(curve$model$bw)) return(invisible())
    share <- step * (sum(curve$y) - (curve$y[1] + curve$y[n]) / 2) / curve$model$area
    if (abs(share - 1) > 0.05) {
        warn("grid", sprintf(paste(
            "the grid's points are %.3g bandwidths apart, so the curve has %.0f%% of the density's",
            "area: give 'from' and 'to' around the bulk of the data, or a larger 'n'"
        ), step / typical_width(curve$model), 100 * share))
    }
}

# plot.density would label dates and times as numbers.
plot.fgt_density <- function(x, ...) {
    if (!inherits(x$x, c("Date", "POSIXct")) || any(c("xaxt", "axes") %in% names(list(...)))) {
        return(NextMethod())
    }
    NextMethod(xaxt = "n")
    graphics::Axis(x$x, side = 1)
    invisible()
}
