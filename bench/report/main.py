"""Remakes the pages of results/. Run it through ./dev results."""

import argparse
from pathlib import Path

import auto
import paper
import peers
import precision
import scaling
import sorted_goals
import sums
from page import Page

import threads

PAGES = {
    "sorted": sorted_goals.write,
    "paper": paper.write,
    "threads": threads.write,
    "auto": auto.write,
    "scaling": scaling.write,
    "peers": peers.write,
    "sums": sums.write,
    "precision": precision.write,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("directory", type=Path)
    parser.add_argument("pages", nargs="*", help=f"any of {', '.join(PAGES)} (default: all)")
    arguments = parser.parse_args()
    if unknown := set(arguments.pages) - set(PAGES):
        parser.error(f"no page {unknown.pop()}: choose from {', '.join(PAGES)}")
    for name in arguments.pages or PAGES:
        print(f"Measuring {name}", flush=True)
        PAGES[name](Page(name, arguments.build, arguments.directory))


if __name__ == "__main__":
    main()
