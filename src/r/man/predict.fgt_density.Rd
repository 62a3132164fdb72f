\name{predict.fgt_density}
\alias{predict.fgt_density}
\alias{quantile.fgt_density}
\alias{fgt_modes}
\alias{fgt_hdi}
\title{Values, Quantiles, Modes and Intervals of a Density}
\description{
These come from the estimate itself, and do not depend on its grid.
}
\usage{
\method{predict}{fgt_density}(object, newdata = object$x, type = "density",
        se.fit = FALSE, ...)
\method{quantile}{fgt_density}(x, probs = seq(0, 1, 0.25), lower.tail = TRUE,
         names = TRUE, ...)
fgt_modes(object)
fgt_hdi(object, mass = 0.95)
}
\arguments{
  \item{object, x}{a result of \code{\link{fgt_density}}.}
  \item{newdata}{positions. A missing one gives \code{NA}.}
  \item{type}{\code{"density"}, its \code{"log"}, the \code{"cdf"}, or the upper tail \code{"sf"}.}
  \item{se.fit}{whether to give the density's standard error too. It assumes independent samples and
    a fixed bandwidth, and leaves out the bias of smoothing.}
  \item{probs}{probabilities. A missing one gives \code{NA}.}
  \item{lower.tail}{if \code{FALSE}, they are those of the upper tail.}
  \item{names}{whether to name the quantiles by their percentages.}
  \item{mass}{the share of the area that the intervals hold.}
  \item{...}{must be empty.}
}
\details{
The first such call sorts the samples. After that a point costs about the same however many samples
there are. The density and both tails are within 1e-10 of themselves, down to 1e-300. The smaller
tail beyond a quantile is within 1e-9 of itself, and the mass of the intervals within 1e-9.

If the area is not 1, \code{predict} is scaled as the curve is, and \code{probs} and \code{mass} are
shares of the area.
}
\value{
\code{predict} gives a vector, or with \code{se.fit} a list of \code{fit} and \code{se.fit}.
\code{quantile} gives positions. \code{fgt_modes} gives those of all local maxima, highest first.
\code{fgt_hdi} gives the shortest set of intervals with that mass, in ascending order, as a data
frame of \code{lower} and \code{upper}. On a circle, an interval through 0 ends beyond the period.
}
\examples{
d <- fgt_density(faithful$eruptions, bw = "SJ")
quantile(d, c(0.05, 0.5, 0.95))
predict(d, 7, type = "sf")

plot(d)
abline(v = fgt_modes(d), lty = 2)
intervals <- fgt_hdi(d, 0.8)
segments(intervals$lower, 0, intervals$upper, 0, lwd = 4)
}
\keyword{distribution}
