"""Files that span several blocks of the parallel reader keep every row, and its line number."""

import random
import struct

from support import ProgramTest, parse_csv
from test_arrays import npy

REPEATS = 150


class LargeInputTest(ProgramTest):
    def total(self, path, *flags, **options):
        """The kernel is flat, so this is the sum of the weights."""
        flat = ["--delta", 1e30, "--grid", 1, "--range", "0:1", "--tolerance", 1e-13]
        result = self.run_program("transform", path, *flags, *flat, **options)
        return parse_csv(result.stdout)[2][0], result.stderr

    def test_rows_and_line_numbers(self):
        rng = random.Random(3)
        weights = [rng.randrange(1, 10**6) / 64 for _ in range(1000)]
        rows = "".join(f"site {i},{rng.random()!r},{w}\n" for i, w in enumerate(weights))
        # The quoted lines look like rows to a thread that starts among them.
        rows += '"a\n' + "b,1,1000\n" * 20 + '",0.5,0\n\nc,NA,7\n'
        text, lines = "site,x,w\n" + rows * REPEATS, 1 + REPEATS * rows.count("\n")
        flags = ["--x", "x", "--weights", "w", "--skip-missing"]
        for path, stdin in ((self.write(text), b""), ("-", text.replace("\n", "\r\n").encode())):
            total, notes = self.total(path, *flags, stdin=stdin)
            self.assertAlmostEqual(total, REPEATS * sum(weights), delta=1e-3)
            self.assertIn(f"skipped {REPEATS} rows with missing values (first: line 1025)", notes)
            self.assertIn(f"ignored {REPEATS} blank rows", notes)
        self.assert_refused(
            text + "d,1,1o\n" + rows + "e,?!,1\n", flags, f"line {lines + 1}, column 3"
        )

    def test_repeated_headers_and_markers_far_down(self):
        part = "site,2019\n" + "a,2019\nb,0.5\nc,-99.90\nd,none yet\n" * 5000
        flags = ["--x", 2, "--weights", 2, "--header", "yes", "--skip-missing"]
        flags += ["--missing", "-99.9", "--missing", "none yet"]
        total, notes = self.total(self.write(part * 40), *flags)
        self.assertAlmostEqual(total, 40 * 5000 * 2019.5, delta=1e-3)
        self.assertIn("skipped 39 repeated header lines (first: line 20002)", notes)
        self.assertIn("skipped 400000 rows", notes)

    def test_values_come_back_exactly_and_in_order(self):
        rng = random.Random(4)
        forms = ("{:.2f}", "{:.9g}", "{!r}", "{:.18e}", "{:.0f}")
        cells = [form.format(rng.gauss(0, 100)) for form in forms for _ in range(6000)]
        positions = parse_csv(self.transform("\n".join(cells)).stdout)[1]
        self.assertEqual(positions, [float(cell) for cell in cells])

    def test_arrays_longer_than_a_batch(self):
        rows = [(i % 97, -1, i) for i in range(5000)]
        columns = zip(*rows, strict=True)
        for fortran, parts in ((False, rows), (True, columns)):
            content = npy([v for part in parts for v in part], (5000, 3), ">i4", fortran)
            result = self.transform(content, "--x", 3, "--weights", 1, name="a.npy")
            self.assertEqual(parse_csv(result.stdout)[1], list(range(5000)))
            total = self.total("a.npy", "--x", 3, "--weights", 1)[0]
            self.assertAlmostEqual(total, sum(row[0] for row in rows), delta=1e-6)
        content = struct.pack("<5000d", *[1] * 4999, float("nan"))
        self.assert_refused(content, [], "row 5000, column 1", name="a.f64")

    def test_value_outside_its_limits_is_located(self):
        text = self.write("x,w\n" + "0.5,1\n" * 100000 + "0.5,-0.250\n")
        array = self.write(npy([0.5, 1] * 3000 + [0.5, -0.25], (3001, 2)), "a.npy")
        places = {text: 'line 100002, column 2 (w): "-0.250"', array: "row 3001, column 2: -0.25"}
        for path, place in places.items():
            result = self.run_program("kde", path, "--x", 1, "--weights", 2, status=1)
            self.assertIn(f"{path}: {place} is negative", result.stderr)
