"""Times this build against another of the library, in one run. Run it through ./dev compare."""

import argparse
from pathlib import Path

from runner import floor_of, measure, one_shot
from workloads import DISTINCT, ORDERED, SHAPED, SMALL, UNIFORM


def floor_like(name: str) -> str:
    kept = (word for word in name.split(",") if word.startswith(("n=", "m=", "threads=")))
    return ",".join(["floor", *kept])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("library", type=Path, help="the other libfgt1d.so")
    parser.add_argument("cases", nargs="*", help="default: the inputs of results/auto.md")
    arguments = parser.parse_args()
    workloads = [*UNIFORM, *SHAPED, *ORDERED, *DISTINCT, *SMALL]
    rows = [(w.label(), one_shot(w), floor_of(w)) for w in workloads]
    if arguments.cases:
        rows = [(name, name, floor_like(name)) for name in arguments.cases]

    def other(name: str) -> str:
        return f"{name},library={arguments.library.resolve()}"

    cases = (each for _, name, floor in rows for each in (name, other(name), floor))
    measured = measure(arguments.build, cases, repetitions=9)
    width = max(len(row[0]) for row in rows)
    print(f"{'':{width}}  this, ns  other, ns  times faster  floors")
    for label, name, floor in rows:
        ours, theirs = measured[name].fastest, measured[other(name)].fastest
        floors = ours / measured[floor].fastest
        print(f"{label:{width}}  {ours:8.2f}  {theirs:9.2f}  {theirs / ours:12.2f}  {floors:6.1f}")


if __name__ == "__main__":
    main()
