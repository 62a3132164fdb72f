"""The heat equation u_t = u_xx + u_yy on an uneven tensor grid, one axis after the other.

The heat kernel is the product of two one-dimensional Gaussians with delta = t, so a step of any
length is a transform along each axis. Neither needs a transposed copy of the field.
"""

import fgt1d
import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
start, duration = 0.01, 0.05


def stretched_grid(n: int) -> tuple[Array, Array]:
    """Points that crowd near 0, and the weights of the trapezoid rule in their even parameter."""
    s, step = np.linspace(-2, 2, n, retstep=True)
    return np.sinh(s), np.cosh(s) * step


def point_source(t: float, x: Array, y: Array) -> Array:
    """The exact solution, for heat released at (0.3, -0.2) at time 0."""
    return np.exp(-((x[:, None] - 0.3) ** 2 + (y + 0.2) ** 2) / (4 * t)) / (4 * np.pi * t)


(x, x_weights), (y, y_weights) = stretched_grid(400), stretched_grid(300)
heat = point_source(start, x, y) * np.outer(x_weights, y_weights) / (4 * np.pi * duration)
u = fgt1d.Plan(y, duration).apply(fgt1d.Plan(x, duration).apply(heat, axis=0), axis=1)

error = abs(u - point_source(start + duration, x, y)).max()
bound = 2e-10 * heat.sum()  # One tolerance for each axis. The trapezoid rule errs by far less.
print(f"{u.shape[0]} x {u.shape[1]} points: error {error:.1e}; bound {bound:.1e}")
if not error <= bound:
    raise SystemExit("the solution is wrong")
