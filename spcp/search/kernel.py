"""Functions that Numba compiles, each for the one signature that its annotations spell out."""

from collections.abc import Callable
from typing import Annotated, Any, TypeAlias, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from spcp.search.kernel_cache import cache_key, delete_stale

Vector: TypeAlias = Annotated[NDArray[np.float64], numba.float64[::1]]
Table: TypeAlias = Annotated[NDArray[np.float64], numba.float64[:, ::1]]
Ints: TypeAlias = Annotated[NDArray[np.intp], numba.intp[::1]]
# Unsigned, which spares the inner loops a test for indices that count from the end.
Items: TypeAlias = Annotated[NDArray[np.uint32], numba.uint32[::1]]
Flags: TypeAlias = Annotated[NDArray[np.bool_], numba.boolean[::1]]
FlagTable: TypeAlias = Annotated[NDArray[np.bool_], numba.boolean[:, ::1]]
Bitsets: TypeAlias = Annotated[NDArray[np.int64], numba.int64[:, ::1]]

# Casts inside kernels. To the reader and the type checker, both give a plain whole number.
signed = cast(Callable[[Any], int], np.intp)
unsigned = cast(Callable[[Any], int], np.uint64)

_SCALARS = {int: numba.intp, float: numba.float64, bool: numba.boolean}
_Function = TypeVar("_Function", bound=Callable[..., Any])

KERNELS: list[Any] = []


def kernel(function: _Function) -> _Function:
    """Compile for calls from Python. There is no fast math: the bounds rely on IEEE arithmetic."""
    options: dict[str, Any] = {"nogil": True, "no_cfunc_wrapper": True, "error_model": "numpy"}
    try:
        key = cache_key(function)
        function.__qualname__ += f"_{key}"
        compiled = numba.njit(cache=True, **options)(function)
        delete_stale(compiled.stats.cache_path, key)
    except (OSError, RuntimeError):
        # The sources cannot be read, or neither the package's folder nor the user's cache can be written.
        compiled = numba.njit(**options)(function)
    KERNELS.append(compiled)
    return cast(_Function, compiled)


def step(function: _Function) -> _Function:
    """Compile as a part of the kernels that call it."""
    options: dict[str, Any] = {"error_model": "numpy", "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(_Function, numba.njit(**options)(function))


def load(compiled: Any) -> None:
    """Compile a kernel, or read it from the cache. Other argument types are then an error, not a wait."""
    if not compiled.signatures:
        hints = [hint for name, hint in compiled.py_func.__annotations__.items() if name != "return"]
        compiled.compile(tuple(_SCALARS.get(hint) or hint.__metadata__[0] for hint in hints))
    compiled.disable_compile()
