"""Equality by content for frozen values that hold arrays."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np


def same(first: Any, second: Any) -> bool:
    """Fields marked `compare=False` are caches, and do not count."""
    if first is second:
        return True
    if is_dataclass(first):
        return type(first) is type(second) and all(
            same(getattr(first, field.name), getattr(second, field.name))
            for field in fields(first)
            if field.compare
        )
    if isinstance(first, np.ndarray) or isinstance(second, np.ndarray):
        return np.shape(first) == np.shape(second) and np.array_equal(
            first, second, equal_nan=np.asarray(first).dtype.kind == "f"
        )
    if isinstance(first, Mapping) and isinstance(second, Mapping):
        return first.keys() == second.keys() and all(same(first[key], second[key]) for key in first)
    if isinstance(first, tuple) and isinstance(second, tuple) and first and not isinstance(first[0], str):
        return len(first) == len(second) and all(map(same, first, second))
    return bool(first == second)
