source("helpers.R")

x <- c(rnorm(3000), rnorm(2000, 4, 0.3))
w <- runif(5000)
w <- w / sum(w)
agrees <- function(d, ...) near(d$y, direct_density(d$x, ...), density_bound(list(...)[[2]]))

d <- fgt_density(x)
agrees(d, x, bw.nrd0(x))
stopifnot(inherits(d, "density"), identical(names(d), names(density(x))[seq_along(d)]))
stopifnot(any(grepl("Data: x (5000 obs.)", capture.output(print(d)), fixed = TRUE)))

# Each call means what it means to stats::density, whose own error is about 1e-3 of the peak.
with_holes <- replace(x, c(3, 7, 9), c(NA, Inf, NaN))
for (call in expression(
    f(x, 0.2, 2), f(x, "nrd", n = 100, cut = 1), f(x, from = -1, to = 2), f(x, to = 1),
    f(x, width = 1), f(x, 0.3, weights = w), f(x, 0.3, weights = w / 2, subdensity = TRUE),
    f(x, kernel = "g"), f(x, window = "gaussian"), f(1:20), f(matrix(x, 2)), f(ts(x)), f(3, bw = 1),
    f(with_holes, na.rm = TRUE), f(with_holes, 0.3, weights = w, na.rm = TRUE),
    f(c(1, 2, Inf, -Inf))
)) {
    ours <- eval(call, list(f = fgt_density))
    theirs <- eval(call, list(f = density))
    near(ours$x, theirs$x, 1e-12)
    near(ours$y, theirs$y, 3e-3 * max(theirs$y))
    near(ours$bw, theirs$bw, 1e-13)
    stopifnot(ours$n == theirs$n, ours$data.name == theirs$data.name)
}
stopifnot(fgt_density(give.Rkern = TRUE) == density(give.Rkern = TRUE))
agrees(fgt_density(x, 0.1, weights = 7 * w), x, 0.1, w)
d <- fgt_density(c(1, 2, Inf), 1, weights = c(2, 3, 5))
near(d$y, 0.2 * dnorm(d$x, 1) + 0.3 * dnorm(d$x, 2), density_bound(1))

# A width for each sample, which stays with its row when others are left out.
near(fgt_density(c(0, 1, 3), c(0.1, 0.2, 0.5), n = 1, from = 1, to = 1)$y, 0.6649930208, 1e-10)
h <- runif(5000, 0.05, 0.5)
agrees(fgt_density(x, h, adjust = 2, weights = w, n = 50), x, 2 * h, w)
agrees(fgt_density(c(NA, x), c(NA, h), n = 50, na.rm = TRUE), x, h)
few <- x[seq(1, 5000, 10)]
pilot <- direct_density(few, few, 0.3)
d <- fgt_density(few, 0.3, adaptive = TRUE)
near(d$widths, 0.3 * (pilot / exp(mean(log(pilot))))^-0.5, 1e-6)
near(d$bw, 0.3, 1e-6)
agrees(d, few, d$widths)

# Bounds and circles.
d <- fgt_density(abs(x), 0.2, bounds = c(0, NA))
stopifnot(d$x[1] == 0)
near(d$y, 2 * direct_density(d$x, c(x, -x), 0.2), density_bound(0.2))
d <- fgt_density(few, 0.2, period = 3)
near(range(d$x), c(0, 3), 0)
near(d$y, 9 * direct_density(d$x, outer(few, 3 * (-4:4), "+"), 0.2), density_bound(0.2))

# Dates and times.
days <- .Date(18000L + sample(300L))
d <- fgt_density(days, as.difftime(1, units = "weeks"), from = as.Date("2019-01-01"))
stopifnot(inherits(d$x, "Date"), d$x[1] == as.Date("2019-01-01"), d$bw == 7)
agrees(d, days, 7)
times <- as.POSIXct("2020-06-01", tz = "America/New_York") + 3600 * few
d <- fgt_density(c(times, NA), as.difftime(30, units = "mins"), na.rm = TRUE)
agrees(d, times, 1800)
stopifnot(attr(fgt_density(as.POSIXlt(times))$x, "tzone") == "America/New_York")
pdf(NULL)
plot(d, main = "times")
lines(d)
near(par("usr")[1:2], extendrange(as.double(d$x), f = 0.04), 1)
stopifnot(length(capture.output(print(d))) > 5)

signals(fgt_density(rcauchy(1e4)), "grid_warning", "'from' and 'to'")
signals(fgt_density(x, kernel = "epanechnikov"), "unsupported_error", "'kernel'")
signals(fgt_density(x, window = "cosine"), "unsupported_error", "'window'")
signals(fgt_density(with_holes), "not_finite_error", "'x\\[3\\]' is missing")
signals(fgt_density(c(1L, NA), 1, from = 0, to = 1), "not_finite_error", "na.rm")
signals(fgt_density(c(NA, NA), na.rm = TRUE), "data_error")
signals(fgt_density(double()), "data_error", "empty")
signals(fgt_density(x, -1), "argument_error", "'bw'")
signals(fgt_density(x, NA), "argument_error", "'bw'")
signals(fgt_density(1:3, c(1, 1, NA)), "not_finite_error", "'bw\\[3\\]'")
signals(fgt_density(1:3, c(1, 0, 1)), "argument_error", "'bw\\[2\\]'")
signals(fgt_density(c(NA, 1:3), 1, weights = c(1, 1, -1, 1), na.rm = TRUE), "error", "weights\\[3")
signals(fgt_density(1:3, weights = 1:2), "argument_error", "'weights' has length 2")
signals(fgt_density(x, n = 0), "argument_error", "'n'")
signals(fgt_density(x, bounds = c(0, NA)), "error", "'x\\[1\\]'")
signals(fgt_density(x, as.difftime(1, units = "days")), "argument_error", "duration")
signals(fgt_density(times, from = days[1]), "argument_error", "'from' is Date")
signals(fgt_density(letters), "argument_error", "character")
