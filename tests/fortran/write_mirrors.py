"""Writes a C and a Fortran program that print every constant and struct field of the C headers.

The names come from the headers, so one that the module lacks fails to compile.
usage: write_mirrors.py DIRECTORY HEADER...
"""

import re
import sys
from pathlib import Path

# The module has its own error type, a string for the version, and no system_describe.
NOT_MIRRORED = re.compile(r"fgt1d_error|fgt1d_system_info|FGT1D_VERSION_.*")

C_PROGRAM = """#include "mirror.h"
int main(void) {{
{body}
}}
"""
FORTRAN_PROGRAM = """program mirror
use, intrinsic :: iso_c_binding
use fgt1d
use mirror_lines
implicit none
{body}
end program
"""


def constants(text: str) -> list[str]:
    enumerators = re.findall(r"(FGT1D_\w+) = ", text)
    numbers = re.findall(r"#define (FGT1D_\w+) [0-9(]", text)
    return [name for name in enumerators + numbers if not NOT_MIRRORED.fullmatch(name)]


def structs(text: str) -> dict[str, list[str]]:
    found = re.findall(r"typedef struct (\w+) \{(.*?)\}", text, re.DOTALL)
    return {
        name: re.findall(r"(\w+)[,;]", body)
        for name, body in found
        if not NOT_MIRRORED.fullmatch(name)
    }


def main(directory: Path, headers: list[str]) -> None:
    text = "".join(Path(header).read_text() for header in headers)
    text = re.sub(r"/\*.*?\*/", "", text, flags=re.DOTALL)
    c, fortran = [], []
    for name in constants(text):
        c.append(f'show_number("{name}", {name});')
        fortran.append(f'call show_number("{name}", int({name}, c_int64_t))')
    for name, fields in structs(text).items():
        initializer = f"{name.upper()}_INIT"
        values = ""
        if initializer not in text:
            values = ", ".join(str(i) for i in range(len(fields)))
            initializer = f"{{{values}}}"
        c += ["{", f"{name} s = {initializer};", f'show_number("{name}", sizeof s);']
        c += [f"SHOW_FIELD(s, {field});" for field in fields] + ["}"]
        fortran += ["block", f"type({name}), target :: s", f"s = {name}({values})"]
        fortran.append(f'call show_number("{name}", c_sizeof(s))')
        fortran += [f'call show_field("{field}", c_loc(s), s%{field})' for field in fields]
        fortran.append("end block")
    (directory / "mirror.c").write_text(C_PROGRAM.format(body="\n".join(c)))
    (directory / "mirror.f90").write_text(FORTRAN_PROGRAM.format(body="\n".join(fortran)))


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
