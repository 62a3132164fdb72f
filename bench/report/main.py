"""Remakes the pages of results/. Run it through ./dev results."""

import argparse
from importlib import import_module
from pathlib import Path

from page import Page

# Each page's module is loaded only when it is wanted, since some import heavy peers.
PAGES = {
    "sorted": "sorted_method",
    "paper": "paper",
    "threads": "threads",
    "auto": "auto",
    "scaling": "scaling",
    "peers": "peers",
    "sums": "sums",
    "precision": "precision",
    "statistics": "statistics_costs",
    "widths": "widths",
    "files": "files",
    "mpi": "mpi_ranks",
    "python": "python_calls",
    "r": "r_package",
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
        import_module(PAGES[name]).write(Page(name, arguments.build, arguments.directory))


if __name__ == "__main__":
    main()
