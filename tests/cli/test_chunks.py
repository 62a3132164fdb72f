"""fgt1d kde on more rows than it holds at once. They repeat a few values, for a short direct sum."""

import math
import os
import resource

from support import (
    QUANTITIES,
    SMALL_FILE,
    ProgramTest,
    as_csv,
    as_f64,
    direct_log_density,
    npy_header,
    parse_csv,
)

CHUNK = 1 << 20


def weighted_rows(*runs):
    """A .npy file in which each (x, weight, count) repeats."""
    rows = b"".join(as_f64([x, weight]) * count for x, weight, count in runs)
    return npy_header((len(rows) // 16, 2)) + rows


class ChunkTest(ProgramTest):
    def kde(self, content, flags, **options):
        options["env"] = {**os.environ, "TMPDIR": str(self.folder / options.pop("spool", "."))}
        line = f"kde - --x 1 --weights 2 --bandwidth 0.5 {flags}".split()
        return self.run_program(*line, stdin=content, **options)

    def test_chunks_count_by_their_weight(self):
        content = weighted_rows((0, 1e-6, CHUNK - 5), (1, 0.25, 7), (30, 1, 1))
        x, w = [0, 1, 30], [1e-6 * (CHUNK - 5), 1.75, 1]
        at = "--at " + self.write(as_csv(x=[40, 0.5, -60]), "at.csv")
        grid = [-1.5, 15, 31.5]
        cases = [("", "--grid 3", grid), ("--log", "--grid 3", grid), ("--log", at, [40, 0.5, -60])]
        cases += [("--cdf", "--grid 2 --range 0:1", [0, 1])]
        cases += [("--cdf", "--grid 3 --tolerance 1e-14", grid)]
        for quantity, flags, targets in cases:
            with self.subTest(quantity, flags=flags):
                result = self.kde(content, f"{quantity} {flags}")
                self.assertEqual(self.assert_estimate(result, x, w, quantity), targets)
        self.assertEqual(os.listdir(self.folder), ["at.csv"])

    def test_extreme_weights(self):
        nothing_first = weighted_rows((99, 0, CHUNK), (0, 1, 1))
        result = self.kde(nothing_first, "--log --grid 3")
        self.assertEqual(self.assert_estimate(result, [0], None, "--log"), [-1.5, 0, 1.5])
        for weight in (1e308, 1e-305):
            result = self.kde(weighted_rows((0, weight, CHUNK), (1, weight, 1024)), "--grid 3")
            self.assert_estimate(result, [0, 1], [1024, 1])
        result = self.kde(weighted_rows((0, 0, CHUNK + 1)), "--range 0:1", status=1)
        self.assertIn("every weight is 0", result.stderr)

    def test_bounds_and_periods(self):
        many, few = (weighted_rows((0.5, 1, k * 1024), (1.75, 2, k)) for k in (1024, 1))
        for quantity, domain in (
            ("--log", "--bounds 0:2"),
            ("", "--period 2"),
            ("", "--bounds :2"),
        ):
            flags = f"{quantity} {domain} --grid 4 --range 0:3"
            chunked, whole = (parse_csv(self.kde(rows, flags).stdout)[2] for rows in (many, few))
            for a, b in zip(chunked, whole, strict=True):
                self.assertAlmostEqual(a, b, delta=4 * QUANTITIES[quantity][1](0.5))

    def test_notes_cannot_land_in_the_spool(self):
        content = weighted_rows((0, 1, CHUNK + 1), (math.nan, 1, 1))
        flags = "--log --grid 3 --skip-missing"
        result = self.kde(content, flags, preexec_fn=lambda: os.close(2))
        exact = [direct_log_density([0], None, target, 0.5) for target in (-1.5, 0, 1.5)]
        self.assert_close(parse_csv(result.stdout)[2], exact, 1e-6)

    def test_a_spool_that_cannot_be_written(self):
        def limit_file_size():
            resource.setrlimit(resource.RLIMIT_FSIZE, (SMALL_FILE, SMALL_FILE))

        content = weighted_rows((0, 1, CHUNK + 1))
        for options in ({"spool": "absent"}, {"preexec_fn": limit_file_size}):
            result = self.kde(content, "--log", status=1, **options)
            self.assertRegex(result.stderr, "cannot set the samples aside.*--range")
            self.assertEqual(result.stdout, "")
