"""Records as numpy arrays for compiled kernels, and the same memory as C structures for Python,
which reads those by name."""

import ctypes
from dataclasses import fields
from functools import cache
from typing import Any, TypeVar, get_args, get_type_hints

from .._core.arrays import as_array

_Records = TypeVar("_Records", bound=tuple[Any, ...])
_NUMBERS: Any = {int: ctypes.c_int64, float: ctypes.c_double}


def with_blanks(records: _Records, **blanks: int) -> _Records:
    """Arrays for a named tuple's lists. Those named get so many records of zeros more, which take
    no memory until they are used."""
    kinds = _kinds(type(records)).items()
    parts = (as_array(part, kind) for part, (_, kind) in zip(records, kinds, strict=True))
    sizes = (
        len(part) + blanks.get(name, 0) for part, (name, _) in zip(records, kinds, strict=True)
    )
    return type(records)(*map(_padded, parts, sizes))


def _padded(array: Any, size: int) -> Any:
    import numpy

    copy = numpy.zeros(size, array.dtype)
    copy_into(copy, array)
    return copy


def copy_into(target: Any, source: Any) -> None:
    ctypes.memmove(target.ctypes.data, source.ctypes.data, min(source.nbytes, target.nbytes))


def structures_of(arrays: _Records) -> _Records:
    kinds = _kinds(type(arrays)).values()
    parts = zip(arrays, kinds, strict=True)
    return type(arrays)(*((_structure(kind) * len(a)).from_buffer(a) for a, kind in parts))


@cache
def _kinds(records: type) -> dict[str, Any]:
    return {name: get_args(hint)[0] for name, hint in get_type_hints(records).items()}


@cache
def _structure(kind: Any) -> Any:
    if kind in _NUMBERS:
        return _NUMBERS[kind]
    members = [(field.name, _NUMBERS[field.type]) for field in fields(kind)]
    return type(kind.__name__, (ctypes.Structure,), {"_fields_": members})
