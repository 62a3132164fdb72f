source("helpers.R")

x <- runif(300, 0, 6)
y <- sin(x) + rnorm(300, sd = 0.3)
w <- runif(300)
at <- c(0, 1, 2.5, 6)

# Each row of y's factors: the first gives the fit, and the second the slope.
factors <- function(t, h, degree = 1, weights = 1) {
    design <- outer(x - t, 0:degree, "^")
    weighted <- design * weights * dnorm(x, t, h)
    solve(crossprod(weighted, design), t(weighted))
}
direct <- function(at, ..., row = 1) vapply(at, function(t) sum(factors(t, ...)[row, ] * y), 0)
left_out <- function(h) {
    vapply(1:300, function(i) y[i] - direct(x[i], h, weights = seq_along(x) != i), 0)
}

for (degree in 0:1) {
    fit <- fgt_smooth(x, y, 0.3, degree, weights = w)
    near(fitted(fit), direct(x, 0.3, degree, w), 1e-8)
    near(predict(fit, at), direct(at, 0.3, degree, w), 1e-8)
}
near(predict(fit, at, deriv = 1), direct(at, 0.3, 1, w, row = 2), 1e-8 / 0.3)
near(fitted(fit) + residuals(fit), y, 1e-15)
stopifnot(identical(predict(fit, data.frame(z = 0, x = at)), predict(fit, at)))

fit <- fgt_smooth(x, y)
h <- fit$bandwidth
errors <- left_out(h)
stopifnot(mean(errors^2) < c(mean(left_out(0.95 * h)^2), mean(left_out(1.05 * h)^2)))
expected <- vapply(at, function(t) sqrt(sum((factors(t, h)[1, ] * errors)^2)), 0)
near(predict(fit, at, se.fit = TRUE)$se.fit, expected, 1e-6)
stopifnot(any(grepl("linear regression of y on x (300 obs.)", capture.output(fit), fixed = TRUE)))

circle <- fgt_smooth(x, y, 0.3, period = 6)
near(predict(circle, at), predict(fgt_smooth(c(x - 6, x, x + 6), rep(y, 3), 0.3), at), 2e-8)

# Missing values keep their places.
holes <- fgt_smooth(c(NA, 1, x), c(1, NA, y), h, na.rm = TRUE)
stopifnot(identical(fitted(holes), c(NA, NA, fitted(fit))), is.na(residuals(holes)[1:2]))
stopifnot(identical(predict(holes), fitted(holes)))
stopifnot(identical(predict(fit, c(NA, 1)), c(NA, predict(fit, 1))))
signals(fgt_smooth(x, replace(y, 5, NA)), "not_finite_error", "'y\\[5\\]' is missing")
signals(fgt_smooth(c(NA, x), c(1, replace(y, 5, Inf)), na.rm = TRUE), "error", "'y\\[6\\]'")

start <- as.Date("2020-01-01")
dated <- fgt_smooth(start + 7 * x, y, as.difftime(h, units = "weeks"))
near(predict(dated, start + 7 * at), direct(at, h), 1e-8)
stopifnot(units(dated$bandwidth) == "days")

gapped <- fgt_smooth(c(0, 1, 2, 100, 101, 102), c(5, 5, 6, 5, 5, 5), 1)
signals(predict(gapped, c(1, 50)), "gap_warning", "1 of 2")
near(suppressWarnings(predict(gapped, 50)), 54, 1e-6)
stopifnot(identical(is.na(predict(gapped, c(1, 50), gaps = "blank")), c(FALSE, TRUE)))
signals(fgt_smooth(x, replace(y, 9, -9999), 1), "outlier_warning", "y\\[9\\] = -9999")
signals(fgt_smooth(seq_along(co2), co2), "bandwidth_warning", "correlated")

pdf(NULL)
for (one in list(fit, circle, holes, dated, gapped)) plot(one, se = TRUE, max.points = 100)
lines(gapped)
near(par("usr")[1:2], extendrange(c(0, 102), f = 0.04), 1e-9)

signals(fgt_smooth(x, y[-1]), "argument_error", "'y' has length 299")
signals(fgt_smooth(x, y, degree = 2), "argument_error", "'degree'")
signals(fgt_smooth(x, y, "sj"), "argument_error", "'bandwidth'")
signals(fgt_smooth(x, y, 0), "argument_error", "'bandwidth'")
signals(predict(fgt_smooth(x, y, 1, 0), deriv = 1), "error", "'deriv'")
signals(predict(fit, Inf), "not_finite_error", "'newdata\\[1\\]'")
fit$y <- 1
signals(predict(fit), "argument_error", "length 1")
