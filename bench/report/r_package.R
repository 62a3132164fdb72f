# R's side of r_package.py. Each line of input is an expression, and gets a line with its seconds.
library(fgt1d)
input <- file("stdin", "r")
while (length(line <- readLines(input, 1)) > 0) {
    code <- str2lang(line)
    result <- NULL
    gc()
    start <- Sys.time()
    result <- eval(code)
    cat(difftime(Sys.time(), start, units = "secs"), "\n")
    flush(stdout())
}
