"""Array types, and read-only copies for frozen values."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from spcp.model.errors import InputError
from spcp.text import msg

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]


def frozen(values: ArrayLike, dtype: DTypeLike) -> NDArray[Any]:
    """A read-only array. One that is already so is shared, which keeps edits and undo cheap."""
    if (
        isinstance(values, np.ndarray)
        and values.dtype == dtype
        and values.flags.owndata
        and values.flags.c_contiguous
        and not values.flags.writeable
    ):
        return values
    array = np.array(values, dtype=dtype, order="C")
    array.flags.writeable = False
    return array


def frozen_numbers(values: ArrayLike, what: str) -> Floats:
    try:
        return frozen(values, np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"{what} must be numbers, in rows of equal length ({error}).") from None


def frozen_mask(values: ArrayLike, length: int, stratum: str) -> Mask:
    """Only true/false or 1/0 pass, so that a list of indices is not mistaken for a mask."""
    array = np.asarray(values)
    if array.shape != (length,) or not (array.dtype == bool or np.isin(array, (0, 1)).all()):
        raise InputError(
            msg(
                "Stratum '{name}' needs one true or false value for each of the {sites} sites.",
                name=stratum,
                sites=length,
            )
        )
    return frozen(array, np.bool_)
