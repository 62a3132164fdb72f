source("helpers.R")

direct <- function(y, alpha, delta, x, kernel = function(d) exp(-d^2 / (4 * delta))) {
    vapply(x, function(t) sum(alpha * kernel(t - y)), 0)
}

y <- runif(20000)
alpha <- rnorm(20000)
x <- runif(40, -0.1, 1.1)
total <- sum(abs(alpha))
for (delta in c(1, 1e-4, 1e-10)) {
    for (method in c("auto", "sorted", "binned", "direct")) {
        u <- fgt_transform(y, alpha, delta, x, method = method)
        near(u, direct(y, alpha, delta, x), 1e-10 * total)
    }
    u <- fgt_transform(y, alpha, delta, tolerance = 1e-13)
    near(u[1:40], direct(y, alpha, delta, y[1:40]), 1e-13 * total)
}

# The other kernels, with a standard deviation of 0.1.
slope <- function(d) -100 * d * exp(-50 * d^2)
wrapped <- function(d) rowSums(exp(-50 * outer(d, -3:3, "+")^2))
u <- fgt_transform(y, alpha, 0.005, x, derivative = 1)
near(u, direct(y, alpha, NULL, x, slope), 1e-10 * slope(-0.1) * total)
u <- fgt_transform(y, alpha, 0.005, x, period = 1)
near(u, direct(y, alpha, NULL, x, wrapped), 1e-10 * total)
u <- fgt_transform(y, alpha, 0.005, x, cumulative = TRUE)
near(u, direct(y, alpha, NULL, x, function(d) pnorm(10 * d)), 1e-10 * total)

# A delta for each source.
deltas <- 10^runif(20000, -10, 0)
near(fgt_transform(y, alpha, deltas, x), direct(y, alpha, deltas, x), 1e-10 * total)
near(fgt_transform(y, cbind(1, alpha), deltas, x)[, 2], direct(y, alpha, deltas, x), 1e-10 * total)
signals(fgt_transform(1:3, 1:3, c(1, 0, 1)), "argument_error", "'delta\\[2\\]'")
signals(fgt_transform(1:3, 1:3, 1:3, period = 5), "unsupported_error", "'period'")

# Matrices, integers, dates and nothing.
u <- fgt_transform(y, cbind(a = alpha, b = 1), 1e-4, x)
stopifnot(identical(dimnames(u), list(NULL, c("a", "b"))))
near(u, c(direct(y, alpha, 1e-4, x), direct(y, 1, 1e-4, x)), 1e-10 * 20000)
near(fgt_transform(1:5, 5:1, 2L), direct(1:5, 5:1, 2, 1:5), 15e-10)
near(fgt_transform(as.Date("2020-01-01") + 1:5, 5:1, 2), direct(1:5, 5:1, 2, 1:5), 15e-10)
stopifnot(identical(fgt_transform(double(), double(), 1, 1:2), c(0, 0)))
stopifnot(identical(fgt_transform(1, 1, 1, double()), double()))

error <- signals(fgt_transform(c(1, 2, NA), 1:3, 1), "not_finite_error", "'sources\\[3\\]'")
stopifnot(inherits(error, "fgt1d_error"), error$argument == "sources", error$index == 3)
stopifnot(identical(conditionCall(error)[[1]], quote(fgt_transform)))
signals(fgt_transform(1:3, 1:2, 1), "argument_error", "'strengths' has length 2")
signals(fgt_transform(1:3, matrix(1, 1, 3), 1), "argument_error", "rows")
signals(fgt_transform(1:3, 1:3, 1:2), "argument_error", "'delta' has length 2")
signals(fgt_transform(1:3, 1:3, 0), "argument_error", "'delta'")
signals(fgt_transform(1:3, 1:3, 1, tolerance = 0), "argument_error", "'tolerance'")
signals(fgt_transform(1:3, 1:3, 1, tol = 0.1), "argument_error", "'tol' is not an argument")
signals(fgt_transform(1:3, 1:3, 1, threads = 1e10), "argument_error", "'threads'")
signals(fgt_transform(factor(1:3), 1:3, 1), "argument_error", "factor")
signals(fgt_transform(1:3, 1:3 * 1i, 1), "argument_error", "complex")
