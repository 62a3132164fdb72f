"""The one-dimensional Gauss transform in linear time, and the statistics built on it.

    u_i = sum_j strengths_j exp(-(targets_i - sources_j)^2 / (4 delta))

`transform` and `Plan` compute it. `kde`, `bandwidth`, `smooth` and `smooth_bandwidth` estimate
densities and regressions. `Density` is fitted once, for quantiles, modes and many small calls, and
`gaussian_kde` stands in for SciPy's class.

Contiguous float64 arrays are used in place, and other arrays of numbers are converted. Calls
release the GIL. Bad input raises ValueError, which names the argument and the index.
"""

from ._density import Density
from ._gaussian_kde import gaussian_kde
from ._library import library as _c
from ._plan import Plan, PlanInfo
from ._regression import GapWarning, OutlierWarning, smooth, smooth_bandwidth
from ._statistics import BandwidthWarning, bandwidth, kde
from ._transform import transform

__all__ = [
    "BandwidthWarning",
    "Density",
    "GapWarning",
    "OutlierWarning",
    "Plan",
    "PlanInfo",
    "bandwidth",
    "gaussian_kde",
    "kde",
    "smooth",
    "smooth_bandwidth",
    "transform",
]
__version__: str = _c.fgt1d_version().decode()

# Pickles name a class by its module, and so must not learn the private ones.
for _name in __all__:
    globals()[_name].__module__ = __name__
