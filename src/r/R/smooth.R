# Kernel regression.

fgt_smooth <- function(x, y, bandwidth = "cv", degree = 1, ..., weights = NULL, na.rm = FALSE,
                       period = NULL, counts = FALSE, tolerance = 1e-10,
                       threads = getOption("fgt1d.threads", 0)) {
    refuse_dots(...)
    labels <- c(x = deparse1(substitute(x), nlines = 1), y = deparse1(substitute(y), nlines = 1))
    axis <- axis_of(x)
    x <- as_positions(x, "x", axis)
    columns <- list(
        x = x, y = check_length(as_doubles(y, "y"), "y", length(x)),
        weights = as_weights(weights, length(x))
    )
    degree <- as_whole(degree, "degree", 0, 1)
    options <- stats_options(axis, period, counts, threads, tolerance)
    given <- NULL
    if (is.character(bandwidth)) {
        if (!identical(bandwidth, "cv")) fail("bandwidth", "must be a number or \"cv\"")
    } else {
        given <- as_number(as_lengths(bandwidth, "bandwidth", axis), "bandwidth")
    }

    fit <- with_complete_rows(columns, c("x", "y"), na.rm, function(fit, rows) {
        h <- given
        if (is.null(h)) {
            choice <- .Call(C_smooth_bandwidth, fit$x, fit$y, fit$weights, degree, options)
            h <- chosen_bandwidth(checked(choice, rows = rows), axis)
        }
        fit <- c(fit, list(
            bandwidth = lengths_on(axis, h), degree = degree, options = options, axis = axis
        ))
        fit$fitted.values <- smooth_at(fit, fit$x, rows)$fit
        warn_of_outliers(fit, rows)
        if (!is.null(rows)) fit$na.action <- structure(seq_along(x)[-rows], class = "exclude")
        fit
    })
    if (!identical(class(fit$x), class(axis))) fit$x <- positions_on(axis, as.vector(fit$x))
    structure(c(fit, list(labels = labels, call = match.call())), class = "fgt_smooth")
}

# A fit is a list that its user can change, and C must not read beyond a vector's end.
check_fit <- function(fit) {
    check_length(fit$y, "object$y", length(fit$x))
    as_weights(fit$weights, length(fit$x))
}

smooth_at <- function(fit, at, rows = NULL, deriv = 0, se.fit = FALSE) {
    check_fit(fit)
    result <- .Call(
        C_smooth, fit$x, fit$y, fit$weights, at, fit$bandwidth, fit$degree, deriv, se.fit,
        fit$options
    )
    result <- checked(result, samples = "x", targets = "newdata", derivative = "deriv", rows = rows)
    stats::setNames(result, c("fit", "se.fit"))
}

# Which of the targets are more than 3 bandwidths from every sample.
gaps_among <- function(fit, at) {
    in_gap <- checked(.Call(C_smooth_gaps, fit$x, fit$weights, at, fit$bandwidth, fit$options))
    which(as.logical(in_gap))
}

warn_of_outliers <- function(fit, rows) {
    row <- checked(
        .Call(C_smooth_outlier, fit$x, fit$y, fit$weights, fit$bandwidth, fit$degree, fit$options)
    )
    if (row == 0) return(invisible())
    index <- if (is.null(rows)) row else rows[row]
    warn("outlier", sprintf(paste(
        "outliers such as y[%.0f] = %g pull the fit away from the other samples: if they mark",
        "missing values, make them NA and use na.rm = TRUE"
    ), index, fit$y[row]), fields = list(index = index))
}

fitted.fgt_smooth <- function(object, ...) {
    stats::napredict(object$na.action, object$fitted.values)
}

residuals.fgt_smooth <- function(object, ...) {
    stats::naresid(object$na.action, as.vector(object$y) - object$fitted.values)
}

predict.fgt_smooth <- function(object, newdata = NULL, se.fit = FALSE, deriv = 0, gaps = "fit",
                               ...) {
    refuse_dots(...)
    se.fit <- as_flag(se.fit, "se.fit")
    deriv <- as_whole(deriv, "deriv", 0, 1)
    blank <- as_choice(gaps, "gaps", c("fit", "blank")) == 1
    predict_at <- function(at, rows) {
        result <- smooth_at(object, at, rows, deriv, se.fit)[c(TRUE, se.fit)]
        in_gap <- gaps_among(object, at)
        if (length(in_gap) == 0) return(result)
        if (blank) return(lapply(result, replace, in_gap, NA))
        warn("gap", sprintf(paste(
            "%.0f of %.0f points are more than 3 bandwidths from every sample, where the fit is an",
            "extrapolation: gaps = \"blank\" makes them NA"
        ), length(in_gap), length(at)))
        result
    }
    result <- if (is.null(newdata)) {
        lapply(predict_at(object$x, NULL), stats::napredict, omit = object$na.action)
    } else {
        at <- as_places(newdata_column(newdata, object), "newdata", object$axis, object$options)
        where_known(at, predict_at)
    }
    if (se.fit) result else result$fit
}

# Other models take a data frame.
newdata_column <- function(newdata, fit) {
    if (!is.data.frame(newdata)) return(newdata)
    if (length(newdata) == 1) return(newdata[[1]])
    name <- intersect(c(sub(".*\\$", "", fit$labels[["x"]]), "x"), names(newdata))
    if (length(name) == 0) fail("newdata", "must have one column, or one named \"x\"")
    newdata[[name[1]]]
}

print.fgt_smooth <- function(x, digits = max(3, getOption("digits") - 3), ...) {
    cat(
        "\nCall:\n\t", deparse1(x$call, nlines = 2), "\n\nLocal ",
        if (x$degree == 0) "constant" else "linear", " regression of ", x$labels[["y"]], " on ",
        x$labels[["x"]], " (", length(x$y), " obs.);\tBandwidth = ",
        format(x$bandwidth, digits = digits), "\n",
        sep = ""
    )
    if (length(x$na.action)) cat("(", stats::naprint(x$na.action), ")\n", sep = "")
    invisible(x)
}
