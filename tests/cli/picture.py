"""Reads a plot back through its own axes."""

import re
from fractions import Fraction
from xml.etree import ElementTree

from support import ProgramTest, parse_csv


class Picture:
    def __init__(self, path):
        self.size, self.root = path.stat().st_size, ElementTree.parse(path).getroot()

    def part(self, name):
        return self.root.find(f".//*[@id='{name}']")

    def labels(self, axis):
        return [text.text for text in self.part(f"{axis}-ticks").findall("{*}text")]

    def ticks(self, axis):
        """The exact value and the pixel of each."""
        offset = re.search(r" ([−+]) (\S+)$", self.part(f"{axis}-name").text)
        offset = Fraction(offset[2]) * (1 if offset[1] == "−" else -1) if offset else 0
        lines = self.part(f"{axis}-ticks").findall("{*}line")
        pairs = zip(self.labels(axis), lines, strict=True)
        return [(offset + Fraction(text), float(line.get(f"{axis}1"))) for text, line in pairs]

    def pixel(self, axis, value):
        (low, start), *_, (high, end) = self.ticks(axis)
        return start + float((Fraction(value) - low) / (high - low)) * (end - start)

    def lines(self):
        lines = [line.get("points") for line in self.part("curve").findall("{*}polyline")]
        return [[tuple(map(float, pair.split(","))) for pair in line.split()] for line in lines]

    def dots(self, name):
        circles = self.part(name).findall("{*}circle")
        return [(float(dot.get("cx")), float(dot.get("cy"))) for dot in circles]

    def curves(self):
        """The lines, in the data's units."""
        x, y = self.scale("x"), self.scale("y")
        return [[(x(across), y(up)) for across, up in line] for line in self.lines()]

    def scale(self, axis):
        (low, start), *_, (high, end) = self.ticks(axis)
        return lambda pixel: float(low) + (pixel - start) / (end - start) * float(high - low)

    def remarks(self):
        return [text.text for text in self.root.findall(".//*[@class='remark']")]


class PictureTest(ProgramTest):
    def plot(self, command, x, flags="", **columns):
        result = self.statistic(command, x, f"{flags} --plot plot.svg", **columns)
        return Picture(self.folder / "plot.svg"), *parse_csv(result.stdout)[1:]

    def assert_drawn(self, picture, points, x, y):
        for axis, pixels, values in zip("xy", zip(*points, strict=True), (x, y), strict=True):
            self.assert_close(pixels, [picture.pixel(axis, value) for value in values], 1)
            self.assertTrue(all(40 < pixel < {"x": 780, "y": 400}[axis] for pixel in pixels))
