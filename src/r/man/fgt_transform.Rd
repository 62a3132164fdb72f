\name{fgt_transform}
\alias{fgt_transform}
\title{The Gauss Transform}
\description{
Computes
\deqn{u_i = \sum_j \alpha_j \exp(-(x_i - y_j)^2 / (4 \delta))}{u[i] = sum_j alpha[j] exp(-(x[i] - y[j])^2 / (4 delta))}
for sources \eqn{y}, strengths \eqn{\alpha}{alpha} and targets \eqn{x}, in linear time.
}
\usage{
fgt_transform(sources, strengths, delta, targets = sources, ...,
              derivative = 0, period = NULL, cumulative = FALSE,
              method = "auto", tolerance = 1e-10,
              threads = getOption("fgt1d.threads", 0))
}
\arguments{
  \item{sources, targets}{finite positions, in any order: numbers, or
    \link[=fgt1d-package]{dates or times}.}
  \item{strengths}{one for each source, of either sign, or a matrix with a row for each source.}
  \item{delta}{half the kernel's variance: one number, or one for each source. The latter goes with
    no derivative, period or \code{cumulative}.}
  \item{...}{must be empty.}
  \item{derivative}{of the kernel with respect to the target, from 0 to 6.}
  \item{period}{if given, the kernel is summed over all shifts by this.}
  \item{cumulative}{whether the kernel is the Gaussian's integral over its area, which rises from 0
    to 1. It goes with no derivative or period.}
  \item{method}{\code{"auto"}, \code{"sorted"}, \code{"binned"}, or \code{"direct"} for the sum over
    all pairs.}
  \item{tolerance}{each error is within this, times the kernel's greatest magnitude, times the sum of
    the strengths' magnitudes. It is at least 1e-14, or more for derivatives.}
  \item{threads}{the most \link[=fgt1d-package]{threads} to use.}
}
\value{
A value for each target, or a matrix with a column for each column of \code{strengths}.
}
\examples{
y <- runif(1e4)
alpha <- rnorm(1e4)
u <- fgt_transform(y, alpha, delta = 1e-4)
c(u[1], sum(alpha * exp(-(y[1] - y)^2 / 4e-4)))
}
\keyword{math}
