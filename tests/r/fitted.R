source("helpers.R")

d <- fgt_density(c(0, 1, 3), 0.6)
near(quantile(d, 0.9), 3.3147390191, 1e-8)
near(fgt_modes(d), c(0.5009897171, 2.9919345147), 1e-9)
near(predict(d, 1, se.fit = TRUE)$se.fit, 0.1992258818, 1e-9)
stopifnot(identical(names(quantile(d, c(0.025, NA))), names(quantile(1, c(0.025, NA)))))
stopifnot(identical(is.na(predict(d, c(1, NA, 2))), c(FALSE, TRUE, FALSE)), is.na(predict(d, NA)))
stopifnot(identical(predict(d, double()), double()), length(quantile(d, double())) == 0)

x <- c(rnorm(300), rnorm(200, 8))
w <- runif(500)
upper_tail <- function(...) pnorm(..., lower.tail = FALSE)
for (h in list(0.7, runif(500, 0.5, 1))) {
    d <- fgt_density(x, h, weights = w)
    exact <- function(at, kernel = dnorm) direct_density(at, x, h, w, kernel)
    at <- c(-15, -1, 4, 8, 25)
    near(predict(d, at) / exact(at), rep(1, 5), 1e-10)
    near(predict(d, at, "log"), log(exact(at)), 1e-10)
    near(predict(d, at, "cdf") / exact(at, pnorm), rep(1, 5), 1e-10)
    near(predict(d, at, "sf") / exact(at, upper_tail), rep(1, 5), 1e-10)
    near(exact(quantile(d, c(0.1, 0.7)), pnorm), c(0.1, 0.7), 1e-9)
    near(exact(quantile(d, 1e-20, lower.tail = FALSE), upper_tail), 1e-20, 1e-29)
    intervals <- fgt_hdi(d, 0.9)
    near(sum(exact(intervals$upper, pnorm) - exact(intervals$lower, pnorm)), 0.9, 1e-9)
    near(log(exact(unlist(intervals))), rep(log(exact(intervals$lower[1])), 4), 1e-9)
}

# The C library's own copy is made again after it has been stored.
stopifnot(identical(quantile(unserialize(serialize(d, NULL))), quantile(d)))

# More results than the first search has room for.
d <- fgt_density(10 * (1:5000), 1, from = 0, to = 1)
near(sort(fgt_modes(d)), 10 * (1:5000), 1e-6)
near(fgt_hdi(d, 0.5)$upper, 10 * (1:5000) + qnorm(0.75), 1e-6)

d <- fgt_density(c(0, 1, Inf, Inf), 1)
near(predict(d), d$y, density_bound(1))
near(predict(d, Inf, "cdf"), 0.5, 1e-10)

noon <- as.POSIXct("2020-06-01 12:00", tz = "UTC")
hours <- function(n) as.difftime(n, units = "hours")
d <- fgt_density(noon + hours(c(-1, 1)), hours(2))
for (time in list(quantile(d, 0.5), fgt_modes(d), mean(do.call(c, fgt_hdi(d))))) {
    stopifnot(inherits(time, "POSIXct"))
    near(time, noon, 1e-3)
}
d <- fgt_density(noon + hours(c(-1, 25)), hours(2), period = hours(24))
near(as.double(fgt_modes(d), units = "hours"), 12, 1e-6)
near(predict(d, hours(12)), dnorm(3600, sd = 7200), 1e-13)

signals(quantile(d, c(NA, 2)), "error", "'probs\\[2\\]'")
signals(fgt_hdi(d, 2), "error", "'mass'")
signals(fgt_modes(density(x)), "argument_error", "fgt_density")
signals(predict(d, type = "cdf", se.fit = TRUE), "unsupported_error")
