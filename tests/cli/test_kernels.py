"""The flags that change the kernel, against closed forms."""

import math

from support import ProgramTest, parse_csv

SOURCES = [i / 100 - 3 for i in range(600)]
DATA = "x\n" + "".join(f"{x!r}\n" for x in SOURCES)


def gaussian(d):
    return math.exp(-d * d / 4)


class KernelTest(ProgramTest):
    def assert_kernel(self, flags, kernel, bound=1e-10, methods=("sorted", "binned", "direct")):
        for method in methods:
            result = self.transform(DATA, "--grid", 21, "--method", method, *flags)
            _, targets, values = parse_csv(result.stdout)
            for target, value in zip(targets, values, strict=True):
                exact = math.fsum(kernel(target - source) for source in SOURCES)
                self.assertAlmostEqual(value, exact, delta=bound * len(SOURCES))
        return targets

    def test_fourteen_digits(self):
        self.assert_kernel(["--tolerance", 1e-14], gaussian, bound=1e-14)

    def test_derivatives(self):
        self.assert_kernel(["--derivative", 1], lambda d: -d / 2 * gaussian(d))
        self.assert_kernel(["--derivative", 2], lambda d: (d * d - 2) / 4 * gaussian(d))

    def test_cumulative(self):
        self.assert_kernel(["--cumulative"], lambda d: math.erfc(-d / 2) / 2)

    def test_a_periodic_grid_covers_one_period(self):
        for period in (5, 20):
            targets = self.assert_kernel(
                ["--period", period],
                lambda d, p=period: sum(gaussian(d + n * p) for n in range(-6, 7)),
            )
            self.assertEqual((targets[0], targets[-1]), (0, period))

    def test_own_sum(self):
        path = self.write("re_w,im_w,re_t,im_t\n2,0,0.5,0\n", "sum.csv")
        self.assert_kernel(["--sum", path], lambda d: 2 * math.exp(-abs(d) / 2), 2e-10, ["auto"])

    def test_a_sum_from_the_soe_command(self):
        self.run_program("soe", "--method", "talbot", "--terms", 16, "--output", "sum.csv")
        self.assert_kernel(["--sum", "sum.csv"], gaussian, 1e-9, ["sorted"])

    def test_bad_sums(self):
        header = "re_w,im_w,re_t,im_t\n"
        for content, phrase in {
            header + "1,0,-1,0\n": "t_re",
            header + "1,0,1,0\n" * 65: "at most 64",
            "w,t\n1,1\n": "re_w",
        }.items():
            self.assert_refused(DATA, ["--sum", self.write(content, "sum.csv")], phrase)

    def test_kernels_that_do_not_combine(self):
        for flags in (["--cumulative", "--period", 1], ["--sum", "s.csv", "--derivative", 1]):
            self.assertIn("no derivative", self.transform(DATA, *flags, status=2).stderr)
