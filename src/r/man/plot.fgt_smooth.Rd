\name{plot.fgt_smooth}
\alias{plot.fgt_smooth}
\alias{lines.fgt_smooth}
\title{Draw a Kernel Regression}
\description{
\code{plot} draws the samples and the fit, and \code{lines} adds the fit to a plot. The curve breaks
where it is more than 3 bandwidths from every sample. On a circle, one period is drawn.
}
\usage{
\method{plot}{fgt_smooth}(x, se = FALSE, max.points = 10000, col = "royalblue3",
     lwd = 2, xlab = x$labels[["x"]], ylab = x$labels[["y"]], xlim = NULL,
     ylim = NULL, pch = 20, ...)
\method{lines}{fgt_smooth}(x, se = FALSE, col = "royalblue3", lwd = 2, ...)
}
\arguments{
  \item{x}{a result of \code{\link{fgt_smooth}}.}
  \item{se}{whether to shade 1.96 standard errors on each side of the fit.}
  \item{max.points}{the most samples to draw. They are taken from all over the rows.}
  \item{col, lwd}{the colour and width of the curve.}
  \item{xlab, ylab, xlim, ylim, pch, ...}{passed to \code{plot}, or to \code{lines}.}
}
\value{
\code{NULL}, invisibly.
}
\examples{
plot(fgt_smooth(cars$speed, cars$dist, bandwidth = 3), se = TRUE)
lines(fgt_smooth(cars$speed, cars$dist, bandwidth = 3, degree = 0), col = "red")
}
\keyword{hplot}
