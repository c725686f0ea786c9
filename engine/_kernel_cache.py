"""Where compiled kernels are kept, and under what name.

numba judges its cache by the date of the entry point's own file. Here a kernel's name holds a
fingerprint of all that goes into its machine code, so a file with that name is never stale, and
it survives a fresh copy of the same source. Processes take turns at a kernel, so that none is
compiled twice.
"""

import hashlib
import inspect
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, suppress
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any

import llvmlite
import numba
import numpy
from numba.core import caching, event
from numba.core.registry import cpu_target

from ._compiling import Stage, announce, cache_folder, note_cache_use

_PATIENCE_SECONDS = 300
"""A process that keeps its turn for longer is taken to be stuck."""
_COMPILING = ("kernels.py", "_kernel_linking.py", "_references.py")


def fingerprint(kernels: Iterable[FunctionType]) -> str:
    """Of the kernels' source, their records and constants, the compiler and the processor."""
    files = {Path(__file__).with_name(name) for name in _COMPILING}
    facts = {_compiler()}
    for function in kernels:
        files.add(Path(inspect.getfile(function)))
        files.update(_record_files(function.__module__))
        facts.update(_constants(function))
    contents = sorted(hashlib.sha256(path.read_bytes()).hexdigest() for path in files)
    return hashlib.sha256(repr((contents, sorted(facts))).encode()).hexdigest()[:16]


def _compiler() -> str:
    processor = cpu_target.target_context.codegen().magic_tuple()
    return repr((numba.__version__, llvmlite.__version__, numpy.__version__, processor))


def _record_files(module: str) -> Iterator[Path]:
    """Where the classes that a module names are defined, as far as that is in its own package."""
    package = module.partition(".")[0]
    for value in vars(sys.modules[module]).values() if module in sys.modules else ():
        if isinstance(value, type) and value.__module__.partition(".")[0] == package:
            yield Path(inspect.getfile(value))


def _constants(function: FunctionType) -> Iterator[str]:
    """numba freezes the values of the globals that a kernel reads, also as `module.NAME`."""
    names = function.__code__.co_names
    scopes = [function.__globals__]
    scopes += [vars(v) for name in names if isinstance(v := scopes[0].get(name), ModuleType)]
    for name, value in ((name, scope.get(name)) for scope in scopes for name in names):
        if isinstance(value, numpy.ndarray):
            yield f"{function.__qualname__} {name} {value.dtype} {value.tobytes().hex()}"
        elif isinstance(value, int | float | str | tuple | numpy.generic | numpy.dtype):
            yield f"{function.__qualname__} {name} {value!r}"


class _Locator(caching._CacheLocator):
    def __init__(self, function: FunctionType) -> None:
        self._py_file = inspect.getfile(function)

    def get_cache_path(self) -> str:
        return str(cache_folder(Path(self._py_file).parent))

    def get_source_stamp(self) -> str:
        return "the name says it all"

    def get_disambiguator(self) -> str:
        return "kernel"

    @classmethod
    def from_function(cls, function: FunctionType, file: str) -> "_Locator":
        return cls(function)


class _Implementation(caching.CompileResultCacheImpl):
    _locator_classes: Any = (_Locator,)


class KernelCache(caching.FunctionCache):
    """numba calls `load_overload` and, if that gives nothing, compiles and calls `save_overload`.
    This process has its turn at the kernel from the one to the other."""

    _impl_class = _Implementation

    def __init__(self, function: FunctionType) -> None:
        super().__init__(function)
        self.turn = ExitStack()

    def is_filled(self) -> bool:
        return any(Path(self.cache_path).glob(f"{self._impl.filename_base}.*.nbc"))

    def load_overload(self, signature: Any, context: Any) -> Any:
        if (code := super().load_overload(signature, context)) is None:
            with ExitStack() as turn:
                turn.callback(announce, Stage.OVER)
                self._wait_for_turn(turn)
                if (code := super().load_overload(signature, context)) is None:
                    announce(Stage.COMPILING)
                    self.turn = turn.pop_all()
                    return None
        note_cache_use()
        return code

    def save_overload(self, signature: Any, code: Any) -> None:
        with self.turn:
            super().save_overload(signature, code)
            note_cache_use()

    def _wait_for_turn(self, turn: ExitStack) -> None:
        from filelock import FileLock, Timeout

        lock = FileLock(Path(self.cache_path, f"{self._impl.filename_base}.lock"))
        with suppress(OSError, NotImplementedError):  # without a lock, work is merely done twice
            try:
                turn.enter_context(lock.acquire(blocking=False))
            except Timeout:
                announce(Stage.WAITING)
                turn.enter_context(lock.acquire(_PATIENCE_SECONDS))


class _Failures(event.Listener):
    """A kernel that does not compile is never saved, so its turn ends here."""

    def on_start(self, _: Any) -> None:
        return

    def on_end(self, end: Any) -> None:
        cache = getattr(end.data["dispatcher"], "_cache", None)
        if isinstance(cache, KernelCache) and any(end._exc_details or ()):
            cache.turn.close()


event.register("numba:compile", _Failures())
