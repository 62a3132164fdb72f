\name{fgt1d-package}
\alias{fgt1d-package}
\alias{fgt1d}
\docType{package}
\title{Fast Gauss Transform, Kernel Density and Kernel Regression}
\description{
Sums of Gaussian kernels in one dimension, in linear time and within a stated error bound:
\code{\link{fgt_density}}, \code{\link{fgt_bw}}, \code{\link{fgt_smooth}} and
\code{\link{fgt_transform}}. A bandwidth is the kernel's standard deviation.
}
\section{Dates and times}{
Positions may be numbers, \code{Date}, \code{POSIXct}, \code{POSIXlt} or \code{difftime}. Bandwidths
and periods may then be \code{difftime}. A plain number is in R's own unit: days for dates, seconds
for times, and the units of a \code{difftime}. Densities and slopes are per that unit. With a period,
a place is a duration into it, and periods are counted from the start of 1970 in UTC.
}
\section{Conditions}{
An error has the class \code{fgt1d_error}, and the fields \code{argument} and \code{index}, which is
the first bad element or \code{NA}. It also has one of these classes.
\tabular{ll}{
  \code{fgt1d_argument_error} \tab a wrong type, length or value\cr
  \code{fgt1d_not_finite_error} \tab a missing or infinite value\cr
  \code{fgt1d_data_error} \tab the data do not allow the statistic, as when they are constant\cr
  \code{fgt1d_unsupported_error} \tab a request that is not offered, such as another kernel\cr
  \code{fgt1d_memory_error} \tab the C library could not allocate memory
}
A warning says that an exact result may mislead. It has the class \code{fgt1d_warning} and one of
these.
\tabular{ll}{
  \code{fgt1d_bandwidth_warning} \tab ties, rounding, outliers or correlation misled a rule\cr
  \code{fgt1d_grid_warning} \tab the grid is so coarse that the curve misses the data\cr
  \code{fgt1d_gap_warning} \tab a regression was evaluated far from every sample\cr
  \code{fgt1d_outlier_warning} \tab a few far responses pull a regression away from the rest
}
}
\section{Threads and interrupts}{
\code{threads} is the most that a call uses. At 0 that is \env{OMP_NUM_THREADS}, or else one for each
CPU, within any quota; \code{options(fgt1d.threads = 1)} changes the default.
The threads are the package's own, not OpenMP's. Under \env{OMP_PROC_BIND} they take the places of
GCC's OpenMP runtime, if R has loaded it.
Calls work in the forked children of
\code{parallel::mclapply}, where each takes its own threads, so set it to 1 if the children fill the
cores. A long call stops on an interrupt, or at the limit of \code{\link{setTimeLimit}}.
}
\examples{
tryCatch(fgt_density(c(1, NA, 3)), fgt1d_not_finite_error = function(error) error$index)
}
\keyword{package}
