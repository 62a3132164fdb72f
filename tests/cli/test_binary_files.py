"""gzip is read as a stream. Other binary formats are named, with a way to convert them."""

import bz2
import gzip
import io
import lzma
import pickle
import random
import re
import shutil
import struct
import subprocess
import tarfile
import zipfile

from support import ProgramTest, as_f64, npy_header, parse_csv

TEXT, X = b"x\n1.5\n-2\n", [1.5, -2]
PACKED = gzip.compress(TEXT, mtime=0)


def archives():
    as_tar, as_zip = io.BytesIO(), io.BytesIO()
    with tarfile.open(fileobj=as_tar, mode="w") as archive:
        archive.addfile(tarfile.TarInfo("a.csv"))
    with zipfile.ZipFile(as_zip, "w") as archive:
        archive.writestr("a.csv", TEXT)
    return as_tar.getvalue(), as_zip.getvalue()


class GzipTest(ProgramTest):
    def test_every_format_inside(self):
        cases = {
            "a.csv.gz": TEXT,
            "unmarked": TEXT,
            "wide.gz": TEXT.decode().encode("utf-16"),
            "a.npy.gz": npy_header((2,)) + as_f64(X),
            "a.f64.gz": as_f64(X),
        }
        for name, content in cases.items():
            with self.subTest(name):
                self.assert_sums(self.transform(gzip.compress(content), name=name).stdout, X)
        for content, flags in ((TEXT, []), (as_f64(X), ["--format", "f64"])):
            result = self.run_program(
                "transform", "-", "--delta", 1, *flags, stdin=gzip.compress(content)
            )
            self.assert_sums(result.stdout, X)

    def test_members_end_to_end(self):
        for cut in range(len(TEXT) + 1):
            content = gzip.compress(TEXT[:cut]) + gzip.compress(TEXT[cut:]) + b"\0" * cut
            self.assert_sums(self.transform(content).stdout, X)

    def test_a_cut_or_damaged_file_is_an_error(self):
        for size in range(2, len(PACKED)):
            self.assert_refused(PACKED[:size], [], "cut short")
        self.assert_refused(PACKED + PACKED[:-1], [], "cut short")
        self.assert_refused(PACKED[:-8] + b"\0\0\0\0" + PACKED[-4:], [], "damaged gzip")
        self.assert_refused(PACKED + b"3\n4\n", [], "damaged gzip")
        self.assert_refused(gzip.compress(b""), [], "is empty")

    def test_a_file_longer_than_every_buffer(self):
        rng = random.Random(1)
        weights = [rng.randrange(10**9) for _ in range(50000)]
        content = gzip.compress("".join(f"{w}\n" for w in weights).encode(), 1) * 20
        flags = ["--weights", 1, "--x", 1, "--delta", 1e40, "--grid", 1, "--range", "0:1"]
        result = self.run_program("transform", self.write(content), *flags)
        self.assertAlmostEqual(parse_csv(result.stdout)[2][0] / sum(weights), 20, delta=1e-8)
        self.assert_refused(content[:-100], [], "cut short")

    def test_limits_hold_after_decompression(self):
        for unit, phrase in ((b"1", "limit of 1048576 bytes"), (b"1.5,", "limit of")):
            # Gigabytes, were they all unpacked.
            self.assert_refused(gzip.compress(unit * (1 << 20)) * 4000, [], phrase)
        self.assert_refused(gzip.compress(b"1.5," * 20000), [], "limit of 16384 columns")

    def test_raw_values_that_start_as_gzip_does(self):
        content = b"\x1f\x8b\x08\x00\x00\x00\xf0\x3f" + as_f64([0.1, 0.7])
        result = self.transform(content, name="a.f64")
        self.assert_sums(result.stdout, struct.unpack("<3d", content))


class ForeignFormatTest(ProgramTest):
    def test_each_is_named(self):
        as_tar, as_zip = archives()
        cases = [
            ("a", bz2.compress(TEXT), "bzip2"),
            ("a", lzma.compress(TEXT), "xz"),
            ("a", as_zip, "zip archive"),
            ("a", gzip.compress(as_tar), "tar archive"),
            ("a", b"ARROW1\0\0\xff\xff\xff\xff", "Feather"),
            ("a", b"MATLAB 5.0 MAT-file".ljust(124) + b"\0\1IM", "MATLAB"),
            ("a.mat", struct.pack("<5i", 0, 1, 1, 0, 2) + b"x\0" + as_f64([1]), "MATLAB"),
            ("a.rds", gzip.compress(b"X\n\0\0\0\3\0\4\2\2"), "readRDS"),
            ("a", struct.pack("<4q", 1, 2, 3, 4), "save the data as CSV"),
            ("a", struct.pack("<16f", *range(1, 17)), "save the data as CSV"),
            *(("a", pickle.dumps(X, protocol), "pickle") for protocol in (2, 3, 4, 5)),
        ]
        for name, content, phrase in cases:
            with self.subTest(phrase):
                message = self.transform(content, name=name, status=1).stderr
                self.assertIn(phrase, message)
                self.assertNotIn("f64", message)

    def test_the_pipe_that_is_offered_works(self):
        for content in (gzip.compress(PACKED), bz2.compress(TEXT), lzma.compress(TEXT)):
            tool = re.search(r"through (\w+)", self.transform(content, status=1).stderr)[1]
            if not shutil.which(tool):
                continue
            piped = subprocess.run([tool], input=content, capture_output=True, check=True).stdout
            self.assert_sums(
                self.run_program("transform", "-", "--delta", 1, stdin=piped).stdout, X
            )

    def test_integers_read_as_float64_get_a_warning(self):
        self.assertIn("warning", self.transform(struct.pack("<2q", 1, 2), name="a.bin").stderr)
        self.assertNotIn("warning", self.transform(as_f64(X), name="a.bin").stderr)
