"""Array types, and read-only copies for frozen values."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from spcp.model.errors import InputError
from spcp.text import Joined, Names, Shown, msg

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


def frozen_numbers(values: ArrayLike, what: Shown) -> Floats:
    """`what` names the values in an error. A missing value becomes NaN."""
    try:
        return frozen(_plain(values), np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(
            msg("{what} must be numbers, in rows of equal length ({why}).", what=what, why=str(error))
        ) from None


def frozen_mask(values: ArrayLike, length: int, stratum: str) -> Mask:
    """Only true/false or 1/0 pass, so that a list of indices is not mistaken for a mask."""
    is_mask = type(values) is np.ndarray and values.dtype == bool
    try:
        array = np.asarray(values) if is_mask else np.asarray(_plain(values), np.float64)
    except (TypeError, ValueError, OverflowError):
        array = np.empty(0)
    if array.shape == (length,) and (is_mask or np.isin(array, (0, 1)).all()):
        return frozen(array, np.bool_)
    refusal = msg(
        "Stratum '{name}' needs one true or false value for each of the {sites} sites.",
        name=stratum,
        sites=length,
    )
    missing = np.flatnonzero(np.isnan(array)).tolist() if array.shape == (length,) else []
    where = msg("Values are missing at these positions: {positions}.", positions=Names(map(str, missing)))
    raise InputError(Joined(refusal, where if missing else None))


def _plain(values: Any) -> Any:
    """Without what NumPy would make a wrong number of in silence: masked cells, durations and dates."""
    if hasattr(values, "isna"):
        missing = np.asarray(values.isna())
        values = np.where(missing, np.nan, values.astype(object)) if missing.any() else values
    array = values if isinstance(values, np.ndarray) else np.asarray(values)
    if array.dtype.kind in "mMc":
        raise TypeError(f"{array.dtype} is not a plain number")
    return np.ma.filled(array.astype(np.float64), np.nan) if np.ma.isMaskedArray(array) else array
