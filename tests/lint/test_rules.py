"""The project's own lint rules fail on what they are for, and on nothing else."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

RULES = Path(__file__).parents[2] / "cmake"
HEADERS = [
    *(f"include/fgt1d/{name}.h" for name in ("fgt1d", "stats", "soe", "mpi")),
    *(f"src/{name}/a.h" for name in ("base", "sweep", "bin", "stats", "cli", "cli/input", "soe")),
    "src/stats/density/a.h",
]


def complaints(rule, files, *arguments):
    with tempfile.TemporaryDirectory() as root:
        for name, text in files.items():
            Path(root, name).parent.mkdir(parents=True, exist_ok=True)
            Path(root, name).write_text(text)
        command = [sys.executable, RULES / rule, *arguments]
        result = subprocess.run(command, check=False, cwd=root, capture_output=True, text=True)
    assert result.returncode == bool(result.stderr) and "Traceback" not in result.stderr, result
    return result.stderr


def layers(source, include):
    files = dict.fromkeys(HEADERS, "") | {f"src/{source}": f"\n#include {include}\n"}
    return complaints("lint_layers.py", files, ".")


def nans(suffix, text):
    return complaints("lint_nans.py", {f"t.{suffix}": f"\n{text}\n"}, f"t.{suffix}")


class Layers(unittest.TestCase):
    def test_includes_that_point_down_pass(self):
        for source, include in [
            ("bin/b.c", '"sweep/a.h"'),
            ("bin/b.c", '"a.h"'),
            ("base/b.c", "<fgt1d/fgt1d.h>"),
            ("base/b.c", "<math.h>"),
            ("cli/b.c", '"input/a.h"'),
            ("cli/b.c", "<fgt1d/soe.h>"),
            ("soe/b.c", "<fgt1d/fgt1d.h>"),
        ]:
            self.assertEqual(layers(source, include), "")

    def test_any_other_fails(self):
        for source, include in [
            ("sweep/b.c", '"bin/a.h"'),
            ("sweep/b.h", '"../bin/a.h"'),
            ("sweep/b.c", "<bin/a.h>"),
            ("bin/b.c", "<fgt1d/stats.h>"),
            ("stats/b.c", '"cli/a.h"'),
            ("stats/b.c", '"stats/density/a.h"'),
            ("mpi/b.c", '"cli/a.h"'),
            ("cli/input/b.c", '"../a.h"'),
            ("cli/b.c", '"soe/a.h"'),
            ("bin/b.c", "<fgt1d/soe.h>"),
            ("soe/b.c", '"base/a.h"'),
        ]:
            self.assertIn(f"src/{source}:2: includes", layers(source, include))

    def test_an_unknown_folder_fails(self):
        for source in ("core/b.c", "core/b.f90", "bin/more/b.c", "b.c"):
            self.assertIn("has no place", layers(source, "<math.h>"))


class NaNs(unittest.TestCase):
    def test_checks_that_drop_a_nan_fail(self):
        for suffix, text in [
            ("c", "worst = fmax(worst, e);"),
            ("c", "s->top[i] =\n    (double)fmaxl(e, s->top[i]);"),
            ("c", "assert_true(fmax(fabs(a - b), c) < 1);"),
            ("c", 'if (e > bound || e < 0)\n    fail_msg("no");'),
            ("f90", "e = maxval(abs(a - b))"),
            ("f90", "if (abs(a - b) > bound) error stop 1"),
            ("py", "e = max(abs(a - b) for a, b in pairs)"),
            ("py", "e = np.nanmax(np.abs(a - b))"),
            ("py", "if abs(a - b) > bound:\n    raise AssertionError"),
        ]:
            self.assertIn(f"t.{suffix}:2:", nans(suffix, text), text)

    def test_checks_that_keep_it_pass(self):
        for suffix, text in [
            ("c", "worst = worse(worst, fabs(a - b));"),
            ("c", "bound = fmax(tolerance, least);"),
            ("c", 'if (!(e <= bound)) fail_msg("no");'),
            ("f90", "if (.not. all(abs(a - b) <= bound)) error stop 1"),
            ("py", "e = abs(a - b).max()"),
            ("py", "if not abs(a - b) <= bound:\n    raise AssertionError"),
        ]:
            self.assertEqual(nans(suffix, text), "", text)
