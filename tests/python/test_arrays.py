"""What is used in place, what is converted, and what is refused."""

import tracemalloc
from decimal import Decimal
from fractions import Fraction

import fgt1d
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from support import refused

NUMBERS = np.array([3.0, 1, 4, 1, 5, 9])

# Each puts an array in the place of the argument that it is named for.
CALLS = [
    ("sources", lambda a: fgt1d.transform(a, NUMBERS, 1)),
    ("strengths", lambda a: fgt1d.transform(NUMBERS, a, 1)),
    ("targets", lambda a: fgt1d.transform(NUMBERS, NUMBERS, 1, a)),
    ("sources", lambda a: fgt1d.Plan(a, 1).apply(NUMBERS)),
    ("strengths", lambda a: fgt1d.Plan(NUMBERS, 1).apply(a)),
    ("x", lambda a: fgt1d.Plan(NUMBERS, 1).rmatvec(a)),
    ("x", lambda a: fgt1d.bandwidth(a)),
    ("x", lambda a: fgt1d.kde(a, bandwidth=1)),
    ("targets", lambda a: fgt1d.kde(NUMBERS, a)),
    ("weights", lambda a: fgt1d.kde(NUMBERS, weights=a)),
    ("x", lambda a: fgt1d.smooth(a, NUMBERS, bandwidth=1)),
    ("y", lambda a: fgt1d.smooth(NUMBERS, a, bandwidth=1)),
    ("dataset", lambda a: fgt1d.gaussian_kde(a)(NUMBERS)),
    ("weights", lambda a: fgt1d.gaussian_kde(NUMBERS, weights=a)(NUMBERS)),
    ("points", lambda a: fgt1d.gaussian_kde(NUMBERS)(a)),
]

FORMS = {
    "list": NUMBERS.tolist(),
    "tuple": tuple(map(int, NUMBERS)),
    **{dtype: NUMBERS.astype(dtype) for dtype in ("i8", "u1", "f2", "f4", "g", ">f8", "O")},
    "strided": NUMBERS.repeat(2)[::2],
    "reversed": NUMBERS[::-1].copy()[::-1],
    "read-only": np.frombuffer(NUMBERS.tobytes()),
    "unaligned": np.frombuffer(b"\0" + NUMBERS.tobytes(), offset=1),
    "exact types": [Decimal(3), Fraction(1), 4, True, 5.0, np.int8(9)],
    "nothing masked": np.ma.array(NUMBERS, mask=[False] * 6),
    "column": pd.DataFrame({"a": NUMBERS, "b": -NUMBERS}, index=range(9, 3, -1))["a"],
    **{dtype: pd.Series(NUMBERS, dtype=dtype) for dtype in ("Int64", "Float64", "category")},
}

GAPS = {
    "NaN": [3, 1, np.nan, 1, 5, 9],
    "infinity": [3, 1, -np.inf, 1, 5, 9],
    "None": [3, 1, None, 1, 5, 9],
    "text": [3, 1, "4", 1, 5, 9],
    "huge": [3, 1, 10**400, 1, 5, 9],
    "masked": np.ma.masked_equal(NUMBERS, 4),
    "masked integers": np.ma.masked_equal(NUMBERS.astype(int), 4),
    "NA": [3, 1, pd.NA, 1, 5, 9],
    **{t: pd.Series([3, 1, pd.NA, 1, 5, 9], dtype=t) for t in ("Int64", "Float64", "category")},
    "boolean": pd.Series([True, False, pd.NA, True, True, True], dtype="boolean"),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_bits(form):
    for _, call in CALLS:
        assert_array_equal(call(FORMS[form]), call(NUMBERS))
    assert [float(number) for number in FORMS[form]] == [3, 1, 4, 1, 5, 9]


@pytest.mark.parametrize("gap", GAPS)
def test_a_missing_value_is_named(gap):
    for name, call in CALLS:
        with refused(f"{name}[2] "):
            call(GAPS[gap])


@pytest.mark.parametrize(
    "given",
    [
        NUMBERS.astype(str),
        np.zeros(6, [("a", float)]),
        [[3, 1], [4]],
        set(NUMBERS),
        iter(NUMBERS),
    ],
    ids=lambda given: type(given).__name__,
)
def test_other_things_are_refused(given):
    for name, call in CALLS:
        with refused(name):
            call(given)


@pytest.mark.parametrize(
    "given",
    [
        NUMBERS.astype("i8").astype("datetime64[s]"),
        pd.Series(pd.to_timedelta(NUMBERS)),
        pd.Series(pd.date_range("2020", periods=6, tz="UTC")),
    ],
    ids=lambda given: str(given.dtype),
)
def test_times_are_refused_in_place_of_numbers(given):
    for name, call in CALLS:
        if name != "x":  # The statistics take times as their samples.
            with refused(name):
                call(given)


def test_a_mask_within_a_batch_is_seen():
    rows = [NUMBERS, GAPS["masked"]]
    for batch in (rows, np.ma.stack(rows)):
        with refused("strengths[1, 2] is masked"):
            fgt1d.transform(NUMBERS, batch, 1)


def bytes_beyond_the_result(call):
    tracemalloc.start()
    try:
        result = call()
        return tracemalloc.get_traced_memory()[1] - np.asarray(result).nbytes
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("wrap", [np.asarray, pd.Series, lambda a: np.frombuffer(a.tobytes())])
def test_contiguous_doubles_are_not_copied(rng, wrap):
    n = 50_000
    y, alpha, x = (wrap(row) for row in rng.random((3, n)))
    batch, plan = rng.random((2, n)), fgt1d.Plan(y, 1)
    for call in (
        lambda: fgt1d.transform(y, alpha, 1, x),
        lambda: fgt1d.transform(y, batch, 1),
        lambda: plan.apply(alpha),
        lambda: plan.apply(batch),
        lambda: plan @ alpha,
        lambda: fgt1d.kde(y, x, weights=alpha),
        lambda: fgt1d.smooth(y, alpha, x, 0.1, alpha),
        lambda: fgt1d.gaussian_kde(y)(x),
    ):
        assert bytes_beyond_the_result(call) < 4 * n
    single = np.asarray(y, np.float32)
    assert bytes_beyond_the_result(lambda: fgt1d.transform(single, alpha, 1)) >= 8 * n
