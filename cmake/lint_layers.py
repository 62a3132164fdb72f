"""Fails on an include that points up the layers of src/. The argument is the checkout."""

import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

# Lowest first. A folder includes itself and those before it; docs/architecture.md describes them.
CORE = (
    *("base", "simd", "runtime", "approx", "sort", "sweep", "bin", "slab", "widths"),
    *("periodic", "transform", "ranks", "stats"),
)
# These lie over the core, and do not include each other.
FRONT_ENDS = ("cli", "mpi", "fortran", "python", "r")
# This shares only the types of <fgt1d/fgt1d.h>, and the front ends see only its public header.
ALONE = "soe"
# The levels within a folder that has subfolders. "." is the folder's own files.
PARTS = {
    "stats": {".": 0, "density": 1, "bandwidth": 2, "regression": 3},
    "cli": {"input": 0, ".": 1, "plot": 1, "demo": 2},
    "r": {"src": 0},
    "soe": {".": 0, "tables": 1},
}
# Any other public header belongs to the folder of its name.
HEADER_LAYERS = {"fgt1d": "base", "density": "stats"}
MAIN_HEADER = Path("include/fgt1d/fgt1d.h")
INCLUDE = re.compile(r'^[ \t]*#[ \t]*include[ \t]*["<]([^">]+)[">]', re.MULTILINE)


def place_of(path: Path) -> tuple[str, str]:
    """A file's layer, and its part of that layer."""
    if path.parts[0] == "include":
        return HEADER_LAYERS.get(path.stem, path.stem), "."
    return path.parts[1], path.parts[2] if len(path.parts) > 3 else "."


def is_known(path: Path) -> bool:
    layer, part = place_of(path)
    return layer in (*CORE, *FRONT_ENDS, ALONE) and part in PARTS.get(layer, (".",))


def may_include(source: Path, header: Path) -> bool:
    (layer, part), (other, other_part) = place_of(source), place_of(header)
    public = header.parts[0] == "include"
    if layer == other:
        return public or part == other_part or PARTS[layer][other_part] <= PARTS[layer][part]
    if layer in FRONT_ENDS:
        return other in CORE or (other == ALONE and public)
    if layer == ALONE:
        return header == MAIN_HEADER
    return other in CORE[: CORE.index(layer)]


def find_header(name: str, source: Path, files: set[Path]) -> Path | None:
    """Looks wherever the build may look. None means a header of the system."""
    paths = (os.path.normpath(folder / name) for folder in (*source.parents, Path("include")))
    return next((Path(path) for path in paths if Path(path) in files), None)


def complaints(root: Path) -> Iterator[str]:
    found = (path for top in ("src", "include") for path in (root / top).rglob("*.[ch]"))
    files = {path.relative_to(root) for path in found}
    folders = {path.name for path in (root / "src").iterdir() if path.is_dir()}
    for name in sorted(folders - {*CORE, *FRONT_ENDS, ALONE}):
        yield f"src/{name}: this folder has no place in {Path(__file__).name}"
    for source in sorted(files):
        if not is_known(source):
            yield f"{source}: this file has no place in {Path(__file__).name}"
            continue
        text = (root / source).read_text(encoding="utf-8")
        for match in INCLUDE.finditer(text):
            header = find_header(match[1], source, files - {source})
            if header and is_known(header) and not may_include(source, header):
                line = text.count("\n", 0, match.start()) + 1
                yield f"{source}:{line}: includes {header}, which is not beneath it"


if __name__ == "__main__":
    sys.exit("\n".join(complaints(Path(sys.argv[1]))) or None)
