# Drawing a regression.

# The fit across the samples, which is NA in gaps. On a circle it covers one period.
smooth_curve <- function(fit, se) {
    period <- fit$options[["period"]]
    ends <- if (period > 0) c(0, period) else checked(.Call(C_range, fit$x, fit$options))
    # Four points to a bandwidth look smooth, and no screen shows more than the upper limit.
    n <- min(max(512, 4 * diff(ends) / as.double(fit$bandwidth)), 16384)
    at <- as.double(seq.int(ends[1], ends[2], length.out = ceiling(n)))
    curve <- predict(fit, at, se.fit = se, gaps = "blank")
    if (!se) return(list(x = at, y = curve))
    margin <- stats::qnorm(0.975) * curve$se.fit
    list(x = at, y = curve$fit, lower = curve$fit - margin, upper = curve$fit + margin)
}

draw_curve <- function(curve, col, lwd, ...) {
    if (!is.null(curve$lower)) {
        known <- !is.na(curve$y)
        for (run in split(which(known), cumsum(!known)[known])) {
            graphics::polygon(curve$x[c(run, rev(run))], c(curve$lower[run], rev(curve$upper[run])),
                col = grDevices::adjustcolor(col, 0.25), border = NA
            )
        }
    }
    lines(curve$x, curve$y, col = col, lwd = lwd, ...)
}

lines.fgt_smooth <- function(x, se = FALSE, col = "royalblue3", lwd = 2, ...) {
    draw_curve(smooth_curve(x, as_flag(se, "se")), col, lwd, ...)
    invisible()
}

plot.fgt_smooth <- function(x, se = FALSE, max.points = 10000, col = "royalblue3", lwd = 2,
                            xlab = x$labels[["x"]], ylab = x$labels[["y"]], xlim = NULL,
                            ylim = NULL, pch = 20, ...) {
    curve <- smooth_curve(x, as_flag(se, "se"))
    n <- length(x$y)
    rows <- seq_len(min(n, as_whole(max.points, "max.points")))
    # Steps of the golden ratio fall in with no season of the rows, and use no random numbers.
    if (length(rows) < n) rows <- floor((rows * (sqrt(5) - 1) / 2) %% 1 * n) + 1
    at <- as.double(.subset(x$x, rows))
    if (x$options[["period"]] > 0) at <- at %% x$options[["period"]]
    if (is.null(xlim)) xlim <- range(curve$x)
    if (is.null(ylim)) ylim <- range(x$y[rows], curve$y, curve$lower, curve$upper, finite = TRUE)
    graphics::plot(places_on(x$axis, at, x$options), x$y[rows],
        xlab = xlab, ylab = ylab, xlim = xlim, ylim = ylim, pch = pch, col = "gray70", ...
    )
    draw_curve(curve, col, lwd)
    invisible()
}
