\name{fgt_density}
\alias{fgt_density}
\alias{plot.fgt_density}
\title{Kernel Density Estimation}
\description{
The Gaussian kernel density estimate of \code{\link[stats]{density}}, without its binning error.
}
\usage{
fgt_density(x, bw = "nrd0", adjust = 1, weights = NULL, n = 512, from, to,
            cut = 3, na.rm = FALSE, ..., adaptive = FALSE, bounds = NULL,
            period = NULL, counts = FALSE, tolerance = 1e-10,
            threads = getOption("fgt1d.threads", 0), kernel = "gaussian",
            window = kernel, width, give.Rkern = FALSE, subdensity = FALSE,
            warnWbw, ext, old.coords)
}
\arguments{
  \item{x}{the samples: numbers, or \link[=fgt1d-package]{dates or times}. An infinite one takes its
    share of the area away, as in \code{density}.}
  \item{bw}{the kernel's standard deviation, or one for each sample, or a rule of
    \code{\link{fgt_bw}}.}
  \item{adjust}{a factor for the bandwidth.}
  \item{weights}{one for each sample, and none negative. Only their ratios matter, unless
    \code{counts} or \code{subdensity} is set.}
  \item{n, from, to}{the number of equally spaced points, and the first and last of them.}
  \item{cut}{by default the points reach so many bandwidths beyond the samples, or to a bound. On a
    circle they cover one period.}
  \item{na.rm}{whether to leave out missing \code{x}, which are otherwise an error.}
  \item{...}{must be empty.}
  \item{adaptive}{whether to use Abramson's widths: the bandwidth times the inverse square root of
    the density at each sample, relative to the geometric mean of those densities.}
  \item{bounds}{the lower and upper limits, at which the kernel is reflected. Either may be
    \code{NA} or infinite.}
  \item{period}{the length of the circle on which the data lie. It goes with no bounds.}
  \item{counts}{whether a sample of weight \eqn{w} stands for \eqn{w} observations. This matters to
    rules and to standard errors.}
  \item{tolerance}{the greatest error, relative to the kernel's peak, or to the mean of
    the peaks if they differ.}
  \item{threads}{the most \link[=fgt1d-package]{threads} to use.}
  \item{kernel, window}{must be \code{"gaussian"}.}
  \item{width}{four times the bandwidth, as in S. It is read only if \code{bw} is not given.}
  \item{give.Rkern}{whether to return just the integral of the squared kernel.}
  \item{subdensity}{whether the area is the sum of the weights, in place of 1.}
  \item{warnWbw, ext, old.coords}{arguments of later versions of \code{density}, which have no
    effect.}
}
\details{
It differs from \code{density} in these ways. Rules take account of the weights. Weights need not add
up to 1. A rule refuses constant data. The rule \code{"bcv"} and the other kernels are not offered.
The fourth unnamed argument is \code{weights}.

Each value is that of the density at its point, so points many bandwidths apart can miss the data,
as with heavy tails. A warning says so, unless \code{from} or \code{to} was given.
}
\value{
An object of the classes \code{"fgt_density"} and \code{"density"}, with the components that
\code{\link[stats]{density}} gives. With a width for each sample, \code{widths} holds those of the
samples used, and \code{bw} is their geometric mean. It also keeps the samples, for
\code{\link{predict.fgt_density}} and its kin.
}
\examples{
d <- fgt_density(faithful$eruptions, bw = "SJ")
d
plot(d, ylim = c(0, 0.7))
lines(fgt_density(faithful$eruptions, bw = "SJ", adaptive = TRUE), col = "red")

plot(fgt_density(airquality$Ozone, bounds = c(0, NA), na.rm = TRUE))

days <- as.Date("1973-05-01") + which(airquality$Temp > 85) - 1
plot(fgt_density(days, bw = as.difftime(1, units = "weeks")), main = "Hot days")
}
\keyword{distribution}
\keyword{smooth}
