"""Gaussian-process regression, by conjugate gradients on a plan.

The fit is K (K + s^2 I)^-1 y, for the kernel matrix K and the noise level s. The plan multiplies by
K with an error of at most tolerance * |v|_1 in each of n elements, and so of at most
n * tolerance * |v|_2 in length. K's least eigenvalues are nearly 0, so only s^2 keeps the system
positive definite: the least safe noise level is s = sqrt(n * tolerance).
"""

import fgt1d
import numpy as np
from scipy.sparse import identity
from scipy.sparse.linalg import aslinearoperator, cg

n, length_scale, noise, tolerance, residual = 1500, 0.5, 0.1, 1e-12, 1e-9
rng = np.random.default_rng(1)
x = rng.uniform(0, 10, n)
y = np.sin(x) + rng.normal(0, noise, n)

least_noise = np.sqrt(n * tolerance)
print(f"noise {noise}; the least that is safe at tolerance {tolerance} is {least_noise:.1e}")
if noise <= least_noise:
    raise SystemExit("lower the tolerance, or assume more noise")

plan = fgt1d.Plan(x, length_scale**2 / 2, tolerance=tolerance)
system = aslinearoperator(plan) + aslinearoperator(noise**2 * identity(n))
coefficients, unconverged = cg(system, y, rtol=residual)
fit = plan @ coefficients

kernel = np.exp(-((x[:, None] - x) ** 2) / (2 * length_scale**2))
error = np.linalg.norm(fit - kernel @ np.linalg.solve(kernel + noise**2 * np.eye(n), y))
# K (K + s^2 I)^-1 lengthens no vector, so the fit is off by at most the true residual and the error
# of one product. The true residual is within one more such error of that which cg accepted.
bound = residual * np.linalg.norm(y) + 2 * n * tolerance * np.linalg.norm(coefficients)
print(f"distance from the dense solve {error:.1e}; bound {bound:.1e}")
if unconverged or not error <= bound:
    raise SystemExit("the fit is wrong")
