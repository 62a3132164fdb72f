"""fgt1d soe."""

import cmath
import csv
import io
import math
import re

from support import ProgramTest


def largest_error(text):
    rows = [{k: float(v) for k, v in row.items()} for row in csv.DictReader(io.StringIO(text))]
    modes = [(complex(r["re_w"], r["im_w"]), complex(r["re_t"], r["im_t"])) for r in rows]
    errors = [
        abs(sum(w * cmath.exp(-t * x) for w, t in modes).real - math.exp(-x * x / 4))
        for x in ((i / 200) ** 2 for i in range(1000))
    ]
    return math.nan if any(map(math.isnan, errors)) else max(errors)


def noted_errors(result):
    return [float(error) for error in re.findall(r"E_n = (\S+)", result.stderr)]


class SoeTest(ProgramTest):
    def test_each_method_prints_half_of_its_terms_and_notes_their_error(self):
        references = {
            "parabola": 2.4e-4,
            "hyperbola": 9.7e-5,
            "talbot": 3.4e-5,
            "stabilized": None,
            "cf": 1.3e-6,
            "minimax": 2.3e-8,
        }
        for method, reference in references.items():
            with self.subTest(method):
                result = self.run_program("soe", "--method", method, "--terms", 8)
                header, *rows = result.stdout.splitlines()
                self.assertEqual((header, len(rows)), ("re_w,im_w,re_t,im_t", 4))
                (noted,) = noted_errors(result)
                self.assertAlmostEqual(largest_error(result.stdout) / noted, 1, delta=0.01)
                if reference:
                    self.assertEqual(float(f"{noted:.1e}"), reference)

    def test_reduce_writes_the_shorter_sum(self):
        flags = "--method=hyperbola --terms 12 --reduce --output sum.csv"
        result = self.run_program("soe", *flags.split())
        text = (self.folder / "sum.csv").read_text()
        before, after = noted_errors(result)
        self.assertEqual(result.stdout, "")
        self.assertLess(len(text.splitlines()) - 1, 6)
        self.assertLess(after, 2 * before)
        self.assertAlmostEqual(largest_error(text) / after, 1, delta=0.01)

    def test_wrong_usage(self):
        cases = {
            "--method cf": "--method and --terms",
            "--terms 4": "--method and --terms",
            "--method pade --terms 4": "parabola, hyperbola, talbot, stabilized, cf or minimax",
            "--method cf --terms 20": "from 2 to 18",
            "--method talbot --terms -1": "from 2 to 64",
            "--method stabilized --terms 129": "from 2 to 128",
            "--method minimax --terms 7": "even",
            "--method cf --terms 4.5": "whole number",
            "--method cf --terms 1e30": "whole number",
            "--method cf --terms four": '"four"',
            "--method cf --terms 4 --reduce=yes": "takes no value",
            "--method cf --terms 4 --delta 1": "unknown option",
            "--method cf --terms 4 data.csv": "data.csv",
        }
        self.assert_wrong_usage(cases, "soe")
