source("helpers.R")

x <- rnorm(1e5)
expected <- direct_density(0:1, x, 0.1)
estimate <- function(...) fgt_density(x, 0.1, n = 2, from = 0, to = 1)$y

# The parent has run threads, which the children do not inherit.
near(estimate(), expected, density_bound(0.1))
for (y in parallel::mclapply(1:2, estimate, mc.cores = 2)) near(y, expected, density_bound(0.1))

# R may link libgomp, which under OMP_PROC_BIND binds the main thread as soon as it loads.
if (length(parallel::mcaffinity()) >= 2) {
    script <- tempfile(fileext = ".R")
    writeLines(c(
        "tasks <- function() list.files('/proc/self/task', full.names = TRUE)",
        "others <- setdiff(tasks(), file.path('/proc/self/task', Sys.getpid()))",
        "invisible(fgt1d::fgt_transform(runif(1e5), runif(1e5), 1e-4, threads = 2))",
        "for (task in setdiff(tasks(), others))",
        "    writeLines(grep('^Cpus_allowed_list', readLines(file.path(task, 'status')), value = TRUE))"
    ), script)
    masks <- system2(file.path(R.home("bin"), "Rscript"), script,
        stdout = TRUE, env = c("OMP_PROC_BIND=true", "R_TESTS=")
    )
    unbound <- any(grepl("[-,]", masks))
    stopifnot(length(masks) == 2, unbound || masks[1] != masks[2])
}

# These 1e12 pairs would take an hour, so a call that returns was stopped.
many <- runif(1e6)
endless <- function() fgt_transform(many, many, 1, method = "direct")

stopped <- tryCatch(
    {
        setTimeLimit(elapsed = 0.3, transient = TRUE)
        endless()
    },
    error = identity
)
setTimeLimit()
stopifnot(inherits(stopped, "error"), !inherits(stopped, "fgt1d_error"))

# A handler runs during the call, and may itself use the package.
in_handler <- NULL
stopped <- tryCatch(
    withCallingHandlers(
        {
            system(sprintf("(sleep 1; kill -INT %d)", Sys.getpid()), wait = FALSE)
            endless()
        },
        interrupt = function(condition) in_handler <<- estimate()
    ),
    interrupt = identity
)
stopifnot(inherits(stopped, "interrupt"))
near(in_handler, expected, density_bound(0.1))
near(estimate(), expected, density_bound(0.1))

# No call copies the samples, or makes a vector as long.
peak_doubles <- function(code) {
    before <- gc(reset = TRUE)["Vcells", "used"]
    code
    gc()["Vcells", "max used"] - before
}
days <- .Date(1000 * many)
stopifnot(peak_doubles(fgt_density(many)) < 2e5, peak_doubles(fgt_density(days)) < 2e5)
stopifnot(peak_doubles(fgt_transform(many, many, 1)) < 1.2e6)
