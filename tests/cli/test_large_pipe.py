"""fgt1d kde on a pipe that is larger than the memory it may have."""

import contextlib
import math
import os
import resource
import subprocess

from support import CLI, ProgramTest, as_f64, parse_csv

LIMIT = 96 << 20
X = [0, 0.25, 1, 3]
MEBIBYTE = as_f64(X) * (1 << 15)


class LargePipeTest(ProgramTest):
    def kde(self, blocks, flags):
        with subprocess.Popen(
            [CLI, *f"kde - --format f64 --threads 1 {flags}".split()],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env={**os.environ, "TMPDIR": str(self.folder)},
        ) as process:
            resource.prlimit(process.pid, resource.RLIMIT_AS, (LIMIT, LIMIT))
            with contextlib.suppress(BrokenPipeError):
                process.stdin.writelines(blocks)
            stdout, stderr = (text.decode() for text in process.communicate(timeout=60))
        return subprocess.CompletedProcess(flags, process.returncode, stdout, stderr)

    def test_a_given_bandwidth_streams(self):
        for quantity, flags in (("", ""), ("--log", "--range -20:20"), ("--log", "")):
            with self.subTest(quantity, flags=flags):
                result = self.kde([MEBIBYTE] * 100, f"--bandwidth 0.5 --grid 9 {quantity} {flags}")
                self.assertEqual(result.returncode, 0, result.stderr)
                self.assert_estimate(result, X, None, quantity)

    def test_a_rule_needs_the_samples(self):
        result = self.kde([MEBIBYTE] * 100, "")
        self.assertEqual((result.returncode, result.stdout), (1, ""))
        self.assertIn("out of memory", result.stderr)

    def test_samples_too_far_apart_to_share_cells(self):
        dense, sparse = [as_f64([-1]) * (1 << 20)], [as_f64(range(1_200_000))]
        peak = 1 / (0.01 * math.sqrt(2 * math.pi))
        result = self.kde(dense + sparse, "--bandwidth 0.01 --grid 7 --range -1:2")
        self.assertEqual(result.returncode, 0, result.stderr)
        exact = [peak * count / ((1 << 20) + 1_200_000) for count in (1 << 20, 0, 1, 0, 1, 0, 1)]
        self.assert_close(parse_csv(result.stdout)[2], exact, 1e-10 * peak)
