"""Fails on the usual ways in which a check lets a NaN pass. The arguments are source files."""

import ast
import re
import sys
from collections.abc import Iterator
from pathlib import Path

NEGATE = "a NaN passes this test; fail unless the value is within its bound"
USE_WORSE = "this drops a NaN; keep it, as tests/support/worst.h does"
# A maximum whose result is one of its own arguments.
RUNNING_MAXIMUM = (
    r"(?<![\w.>])(?P<x>[\w.>*\[\]-]+) =\s+(\([\w ]+\))?(fmax[fl]?|std::max)\("
    r"(\s*(?P=x),|[^;]*,\s+(?P=x)\))"
)
C_RULES = (
    (RUNNING_MAXIMUM, USE_WORSE),
    # The larger of two, where one is the size of a difference.
    (r"\bfmax[fl]?\([^;]*\bfabs[fl]?\([^;()]* - ", USE_WORSE),
    # An ordering with no negation, that guards a failure.
    (r"\bif \((?:(?!!\(|isnan|isfinite)[^;{])*? [<>]=? [^;{]*\)\s*\{?\s*fail(_msg)?\(", NEGATE),
)
FORTRAN_RULES = (
    (r"(?i)\bmax(val)?\([^\n]*\babs\([^\n]* - ", "this drops a NaN; use all(abs(...) <= bound)"),
    (r"(?i)\bif \((?![^\n]*\.not\.)[^\n]*\babs\([^\n]* >=? [^\n]*\berror stop", NEGATE),
)
Finding = tuple[int, str]


def search(text: str, rules: tuple[tuple[str, str], ...]) -> Iterator[Finding]:
    for pattern, advice in rules:
        for match in re.finditer(pattern, text):
            yield text.count("\n", 0, match.start()) + 1, advice


def measures_a_difference(node: ast.AST) -> bool:
    """Whether abs(a - b) occurs in it."""
    return any(
        isinstance(call, ast.Call)
        and ast.unparse(call.func).endswith("abs")
        and any(isinstance(part, ast.Sub) for part in ast.walk(call))
        for call in ast.walk(node)
    )


def fails(statement: ast.stmt) -> bool:
    return isinstance(statement, ast.Raise) or "fail(" in ast.unparse(statement)


def search_python(text: str) -> Iterator[Finding]:
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Call):
            name = ast.unparse(node.func)
            if name in ("max", "np.fmax", "np.nanmax") and measures_a_difference(node):
                yield node.lineno, f"{name} drops a NaN; use all(), or NumPy's max"
        elif isinstance(node, ast.If) and isinstance(node.test, ast.Compare):
            ordering = isinstance(node.test.ops[0], ast.Gt | ast.GtE | ast.Lt | ast.LtE)
            if ordering and measures_a_difference(node.test) and fails(node.body[0]):
                yield node.lineno, NEGATE


def findings(suffix: str, text: str) -> dict[int, str]:
    """The advice for each faulty line."""
    if suffix == ".py":
        return dict(search_python(text))
    return dict(search(text, FORTRAN_RULES if suffix == ".f90" else C_RULES))


def complaints(paths: list[Path]) -> Iterator[str]:
    for path in paths:
        for line, advice in sorted(findings(path.suffix, path.read_text("utf-8")).items()):
            yield f"{path}:{line}: {advice}"


if __name__ == "__main__":
    sys.exit("\n".join(complaints([Path(name) for name in sys.argv[1:]])) or None)
