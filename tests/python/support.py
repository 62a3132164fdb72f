"""Independent truth for the tests: dense kernels in long double."""

import os
import re
import subprocess
import sys
import textwrap
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from numpy.polynomial.hermite import hermval
from scipy.special import erfc

ROOT = Path(__file__).resolve().parents[2]
MODES = [(0.75 - 0.25j, 0.5 + 1j), (0.25, 2)]
KERNELS = [
    {},
    {"derivative": 1},
    {"derivative": 2},
    {"derivative": 3, "period": 0.7},
    {"period": 0.2},
    {"cumulative": True},
    {"modes": MODES},
]

# NumPy's own lets a NaN equal a NaN.
assert_allclose = partial(np.testing.assert_allclose, equal_nan=False)


def matrix(sources, targets, delta, derivative=0, period=None, cumulative=False, modes=None):
    """The kernel between each target (a row) and each source."""
    gaps = np.subtract.outer(np.asarray(targets, np.longdouble), np.asarray(sources, np.longdouble))
    scale = 2 * np.sqrt(np.longdouble(delta))
    if cumulative:
        return erfc((-gaps / scale).astype(float)) / 2
    if modes:
        return sum(w * np.exp(-t * 2 * abs(gaps / scale).astype(float)) for w, t in modes).real
    shifts = period * np.arange(-12, 13, dtype=np.longdouble) if period else np.zeros(1)
    z = (gaps[..., np.newaxis] + shifts) / scale
    terms = hermval(z, [0] * derivative + [1]) * np.exp(-z * z)
    return (terms.sum(axis=-1) / (-scale) ** derivative).astype(float)


def assert_promise(values, kernel, strengths, tolerance=1e-10):
    """For strengths along the last axis. The matrix's largest entry is at most the kernel's."""
    exact = strengths @ kernel.T.astype(np.longdouble)
    assert values.shape == exact.shape
    bound = tolerance * abs(kernel).max() * abs(strengths).sum(axis=-1, keepdims=True)
    assert (abs(values - exact) <= bound).all()


def refused(start):
    """Expects a ValueError whose message starts so."""
    return pytest.raises(ValueError, match="^" + re.escape(start))


def run_python(source, **environment):
    """For what would disturb this process, or could hang it."""
    command = [sys.executable, "-c", textwrap.dedent(source)]
    done = subprocess.run(
        command,
        env=os.environ | environment,
        capture_output=True,
        text=True,
        timeout=120,
        check=False,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout
