"""The manylinux wheel, as check.sh installs it."""

import os
import re
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import fgt1d
import numpy as np
import pytest
from scipy import stats

WEATHER = Path(__file__).parents[4] / "shared/data/nyc-weather-2013.csv"

BESIDE_OPENMP = """
import os, numpy as np
y = np.random.default_rng(1).random(100_000)

def ours():
    import fgt1d
    before = len(os.listdir("/proc/self/task"))
    values = fgt1d.transform(y, np.ones_like(y), 1e-4)
    exact = np.exp(-((y[:20, None] - y) ** 2) / 4e-4).sum(axis=1)
    assert np.all(abs(values[:20] - exact) <= 1e-10 * len(y))
    return len(os.listdir("/proc/self/task")) - before

def theirs():
    import scipy.linalg, sklearn.cluster, threadpoolctl
    centres = sklearn.cluster.KMeans(2, n_init=1, random_state=0).fit(y[:, None]).cluster_centers_
    assert np.allclose(np.sort(centres.ravel()), [0.25, 0.75], atol=0.02)
    assert any(pool["user_api"] == "openmp" for pool in threadpoolctl.threadpool_info())
"""


def test_it_needs_only_an_old_glibc():
    assert "manylinux_2_17_x86_64" in metadata.distribution("fgt1d").read_text("WHEEL")
    library = Path(fgt1d.__file__).with_name("libfgt1d_python.so")
    listing = subprocess.check_output(["readelf", "--dynamic", "-V", library], text=True)
    assert set(re.findall(r"NEEDED.*\[lib(\w+)", listing)) <= {"c", "m", "pthread", "dl"}
    assert max(map(int, re.findall(r"GLIBC_2\.(\d+)", listing))) <= 17


@pytest.mark.parametrize("first", ["pass", "theirs()"])
def test_it_starts_threads_beside_scikit_learn(first):
    source = f"{BESIDE_OPENMP}\n{first}\nstarted = ours()\ntheirs()\nprint(started, ours())"
    environment = {**os.environ, "OMP_NUM_THREADS": "3"}
    output = subprocess.check_output([sys.executable, "-c", source], env=environment, timeout=120)
    started, started_later = map(int, output.split())
    assert 1 <= started <= 2 and started_later == 0  # A CPU quota of 2 allows one worker.


@pytest.mark.skipif(not WEATHER.exists(), reason="the data set is absent")
def test_the_density_of_real_temperatures():
    column = np.genfromtxt(WEATHER, delimiter=",", names=True)["temp"]
    column, grid = column[np.isfinite(column)], np.linspace(0, 110, 111)
    expected = stats.gaussian_kde(column)(grid)
    assert len(column) > 20_000
    assert np.all(abs(fgt1d.gaussian_kde(column)(grid) - expected) <= 1e-10)
