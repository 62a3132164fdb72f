# Checks of types and lengths, on which the C routines rely. The library checks the values.

refuse_dots <- function(...) {
    if (...length() == 0) return(invisible())
    name <- c(names(substitute(list(...)))[2], "")[1]
    if (nzchar(name)) fail(name, "is not an argument of this function")
    fail("", "too many arguments: those after '...' need their names")
}

# Plain doubles are passed on as they are, since as.double copies them to drop an attribute.
as_doubles <- function(value, name) {
    if (is.logical(value) && all(is.na(value))) return(as.double(value))
    if (!is.numeric(value)) fail(name, "must be numeric, not ", class(value)[1])
    if (is.double(value) && !is.object(value)) value else as.double(value)
}

as_number <- function(value, name) {
    value <- as.double(as_doubles(value, name))
    if (length(value) != 1 || !is.finite(value)) fail(name, "must be one finite number")
    value
}

as_whole <- function(value, name, least = 0, most = .Machine$integer.max) {
    value <- as_number(value, name)
    if (value != round(value) || value < least || value > most) {
        fail(name, "must be a whole number from ", least, " to ", most)
    }
    value
}

as_flag <- function(value, name) {
    if (!isTRUE(value) && !isFALSE(value)) fail(name, "must be TRUE or FALSE")
    isTRUE(value)
}

# The position of the choice, from 0 as in C's enumerations.
as_choice <- function(value, name, choices) {
    position <- if (is.character(value) && length(value) == 1) pmatch(value, choices) else NA
    if (is.na(position)) fail(name, "must be one of ", toString(dQuote(choices, FALSE)))
    position - 1L
}

check_length <- function(value, name, n, or_one = FALSE) {
    if (length(value) != n && !(or_one && length(value) == 1)) {
        fail(name, sprintf(
            "has length %.0f, but needs %s%.0f", length(value), if (or_one) "1 or " else "", n
        ))
    }
    value
}

as_weights <- function(weights, n) {
    if (!is.null(weights)) check_length(as_doubles(weights, "weights"), "weights", n)
}

as_period <- function(period, axis) {
    if (is.null(period)) return(0)
    period <- as_number(as_lengths(period, "period", axis), "period")
    if (period <= 0) fail("period", "must be positive")
    period
}

stats_options <- function(axis, period, counts, threads, tolerance = 1e-10, bounds = NULL) {
    ends <- c(-Inf, Inf)
    if (!is.null(bounds)) {
        given <- check_length(as.double(as_positions(bounds, "bounds", axis)), "bounds", 2)
        ends[!is.na(given)] <- given[!is.na(given)]
    }
    c(
        tolerance = as_number(tolerance, "tolerance"), threads = as_whole(threads, "threads"),
        period = as_period(period, axis), lower = ends[1], upper = ends[2],
        counts = as_flag(counts, "counts")
    )
}
