#!/bin/bash
# Makes the R tarball, and outside the checkout installs it, checks it and uses it on real data.
# It compiles the C library once, and takes no arguments.
# Debian packages: r-base-core r-cran-codetools gcc make libc6-dev (and libhwloc-dev, if wanted).
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

tarball=$("$root/src/r/tools/make-tarball.sh" "$work")

# These need the network. Without LaTeX there is no PDF manual, but the help pages are checked.
export _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false
export MAKEFLAGS=${MAKEFLAGS:--j$(getconf _NPROCESSORS_ONLN)}
# The C tests run the optimised library, so this build can be quick.
echo 'FGT1D_OPTIMIZE = -O1 -g0 -DFGT1D_COMPILE_QUICKLY' >Makevars
export R_MAKEVARS_USER=$work/Makevars
# R asks its repositories whether dependencies form a cycle, so give it an empty one.
mkdir -p repository/src/contrib
touch repository/src/contrib/PACKAGES
echo "options(repos = c(CRAN = 'file://$work/repository'))" >profile.R
R_PROFILE_USER=$work/profile.R R CMD check --as-cran --no-manual "$tarball" ||
    { tail -n 30 fgt1d.Rcheck/00install.out; exit 1; }

# Nothing may be found but that no licence has been chosen, and that checkbashisms is absent: Debian
# has it only with many other packages, and shellcheck reads the same scripts.
Rscript - <<'END'
found <- tools::check_packages_in_dir_details(logs = "fgt1d.Rcheck/00check.log")
found <- found[!found$Status %in% c("OK", "Note_to_CRAN_maintainers"), ]
found <- found[!startsWith(found$Output, "A complete check needs the 'checkbashisms' script"), ]
lines <- trimws(unlist(strsplit(found$Output, "\n")))
expected <- "^$|^Maintainer: |^Non-(standard|FOSS) .*licen[cs]e|^Not yet chosen$|^Standardizable: "
if (!all(grepl(expected, lines)) || !all(nzchar(found$Output))) {
    print(found)
    stop("R CMD check found more than the licence")
}
END

R_LIBS=$work/fgt1d.Rcheck Rscript - "$root" <<'END'
library(fgt1d)
root <- commandArgs(TRUE)[1]
header <- readLines(file.path(root, "include/fgt1d/fgt1d.h"))
header <- grep("^#define FGT1D_VERSION_", header, value = TRUE)
stopifnot(packageVersion("fgt1d") == paste(sub(".* ", "", header), collapse = "."))

file <- file.path(root, "../shared/data/nyc-weather-2013.csv")
if (file.exists(file)) {
    temp <- read.csv(file)$temp
    d <- fgt_density(temp, na.rm = TRUE)
    temp <- temp[!is.na(temp)]
    exact <- vapply(d$x, function(t) mean(dnorm(t, temp, d$bw)), 0)
    stopifnot(abs(d$bw / bw.nrd0(temp) - 1) < 1e-12, abs(d$y - exact) <= 1e-10 * dnorm(0) / d$bw)
    print(d)
} else {
    cat("Skipped the density of real data:", file, "is absent.\n")
}
END
echo "The R package passed."
