"""The state in pickles, which every later release must open.

It is a versioned dict of built-in types. Arrays are bytes, because NumPy's own pickles name modules
that differ between its releases.
"""

from collections.abc import Collection
from typing import Any

import numpy as np

from ._arguments import Array

VERSION = 1


def store(owner: object, own_attributes: Collection[str], **fields: object) -> dict[str, Any]:
    """Attributes that a subclass or a user added are kept as they are."""
    added = {name: value for name, value in vars(owner).items() if name not in own_attributes}
    return {"version": VERSION, "attributes": added, **fields}


def restore(owner: object, state: dict[str, Any]) -> None:
    if state["version"] > VERSION:
        raise ValueError(f"this {type(owner).__name__} was pickled by a later release of fgt1d")
    vars(owner).update(state["attributes"])


def to_bytes(array: Array) -> bytes:
    return np.asarray(array, "<f8").tobytes()


def from_bytes(stored: bytes) -> Array:
    return np.frombuffer(stored, "<f8").astype(np.float64)
