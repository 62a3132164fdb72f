"""Searches random shapes and orders for inputs that are slow. Run it through ./dev search."""

import argparse
import random
import sys
from pathlib import Path

from runner import case, measure

ORDERS = ("drawn", "drawn", "drawn", "ascending", "descending", "nearly", "runs")
ALLOWED = {"the other build": 1 / 0.95, "the best forced method": 1.15}


def random_case(mixture: int, n: float | None) -> str:
    chance = random.Random(mixture)
    size = round(10 ** chance.uniform(5, 6.5), -4)
    n = n or size
    m = chance.choice((0, 0, 0, n, round(n / 100)))
    return case("oneshot", mixture=mixture, order=chance.choice(ORDERS), n=n, m=m)


def slowdowns(build: Path, library: Path, name: str) -> list[float]:
    """Our time over each of ALLOWED. What looks slow is timed again, since it may be noise."""
    names = [name, f"{name},library={library}", f"{name},method=sorted", f"{name},method=binned"]
    least = dict.fromkeys(names, float("inf"))
    for repetitions in (2, 6, 12):
        for each, measured in measure(build, names, repetitions).items():
            least[each] = min(least[each], measured.fastest)
        ours, other, *forced = least.values()
        found = [ours / other, ours / min(forced)]
        if not is_slow(found):
            break
    return found


def is_slow(found: list[float]) -> bool:
    return any(ratio > most for ratio, most in zip(found, ALLOWED.values(), strict=True))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("library", type=Path, help="the other libfgt1d.so")
    parser.add_argument("first", type=int, nargs="?", default=1, help="the first shape's number")
    parser.add_argument("last", type=int, nargs="?", default=100)
    parser.add_argument("n", type=float, nargs="?", help="default: from 1e5 to 3e6")
    arguments = parser.parse_args()
    print(f"The default method's time over that of {' and of '.join(ALLOWED)}:")
    slow = 0
    for mixture in range(arguments.first, arguments.last + 1):
        name = random_case(mixture, arguments.n)
        found = slowdowns(arguments.build, arguments.library.resolve(), name)
        slow += is_slow(found)
        print(f"{name:62} {found[0]:5.2f} {found[1]:5.2f}{'  slow' * is_slow(found)}", flush=True)
    print(f"{slow} of {arguments.last + 1 - arguments.first} are slow.")
    sys.exit(slow > 0)


if __name__ == "__main__":
    main()
