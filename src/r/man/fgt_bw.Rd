\name{fgt_bw}
\alias{fgt_bw}
\title{Bandwidths for a Kernel Density}
\description{
Chooses the standard deviation of a Gaussian kernel, from the samples themselves and not from bins.
}
\usage{
fgt_bw(x, rule = "nrd0", weights = NULL, ..., na.rm = FALSE, period = NULL,
       counts = FALSE, threads = getOption("fgt1d.threads", 0))
}
\arguments{
  \item{x}{the samples: finite numbers, or \link[=fgt1d-package]{dates or times}.}
  \item{rule}{one of those below, in either case.}
  \item{weights, na.rm, period, counts, threads}{as for \code{\link{fgt_density}}.}
  \item{...}{must be empty.}
}
\details{
\tabular{ll}{
  \code{"nrd0"}, \code{"nrd"} \tab \code{\link[stats]{bw.nrd0}} and \code{bw.nrd}\cr
  \code{"sj"} or \code{"sj-ste"}, \code{"sj-dpi"} \tab the two methods of \code{bw.SJ}\cr
  \code{"ucv"} \tab \code{bw.ucv}, which searches on below its range if the minimum is there\cr
  \code{"isj"} \tab Botev, Grotowski and Kroese's rule, for data with several modes\cr
  \code{"scott"}, \code{"silverman"} \tab those of SciPy
}
R's \code{bw.SJ} and \code{bw.ucv} approach these values as their \code{nb} grows and their
\code{tol} shrinks. A bandwidth that may mislead comes with a warning that names the cause. Constant
data are an error.
}
\value{
A number, or a \code{difftime} if \code{x} holds dates, times or durations.
}
\examples{
sapply(c("nrd0", "sj", "ucv"), fgt_bw, x = precip)
}
\keyword{smooth}
