"""Hot loops written once, to run as plain Python at once and as machine code when it is ready.

Mark each function with `@kernel`; `compiled(f)` is then `f`, with all the kernels that it calls,
compiled by numba. Compiled kernels release the GIL and keep no reference counts, which makes
passing named tuples of arrays cheap. The price is that they cannot allocate or return arrays.
"""

from collections.abc import Callable
from functools import cache
from threading import Lock
from types import FunctionType, ModuleType
from typing import Any, TypeVar, cast

__all__ = ["below", "by_reference", "compiled", "is_cached", "kernel", "new_dice", "uniform"]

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


def by_bare_reference(value: _Value) -> _Value:
    """As `by_reference`, for the engine's hottest loops: the tuple's arrays then have nothing but a
    length and rows at indices from 0. That is quicker to run, and to compile."""
    return value


def compiled(function: _Function) -> _Function:
    """The kernel as machine code, compiled at its first call and cached on disk from then on."""
    with _lock:
        return cast(_Function, _dispatcher(function))


def is_cached(function: Callable[..., Any]) -> bool:
    """Whether the first call of `compiled(function)` will load machine code, not make it."""
    dispatcher: Any = compiled(function)
    return bool(dispatcher.overloads) or dispatcher._cache.is_filled()


def new_dice(seed: int) -> list[int]:
    """The state of a random generator. Compiled kernels take it as an array of int64."""
    return [(seed * 0x9E3779B97F4A7C15 >> 16) % 2**48]


@kernel
def uniform(dice: Any) -> float:
    """Between 0 and 1, both excluded, from the 48-bit linear congruential generator of POSIX."""
    state = (int(dice[0]) * 0x5DEECE66D + 11) & (2**48 - 1)
    dice[0] = state
    return (state + 0.5) * (1 / 281474976710656.0)


@kernel
def below(dice: Any, count: int) -> int:
    """From 0 to `count - 1`."""
    return int(uniform(dice) * count)


@cache
def _dispatcher(function: FunctionType) -> Any:
    import numba

    from . import _references  # noqa: F401 - it registers `by_reference`
    from ._kernel_cache import KernelCache, fingerprint
    from ._kernel_linking import EntryCompiler

    reached = _reached_from(function, set())
    for callee in reached:
        _register(callee)
    entry = FunctionType(function.__code__, function.__globals__, function.__name__)
    entry.__qualname__ = f"{function.__qualname__}_{fingerprint(reached)}"
    dispatcher = numba.njit(nogil=True, pipeline_class=EntryCompiler, **_OPTIONS)(entry)
    dispatcher._cache = KernelCache(entry)
    return dispatcher


@cache
def _register(function: FunctionType) -> None:
    from numba.extending import register_jitable

    from ._kernel_linking import CalleeCompiler

    register_jitable(pipeline_class=CalleeCompiler, **_OPTIONS)(function)


def _reached_from(function: FunctionType, reached: set[FunctionType]) -> set[FunctionType]:
    reached.add(function)
    names, scope = function.__code__.co_names, function.__globals__
    scopes = [scope, *(vars(v) for name in names if isinstance(v := scope.get(name), ModuleType))]
    for callee in (scope.get(name) for scope in scopes for name in names):
        if isinstance(callee, FunctionType) and callee in _kernels and callee not in reached:
            _reached_from(callee, reached)
    return reached
