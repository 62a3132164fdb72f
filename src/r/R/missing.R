# Missing values. The library finds them on its way, so data that have none cost no pass in R.

# Gives compute(columns, NULL), or if that meets a value that is not finite, compute of the rows
# that are kept and their numbers. NA and NaN are sought in the columns named by `may_miss`. With
# `drop_infinite`, rows whose x is infinite are left out too.
with_complete_rows <- function(columns, may_miss, na.rm, compute, drop_infinite = FALSE) {
    na.rm <- as_flag(na.rm, "na.rm")
    result <- tryCatch(compute(columns, NULL), fgt1d_not_finite_error = function(error) NULL)
    if (!is.null(result)) return(result)

    kept <- if (drop_infinite) !is.infinite(columns$x) else TRUE
    for (name in may_miss) {
        absent <- is.na(columns[[name]])
        if (!na.rm && any(absent)) {
            fail(name, "is missing: na.rm = TRUE leaves out missing values",
                kind = "not_finite", index = as.double(which.max(absent))
            )
        }
        kept <- kept & !absent
    }
    rows <- which(kept)
    if (length(rows) == 0) fail(may_miss[1], "has no complete, finite rows", kind = "data")
    n <- length(kept)
    compute(lapply(columns, function(v) if (length(v) == n) .subset(v, rows) else v), rows)
}

# Gives compute(at, NULL), a list of vectors. Where `at` is NA, so are they.
where_known <- function(at, compute) {
    if (!anyNA(unclass(at))) return(compute(at, NULL))
    rows <- which(!is.na(at))
    lapply(compute(.subset(at, rows), rows), function(values) {
        if (!is.null(values)) replace(rep(NA_real_, length(at)), rows, values)
    })
}
