\name{fgt_smooth}
\alias{fgt_smooth}
\alias{predict.fgt_smooth}
\alias{fitted.fgt_smooth}
\alias{residuals.fgt_smooth}
\alias{print.fgt_smooth}
\title{Kernel Regression}
\description{
Local constant (Nadaraya-Watson) or local linear regression with a Gaussian kernel.
}
\usage{
fgt_smooth(x, y, bandwidth = "cv", degree = 1, ..., weights = NULL,
           na.rm = FALSE, period = NULL, counts = FALSE, tolerance = 1e-10,
           threads = getOption("fgt1d.threads", 0))
\method{predict}{fgt_smooth}(object, newdata = NULL, se.fit = FALSE, deriv = 0,
        gaps = "fit", ...)
}
\arguments{
  \item{x}{the positions, in any order: numbers, or \link[=fgt1d-package]{dates or times}.}
  \item{y}{the responses.}
  \item{bandwidth}{the kernel's standard deviation, or \code{"cv"} for the one whose leave-one-out
    fits have the least mean square error.}
  \item{degree}{0 for local constant, and 1 for local linear.}
  \item{...}{must be empty.}
  \item{weights, period, counts, threads}{as for \code{\link{fgt_density}}.}
  \item{na.rm}{whether to leave out rows whose \code{x} or \code{y} is missing, which are otherwise
    an error. Their fitted values and residuals are \code{NA}.}
  \item{tolerance}{a fit's error is within 100 times this, relative to the typical spread of
    \code{y} or to the fit's distance from the typical \code{y}, whichever is more.}
  \item{object}{a result of \code{fgt_smooth}.}
  \item{newdata}{positions, or a data frame that holds them; by default the samples. A missing one
    gives \code{NA}.}
  \item{se.fit}{whether to give standard errors too. They take the errors of \code{y} to be
    independent, of any sizes, and leave out the bias of smoothing.}
  \item{deriv}{1 for the slope of the local line.}
  \item{gaps}{a position more than 3 bandwidths from every sample gets its fit and a warning, or with
    \code{"blank"} an \code{NA}.}
}
\value{
An object of class \code{"fgt_smooth"}, whose \code{bandwidth} is the one used. It has methods for
\code{fitted}, \code{residuals}, \code{print}, \code{\link[=plot.fgt_smooth]{plot}} and \code{lines}.
\code{predict} gives a vector, or with \code{se.fit} a list of \code{fit} and \code{se.fit}.
}
\examples{
fit <- fgt_smooth(faithful$eruptions, faithful$waiting)
fit
head(fitted(fit))
predict(fit, c(2, 3, 4), se.fit = TRUE)
predict(fit, c(2, 3, 4), deriv = 1)
}
\keyword{smooth}
\keyword{regression}
