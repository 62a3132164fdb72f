source("helpers.R")

for (x in list(rnorm(300), rexp(200), c(rnorm(100), rnorm(150, 5)))) {
    near(fgt_bw(x) / bw.nrd0(x), 1, 1e-13)
    near(fgt_bw(x, "nrd") / bw.nrd(x), 1, 1e-13)
    near(fgt_bw(x, "scott") / sd(x), length(x)^-0.2, 1e-13)
    # What is left is R's binning error.
    near(fgt_bw(x, "SJ") / bw.SJ(x, nb = 1e5, tol = 1e-9), 1, 1e-3)
    near(fgt_bw(x, "SJ-dpi") / bw.SJ(x, nb = 1e5, method = "dpi"), 1, 1e-3)
}
near(fgt_bw(x, "ucv") / bw.ucv(x, nb = 1e5, tol = 1e-9), 1, 5e-3)
stopifnot(fgt_bw(x, "SJ-ste") == fgt_bw(x, "sj"), fgt_bw(c(NA, x), na.rm = TRUE) == fgt_bw(x))
near(fgt_bw(outer(qnorm((0:199 + 0.5) / 200), c(0, 200), "+"), "isj"), 0.44137, 1e-5)

counts <- rpois(length(x), 2)
near(fgt_bw(x, weights = counts, counts = TRUE), bw.nrd0(rep(x, counts)), 1e-13)

h <- fgt_bw(as.Date("2020-01-01") + x)
stopifnot(units(h) == "days", units(fgt_bw(as.difftime(x, units = "mins"))) == "mins")
near(h, bw.nrd0(x), 1e-10)

signals(fgt_bw(round(rnorm(1e5)), "sj"), "bandwidth_warning", "steps of 1\\)")
signals(fgt_bw(c(rep(0, 20), 1, 2)), "bandwidth_warning", "interquartile")
signals(fgt_bw(rep(1, 5)), "data_error", "'x' must not be constant")
signals(fgt_bw(c(1, 2, NA)), "not_finite_error", "na.rm")
signals(fgt_bw(c(NA, 1, 2, Inf), na.rm = TRUE), "not_finite_error", "'x\\[4\\]'")
signals(fgt_bw(x, "bcv"), "unsupported_error", "bw.bcv")
signals(fgt_bw(x, "best"), "argument_error", "nrd0")
