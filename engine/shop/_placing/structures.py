"""Records as C structures: Python reads them by name, a copy is one block of memory, and compiled
kernels see the same memory as arrays."""

import ctypes
from dataclasses import fields
from functools import cache
from typing import Any, TypeVar, get_args, get_type_hints

from .._core.arrays import in_parts, layout_of, values_of

_Records = TypeVar("_Records", bound=tuple[Any, ...])
_NUMBERS = {int: ctypes.c_int64, float: ctypes.c_double}
_LARGE_BYTES = 1 << 20


def as_structures(records: _Records, **spare: int) -> _Records:
    """A named tuple with C arrays for its lists. Those named get so many blank records more."""
    kinds = _kinds(type(records)).items()
    parts = (
        structures(part, kind, spare.get(name, 0))
        for part, (name, kind) in zip(records, kinds, strict=True)
    )
    return type(records)(*parts)


def structures(values: Any, kind: Any, spare: int = 0) -> Any:
    array = (_structure(kind) * (len(values) + spare))()
    for part in in_parts(len(values)):
        array[part] = values[part] if kind in _NUMBERS else list(map(values_of(kind), values[part]))
    return array


def copy_of(records: _Records) -> _Records:
    return type(records)(*map(_copy, records))


def _copy(part: Any) -> Any:
    """numpy lets other threads run while it copies, which a large board needs."""
    if ctypes.sizeof(part) < _LARGE_BYTES:
        return type(part).from_buffer_copy(part)
    import numpy

    return type(part).from_buffer(numpy.frombuffer(part, numpy.uint8).copy())


def view_of(records: _Records) -> _Records:
    """The same memory as numpy arrays."""
    return type(records)(*map(_view, records, _kinds(type(records)).values()))


def _view(part: Any, kind: Any) -> Any:
    import numpy

    layout = numpy.dtype(kind) if kind in _NUMBERS else layout_of(kind)
    return numpy.frombuffer(part, layout) if len(part) else numpy.empty(0, layout)


@cache
def _kinds(records: type) -> dict[str, Any]:
    return {name: get_args(hint)[0] for name, hint in get_type_hints(records).items()}


@cache
def _structure(kind: Any) -> Any:
    if kind in _NUMBERS:
        return _NUMBERS[kind]
    numbers: Any = _NUMBERS
    members = [(field.name, numbers[field.type]) for field in fields(kind)]
    return type(kind.__name__, (ctypes.Structure,), {"_fields_": members})
