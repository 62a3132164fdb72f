"""What the distributions hold, and what the package needs."""

import inspect
import os
import re
import subprocess
import tarfile
import zipfile
from importlib import metadata
from pathlib import Path

import fgt1d
import pytest
from support import ROOT, run_python


def distribution(pattern):
    if "FGT1D_DIST" not in os.environ:
        pytest.skip("check.sh builds the distributions")
    (path,) = Path(os.environ["FGT1D_DIST"]).glob(pattern)
    return path


def test_the_wheel_holds_the_package_alone(tmp_path):
    with zipfile.ZipFile(distribution(f"fgt1d-{fgt1d.__version__}-py3-none-*.whl")) as wheel:
        names = {name for name in wheel.namelist() if ".dist-info/" not in name}
        library = wheel.extract("fgt1d/libfgt1d_python.so", tmp_path)
    sources = {f"fgt1d/{path.name}" for path in (ROOT / "src/python/fgt1d").glob("*.py")}
    assert names - {"fgt1d/"} == sources | {"fgt1d/py.typed", "fgt1d/libfgt1d_python.so"}
    dynamic = subprocess.check_output(["readelf", "-d", library], text=True)
    needed = set(re.findall(r"NEEDED.*\[lib(\w+)", dynamic))
    assert "c" in needed and needed <= {"c", "m", "pthread"}


def test_the_sdist_holds_only_sources():
    with tarfile.open(distribution("*.tar.gz")) as sdist:
        paths = [Path(name) for name in sdist.getnames()]
    folders = {path.parts[1] for path in paths if len(path.parts) > 2}
    assert folders == {"cmake", "docs", "include", "src"}
    assert not any(path.suffix in (".pyc", ".so", ".o") for path in paths)


def test_numpy_is_the_only_dependency():
    assert metadata.version("fgt1d") == fgt1d.__version__
    assert [re.match(r"\w+", line)[0] for line in metadata.requires("fgt1d")] == ["numpy"]
    source = """
        import sys
        sys.modules.update(scipy=None, pandas=None, typing_extensions=None)
        import fgt1d
        print(fgt1d.gaussian_kde([-1, 1]).integrate_box_1d(0, float("inf")))
    """
    assert float(run_python(source)) == pytest.approx(0.5)


def test_everything_public_has_a_docstring():
    things = [getattr(fgt1d, name) for name in fgt1d.__all__]
    for owner in (fgt1d.Plan, fgt1d.gaussian_kde):
        public = (thing for name, thing in vars(owner).items() if not name.startswith("_"))
        things += [thing for thing in public if hasattr(thing, "__get__")]
    assert [thing for thing in [fgt1d, *things] if not inspect.getdoc(thing)] == []


def test_the_manual_runs():
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)
    assert blocks
    exec("\n".join(blocks), {})  # noqa: S102
