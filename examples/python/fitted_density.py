"""A density that is fitted once, and then asked many small questions.

The samples come from two normal distributions. Their kernel density estimates the same mixture with
the kernel's variance added to each part, which is what the answers are checked against.
"""

import fgt1d
import numpy as np
from scipy import integrate, stats

n, shares, means, spreads = 200_000, np.array([0.7, 0.3]), np.array([0, 5]), np.array([1, 0.5])
rng = np.random.default_rng(1)
parts = rng.choice(2, n, p=shares)
density = fgt1d.Density(rng.normal(means[parts], spreads[parts]))
smoothed = stats.norm(means, np.hypot(spreads, density.bandwidth))

modes, intervals = density.modes(), density.hdi(0.9)
print(f"bandwidth {density.bandwidth:.3f}; the highest modes are at {modes[:2].round(2)}")
print(f"90% of the mass lies in {intervals.round(2).tolist()}")
print(f"the density at 1 is {density.pdf(1):.4f}, with a standard error of {density.stderr(1):.4f}")
print(f"the median is {density.ppf(0.5):.3f}, and 1e-50 lies above {density.isf(1e-50):.3f}")
print(f"three draws: {density.rvs(3, rng).round(2)}")

# An integrator calls pdf hundreds of times, and none of those calls passes over the samples.
mass = sum(integrate.quad(density.pdf, low, high)[0] for low, high in intervals)

# Sampling errors are allowed five standard errors or more.
checks = {
    "modes": np.allclose(modes[:2], means, rtol=0, atol=0.2),
    "intervals": len(intervals) == 2 and abs(mass - 0.9) <= 1e-7,
    "density": abs(density.pdf(1) - smoothed.pdf(1) @ shares) <= 5 * density.stderr(1),
    "median": abs(smoothed.cdf(density.ppf(0.5)) @ shares - 0.5) <= 5 * 0.5 / np.sqrt(n),
    "tail": abs(density.sf(density.isf(1e-50)) / 1e-50 - 1) <= 1e-9,
}
if wrong := [name for name, holds in checks.items() if not holds]:
    raise SystemExit(f"wrong: {', '.join(wrong)}")
