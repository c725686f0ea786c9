"""Hot loops written once, to run as plain Python at once and as machine code when it is ready.

Mark each function with `@kernel`; `compiled(f)` is then `f`, with all the kernels that it calls,
compiled by numba. Compiled kernels release the GIL and keep no reference counts, which makes
passing named tuples of arrays cheap. The price is that they cannot allocate or return arrays.
"""

import hashlib
import inspect
from collections.abc import Callable
from functools import cache
from pathlib import Path
from threading import Lock
from types import FunctionType
from typing import Any, TypeVar, cast

__all__ = ["by_reference", "compiled", "is_cached", "kernel"]

_Function = TypeVar("_Function", bound=Callable[..., Any])
_Value = TypeVar("_Value")
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}

_kernels: set[Callable[..., Any]] = set()
_lock = Lock()


def kernel(function: _Function) -> _Function:
    """Mark a function as callable from compiled code. It stays an ordinary Python function."""
    _kernels.add(function)
    return function


def by_reference(value: _Value) -> _Value:
    """In a compiled entry point: a named tuple as one pointer, for the kernels that it calls.

    They can read its fields by name, and nothing else. It pays where tuples are large and calls
    many. In plain Python it changes nothing.
    """
    return value


def compiled(function: _Function) -> _Function:
    """The kernel as machine code, compiled at its first call and cached on disk from then on."""
    with _lock:
        return cast(_Function, _dispatcher(function))


def is_cached(function: Callable[..., Any]) -> bool:
    """Whether the first call of `compiled(function)` will load machine code, not make it."""
    dispatcher: Any = compiled(function)
    return any(Path(dispatcher.stats.cache_path).glob(f"*.{dispatcher.__qualname__}-*.nbc"))


@cache
def _dispatcher(function: FunctionType) -> Any:
    import numba

    from . import _references  # noqa: F401 - it registers `by_reference`

    reached = _reached_from(function, set())
    for callee in reached:
        _register(callee)
    # numba's cache notices edits to the entry point's own file only. It is keyed by name too,
    # so a digest of every file involved goes into the name.
    digest = hashlib.sha256()
    for path in sorted({inspect.getfile(callee) for callee in reached}):
        digest.update(Path(path).read_bytes())
    entry = FunctionType(function.__code__, function.__globals__, function.__name__)
    entry.__qualname__ = f"{function.__qualname__}_{digest.hexdigest()[:12]}"
    return numba.njit(cache=True, nogil=True, **_OPTIONS)(entry)


@cache
def _register(function: FunctionType) -> None:
    from numba.extending import register_jitable

    register_jitable(**_OPTIONS)(function)


def _reached_from(function: FunctionType, reached: set[FunctionType]) -> set[FunctionType]:
    reached.add(function)
    for name in function.__code__.co_names:
        callee = function.__globals__.get(name)
        if isinstance(callee, FunctionType) and callee in _kernels and callee not in reached:
            _reached_from(callee, reached)
    return reached
