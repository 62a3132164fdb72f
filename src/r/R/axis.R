# Numbers, dates, times and durations. An axis is an empty vector of the samples' kind, and the
# library sees the numbers that R stores: days, seconds, or a difftime's units.

axis_of <- function(x) {
    if (inherits(x, "Date")) return(.Date(double()))
    if (inherits(x, "POSIXt")) return(.POSIXct(double(), attr(x, "tzone")[1]))
    if (inherits(x, "difftime")) return(.difftime(double(), units(x)))
    double()
}

unit_of <- function(axis) {
    switch(class(axis)[1], Date = "days", POSIXct = "secs", difftime = units(axis))
}

# Doubles, which may keep their class, since dropping it would copy them.
as_positions <- function(value, name, axis) {
    kind <- class(axis_of(value))[1]
    if (kind == "numeric") return(as_doubles(value, name))
    if (kind != class(axis)[1]) fail(name, "is ", kind, ", but the samples are ", class(axis)[1])
    if (kind == "difftime") return(as.double(value, units = units(axis)))
    if (is.double(value)) value else as.double(value)
}

as_lengths <- function(value, name, axis) {
    if (!inherits(value, "difftime")) return(as_doubles(value, name))
    if (!is.object(axis)) fail(name, "is a duration, but the samples are not dates or times")
    as.double(value, units = unit_of(axis))
}

positions_on <- function(axis, values) {
    if (is.object(axis)) attributes(values) <- c(attributes(values), attributes(axis))
    values
}

lengths_on <- function(axis, values) {
    if (is.object(axis)) .difftime(values, unit_of(axis)) else values
}

# A place on a circle is a distance into the period.
places_on <- function(axis, values, options) {
    if (options[["period"]] > 0) lengths_on(axis, values) else positions_on(axis, values)
}

as_places <- function(value, name, axis, options) {
    on_circle <- options[["period"]] > 0 && inherits(value, "difftime")
    if (on_circle) as_lengths(value, name, axis) else as_positions(value, name, axis)
}
