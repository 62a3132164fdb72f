# What the tests share. R CMD check runs each file here, and stopifnot fails on NA and NaN.
library(fgt1d)
options(warn = 2, fgt1d.threads = 2)
set.seed(1)

near <- function(actual, expected, bound) {
    error <- abs(as.double(actual) - as.double(expected))
    stopifnot(length(actual) == length(expected), length(actual) > 0, error <= bound)
}

# Gives the condition, which must be of this class and match the pattern.
signals <- function(code, class, pattern = "") {
    caught <- tryCatch(code, error = identity, warning = identity)
    if (!inherits(caught, paste0("fgt1d_", class)) || !grepl(pattern, conditionMessage(caught))) {
        str(caught)
        stop("expected ", class, " with ", pattern)
    }
    invisible(caught)
}

# R's sum adds in long double.
direct_density <- function(at, x, h, w = rep(1, length(x)), kernel = dnorm) {
    vapply(as.double(at), function(t) sum(w * kernel(t, as.double(x), h)) / sum(w), 0)
}

# The promise of a density at the default tolerance.
density_bound <- function(h) 1e-10 * dnorm(0) / min(h)
