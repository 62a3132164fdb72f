"""The density of measurements that each have their own error bar, and an adaptive density."""

import fgt1d
import numpy as np
from scipy.stats import norm

rng = np.random.default_rng(1)
n, grid = 20_000, np.linspace(-6, 6, 241)
error_bars = 10 ** rng.uniform(-3, 0, n)
measured = rng.choice([-1.0, 2.0], n) + rng.normal(0, error_bars)

density = fgt1d.kde(measured, grid, bandwidth=error_bars)
error = abs(density - norm.pdf(grid[:, None], measured, error_bars).mean(axis=1)).max()
bound = 1e-10 * norm.pdf(0, 0, error_bars).mean()  # The tolerance times the mean peak.
print(f"distance from the direct sum {error:.1e}; bound {bound:.1e}")
if not error <= bound:
    raise SystemExit("the density is wrong")

# Without error bars, Abramson's rule narrows the kernels at the peaks and widens them in the tails.
for adaptive in (False, True):
    height = fgt1d.kde(measured, 2.0, adaptive=adaptive)[0]
    print(f"adaptive={adaptive}: the peak at 2 has the height {height:.3f}")
