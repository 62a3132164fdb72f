"""The ctypes declarations against the C headers."""

import ctypes
import inspect
import re
import subprocess

import fgt1d
import pytest
from fgt1d import _library as c
from fgt1d import _options
from support import ROOT

STRUCTS = {
    c.Mode: "fgt1d_mode",
    c.Options: "fgt1d_options",
    c.PlanInfo: "fgt1d_plan_info",
    c.StatsOptions: "fgt1d_stats_options",
    c.BandwidthInfo: "fgt1d_bandwidth_info",
    c.DensityInfo: "fgt1d_density_info",
    c.Error: "fgt1d_error",
}
HEADERS = "".join(
    (ROOT / "include/fgt1d" / name).read_text() for name in ("fgt1d.h", "stats.h", "density.h")
)
CODE = re.sub(r"/\*.*?\*/", "", HEADERS, flags=re.DOTALL)
TYPES = {
    "void": None,
    "double": ctypes.c_double,
    "int64_t": ctypes.c_int64,
    "uint64_t": ctypes.c_uint64,
    "size_t": ctypes.c_size_t,
    "char*": ctypes.c_char_p,
    "double*": ctypes.c_void_p,
    "bytes*": ctypes.c_void_p,
    "int64_t*": ctypes.POINTER(ctypes.c_int64),
    "fgt1d_density*": ctypes.c_void_p,
    "fgt1d_density**": ctypes.POINTER(ctypes.c_void_p),
    "fgt1d_workspace*": ctypes.c_void_p,
    "fgt1d_plan*": ctypes.c_void_p,
    "fgt1d_plan**": ctypes.POINTER(ctypes.c_void_p),
    **dict.fromkeys(["int", *re.findall(r"typedef enum (\w+)", CODE)], ctypes.c_int),
    **{f"{name}*": ctypes.POINTER(struct) for struct, name in STRUCTS.items()},
}


def declared(text):
    """The names and types in a declaration such as "const double *a, *b"."""
    base, names = text.replace("const ", "").replace("unsigned char", "bytes").split(maxsplit=1)
    return [(name.strip(" *"), TYPES[base + "*" * name.count("*")]) for name in names.split(",")]


@pytest.mark.parametrize("struct", STRUCTS)
def test_fields(struct):
    body = re.search(rf"typedef struct {STRUCTS[struct]} {{(.*?);\s*}}", CODE, re.DOTALL)[1]
    assert list(struct._fields_) == [field for line in body.split(";") for field in declared(line)]


@pytest.mark.parametrize("name", c.PROTOTYPES)
def test_prototypes(name):
    head, arguments = re.search(rf"FGT1D_API ([\w *]+\b{name})\((.*?)\)", CODE, re.DOTALL).groups()
    parts = [head, *(part for part in arguments.split(",") if part != "void")]
    assert list(c.PROTOTYPES[name]) == [declared(part)[0][1] for part in parts]


def test_constants():
    values = {name: int(value) for name, value in re.findall(r"FGT1D_(\w+)(?: =)? (\d+)", CODE)}
    for kind in ("METHOD", "SCHEDULE", "PINNING", "RULE"):
        names = enumerate(getattr(c, f"{kind}S"))
        ours = {f"{kind}_{name.upper().replace('-', '_')}": value for value, name in names}
        assert ours == {name: value for name, value in values.items() if name.startswith(kind)}
    ours = {name: value for name, value in vars(c).items() if name.isupper() and type(value) is int}
    assert len(ours) == 19 and ours.items() <= values.items()
    parts = (values[f"VERSION_{part}"] for part in ("MAJOR", "MINOR", "PATCH"))
    assert fgt1d.__version__ == ".".join(map(str, parts))


def defaults(function, builder):
    parameters = inspect.signature(function).parameters
    shared = parameters.keys() & inspect.signature(builder).parameters.keys()
    return builder(**{name: parameters[name].default for name in shared})


def test_the_compiler_agrees_on_layouts_and_defaults(tmp_path):
    lines = ["#include <fgt1d/density.h>", "#include <stdio.h>", "int main(void) {"]
    for struct, name in STRUCTS.items():
        facts = [f"sizeof({name}) == {ctypes.sizeof(struct)}"]
        facts += [
            f"offsetof({name}, {f}) == {getattr(struct, f).offset}" for f, _ in struct._fields_
        ]
        lines += [f'_Static_assert({fact}, "{fact}");' for fact in facts]
    ours = [defaults(f, _options.transform_options) for f in (fgt1d.transform, fgt1d.Plan)]
    statistics = (fgt1d.kde, fgt1d.Density, fgt1d.bandwidth, fgt1d.smooth, fgt1d.smooth_bandwidth)
    ours += [defaults(f, _options.stats_options) for f in statistics]
    for options in ours:
        name = STRUCTS[type(options)]
        lines.append(
            f"{{ static {name} o = {name.upper()}_INIT; fwrite(&o, sizeof o, 1, stdout); }}"
        )
    program = tmp_path / "layouts"
    source = "\n".join([*lines, "}"]).encode()
    command = ["cc", "-I", ROOT / "include", "-x", "c", "-", "-o", program]
    subprocess.run(command, input=source, check=True)
    assert subprocess.check_output([program]) == b"".join(map(bytes, ours))
