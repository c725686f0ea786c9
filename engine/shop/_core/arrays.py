"""Moving records between lists, for plain Python, and arrays, for compiled kernels."""

from collections.abc import Callable, Iterator
from dataclasses import fields
from functools import cache
from operator import attrgetter
from typing import TYPE_CHECKING, Any, TypeVar, get_args, get_type_hints

if TYPE_CHECKING:
    Index = int
else:

    class Index(int):
        """A field that takes only 32 bits in an array, for records that hot loops go through."""


_Records = TypeVar("_Records", bound=tuple[Any, ...])
_AT_ONCE = 1000


def as_array(values: Any, kind: Any) -> Any:
    """A list of numbers or records as a numpy array, which compiled kernels take in its place."""
    import numpy

    if kind in (int, float):
        return numpy.array(values, kind)
    array = numpy.empty(len(values), layout_of(kind))
    for part in in_parts(len(values)):
        array[part] = list(map(values_of(kind), values[part]))
    return array


def in_parts(count: int) -> Iterator[slice]:
    """No other thread runs during one call of C code, so the window would stall on a long one."""
    return (slice(at, min(at + _AT_ONCE, count)) for at in range(0, count, _AT_ONCE))


def as_arrays(records: _Records) -> _Records:
    """A named tuple with arrays for its lists."""
    return _converted(records, as_array)


def as_lists(records: _Records) -> _Records:
    """The reverse of `as_arrays`."""

    def convert(array: Any, kind: Any) -> Any:
        return array.tolist() if kind in (int, float) else [kind(*row) for row in array.tolist()]

    return _converted(records, convert)


@cache
def layout_of(kind: Any) -> Any:
    import numpy

    types = [(field.name, "i4" if field.type is Index else field.type) for field in fields(kind)]
    return numpy.dtype(types, align=True)


@cache
def values_of(kind: Any) -> Any:
    return attrgetter(*(field.name for field in fields(kind)))


def _converted(records: _Records, convert: Callable[[Any, Any], Any]) -> _Records:
    hints = _hints(type(records))
    parts = [
        convert(part, *get_args(hint)) if get_args(hint) else part
        for part, hint in zip(records, hints, strict=True)
    ]
    return type(records)(*parts)


@cache
def _hints(kind: type) -> list[Any]:
    return list(get_type_hints(kind).values())
