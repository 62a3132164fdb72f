"""Numbers are read correctly rounded and written so that they read back exactly."""

import random
from decimal import Decimal, localcontext

from support import ProgramTest, parse_csv


def midpoint_above(value):
    """The exact decimal halfway between a double in [1, 2) and the next."""
    with localcontext() as context:
        context.prec = 100
        return str(Decimal(value) + Decimal(2) ** -53)


class NumberTest(ProgramTest):
    def read_back(self, cells):
        at = self.write("t\tother\n" + "".join(f"{cell}\t0\n" for cell in cells), "at.tsv")
        return parse_csv(self.transform("0\n", "--at", at, "--at-x", "t").stdout)[1]

    def test_rounding_agrees_with_python(self):
        rng = random.Random(2)
        cells = ["5e-324", "2.4703282292062327e-324", "1.7976931348623157e308", "1e-999", "1e23"]
        cells += ["9007199254740993", "4503599627370497.5", "0." + "0" * 900 + "1e901"]
        for _ in range(10000):
            digits = rng.randrange(10 ** rng.randint(1, 21))
            cells.append(f"{rng.choice('+-')}{digits}e{rng.randint(-32, 25)}")
        for _ in range(500):
            tie = midpoint_above(rng.uniform(1, 2))
            cells += [tie, tie[:20], tie + "0" * 900 + "1", f"{rng.randrange(2**52, 2**53)}.5"]
        values = self.read_back(cells)
        self.assertEqual(len(values), len(cells))
        self.assertEqual(
            [cell for cell, value in zip(cells, values, strict=True) if float(cell) != value], []
        )

    def test_spellings(self):
        for cells in (
            ["+1234.5", "1.2345D+03", "1,234.5", "1'234.5", ".12345E4", "\u00a01234.50"],
            ["1234,5", "1.234,5", "1\u202f234,5", "1,2345e3"],
        ):
            self.assertEqual(self.read_back(cells), [1234.5] * len(cells))
        self.assertEqual(self.read_back(["\u22122", "5.", "1,000,000"]), [-2, 5, 1e6])

    def test_fortran_exponents_with_no_letter(self):
        cells = ["0.1234-100", "1.0+100", "-.5-300", "9.99+307", "0.5E+00"]
        self.assertEqual(self.read_back(cells), [1.234e-101, 1e100, -5e-301, 9.99e307, 0.5])
        self.assertIn("Fortran's exponents", self.transform("x\n1.0-100\n").stderr)

    def test_near_numbers_are_refused(self):
        cells = ["0x10", "1e", "1.2.3", "12,34.5", "1 234", "5%", "$5", "1-2", "--1", "e5", "*5"]
        cells += ["2020-101", "1-100", "10.5-120", "1.5-20", "1.5-020", "1.5-2020", "1.5-100.5"]
        for cell in cells:
            with self.subTest(cell):
                content = f"x\tw\n1\t1\n{cell}\t1\n"
                self.assert_refused(content, ["--x", "x"], f'"{cell}" is not a number')
