"""A bandwidth for each row: --widths and --adaptive."""

import math
import random

from support import ProgramTest, as_csv, cauchy_quantiles, direct_density, parse_csv, trapezoid

X, H, W = [0, 1, 3], [0.1, 0.2, 0.5], [2, 1, 4]
TABLE = as_csv(x=X, h=H, w=W)


def kernel(t, x, h):
    return math.exp(-(((t - x) / h) ** 2) / 2)


def density(t, samples, widths):
    total = math.fsum(kernel(t, x, h) / h for x, h in zip(samples, widths, strict=True))
    return total / (len(samples) * math.sqrt(2 * math.pi))


class WidthsTest(ProgramTest):
    def curve(self, command, table, flags):
        result = self.run_program(command, self.write(table), "--x", "x", *flags.split())
        return parse_csv(result.stdout)[1:]

    def test_transform(self):
        at, values = self.curve("transform", TABLE, "--widths h --weights w --grid 40")
        self.assert_close([at[0], at[-1]], [-0.3, 4.5], 1e-15)
        rows = list(zip(X, H, W, strict=True))
        self.assert_close(values, [sum(w * kernel(t, x, h) for x, h, w in rows) for t in at], 7e-10)

    def test_density_its_logarithm_and_its_quantiles(self):
        _, values = self.curve("kde", TABLE, "--widths h --at-samples")
        self.assertAlmostEqual(values[1], 0.6649930208, delta=1e-10)
        at, logs = self.curve("kde", TABLE, "--widths h --log --range -9:15 --grid 9")
        self.assert_close(logs, [math.log(density(t, X, H)) for t in at], 1e-6)
        _, (quantile,) = self.curve("kde", TABLE, f"--widths h --weights w --quantiles {5 / 7}")
        self.assertAlmostEqual(quantile, 3, delta=1e-8)

    def test_adaptive(self):
        x = cauchy_quantiles(200)
        pilot = [direct_density(x, [1] * len(x), t, 0.4) for t in x]
        mean = math.exp(math.fsum(map(math.log, pilot)) / len(x))
        widths = [0.4 * math.sqrt(mean / p) for p in pilot]
        at, values = self.curve("kde", as_csv(x=x), "--adaptive --bandwidth 0.4 --plot x.svg")
        self.assert_close(values, [density(t, x, widths) for t in at], 1e-6)
        self.assertIn(
            f"{min(widths):.4g} to {max(widths):.4g}", (self.folder / "x.svg").read_text()
        )

    def test_auto_grid_gives_the_mass_at_any_span(self):
        rng = random.Random(1)
        x = [rng.uniform(0, 10) for _ in range(40)]
        table = as_csv(x=x, h=[10 ** rng.uniform(-9, 4) for _ in x])
        for flags in ("", "--period 7", "--bounds 0:10"):
            with self.subTest(flags):
                at, values = self.curve("kde", table, f"--widths h --grid auto {flags}")
                self.assertAlmostEqual(trapezoid(at, values), 1, delta=0.01)
                self.assertLess(len(at), 20000)

    def test_refusals(self):
        for width in (0, -1, 1e200):
            path = self.write(as_csv(x=X, h=[1, width, 1]))
            result = self.run_program("kde", path, "--x=x", "--widths=h", status=1)
            self.assertRegex(result.stderr, "3.*is no width")
        for line, phrase in {
            "transform --widths h --delta 1": "exactly one",
            "transform --widths h --derivative 1": "cannot be combined",
            "transform --widths h --period 1": "cannot be combined",
            "kde --widths h --bandwidth 1": "does not go with",
            "kde --widths h --adaptive": "does not go with",
            "kde --adaptive --leave-one-out": "does not go with",
        }.items():
            self.assertIn(phrase, self.run_program(*line.split(), "-", status=2).stderr)
