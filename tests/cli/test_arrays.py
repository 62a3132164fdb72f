""".npy and raw float64."""

import math
import struct
import sys

from support import ProgramTest

STRUCT_CODES = {"f2": "e", "f4": "f", "f8": "d", "i1": "b", "i2": "h", "i4": "i", "i8": "q"}
STRUCT_CODES.update({"u1": "B", "u2": "H", "u4": "I", "u8": "Q", "b1": "?"})


def npy(values, shape, descr="<f8", fortran=False, version=1):
    header = f"{{'descr': {descr!r}, 'fortran_order': {fortran}, 'shape': {shape}, }}  \n".encode()
    start = b"\x93NUMPY" + struct.pack("<BBH" if version == 1 else "<BBI", version, 0, len(header))
    if not values:
        return start + header
    layout = f"{descr[0].replace('|', '<')}{len(values)}{STRUCT_CODES[descr[1:]]}"
    return start + header + struct.pack(layout, *values)


class ArrayTest(ProgramTest):
    def test_every_type_in_either_byte_order(self):
        for name in STRUCT_CODES:
            top = 2 ** (8 * int(name[1]) - 1)
            by_kind = {"f": [-1.5, 2**-20, 300], "i": [-top, -1, 99], "u": [top, 0, 7], "b": [1, 0]}
            values = by_kind[name[0]]
            for order in "|" if name[1] == "1" else "<>":
                with self.subTest(order + name):
                    content = npy(values, (len(values),), order + name)
                    self.assert_sums(self.transform(content, name="a.npy").stdout, values)

    def test_other_spellings_of_a_type(self):
        native = "<" if sys.byteorder == "little" else ">"
        spellings = {
            "f8": ["=f8", "f8", "|f8", "d", native + "d", "float64", "double", "float"],
            "f4": ["=f", "float32", "single"],
            "f2": ["e", "half"],
            "i8": ["q", "int64"],
            "i4": ["i", "int32"],
            "i2": ["=h", "short"],
            "i1": ["b", "int8"],
            "u2": ["H", "uint16"],
            "u1": ["B", "uint8"],
        }
        for name, others in spellings.items():
            values = [100, 3 if name[0] == "u" else -3]
            data = struct.pack(f"=2{STRUCT_CODES[name]}", *values)
            for descr in others:
                with self.subTest(descr):
                    result = self.transform(npy([], (2,), descr) + data, name="a.npy")
                    self.assert_sums(result.stdout, values)

    def test_a_marker_is_rounded_as_the_array_is(self):
        for descr in ("<f8", ">f4", "<f2"):
            content = npy([1, -9.99, 2], (3,), descr)
            result = self.transform(content, "--missing", "-9.99", "--skip-missing")
            self.assert_sums(result.stdout, [1, 2])

    def test_either_layout_and_every_version_from_a_pipe(self):
        layouts = {False: [1, 9, 0.5, 2, 9, -3], True: [1, 2, 9, 9, 0.5, -3]}
        for fortran, values in layouts.items():
            for version in (1, 2, 3):
                content = npy(values, (2, 3), fortran=fortran, version=version)
                flags = ["--x", 3, "--weights", 1, "--delta", 1]
                result = self.run_program("transform", "-", *flags, stdin=content)
                self.assert_sums(result.stdout, [0.5, -3], [1, 2])

    def test_raw_float64(self):
        content = struct.pack("<3d", 0.1, -2, 3)
        for name, flags in (("a.f64", []), ("a.bin", []), ("a.dat", ["--format", "f64"])):
            self.assert_sums(self.transform(content, *flags, name=name).stdout, [0.1, -2, 3])
        self.assert_refused(content, [], "--format f64", name="a.dat")
        self.assert_refused(content[:-1], [], "cut short", name="a.f64")

    def test_missing_values(self):
        content = npy([1, math.nan, math.inf, 2], (4,), "<f2")
        self.assert_refused(content, [], "row 2, column 1")
        result = self.transform(content, "--skip-missing")
        self.assert_sums(result.stdout, [1, 2])
        self.assertIn("skipped 2 rows", result.stderr)

    def test_refusals_name_the_cause(self):
        cases = [
            (npy([1, 2], (3,)), "cut short"),
            (npy([1, 2], (2**62, 2), fortran=True), "cut short"),
            (npy([1, 2], (1,)), "goes on after"),
            (npy([1], (1, 1, 1)), "3 dimensions"),
            (npy([], (0,)), "no rows"),
            (npy([], (1, 10**6)), "limit of 16384"),
            (npy([], (1,), "<c16"), '"<c16"'),
            (npy([], (1,), "f8 d"), '"f8 d"'),
            (npy([], (1,), "<"), '"<"'),
            (npy([], (1,), "|O"), '"|O"'),
            (npy([], (1,), [("x", "<f8")]), "structured"),
            (npy([1], (-1,)), "damaged"),
            (npy([1], (1,))[:20], "damaged"),
            (npy([1], (1,), version=4), "version 4"),
            (b"1\n2\n", "does not start as a .npy"),
        ]
        for content, phrase in cases:
            with self.subTest(phrase):
                self.assert_refused(content, ["--x", 1], "a.npy", phrase, name="a.npy")
