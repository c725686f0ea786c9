"""Binary heaps of entries, each kept in a range of one shared array."""

from dataclasses import dataclass

from ...kernels import kernel


@dataclass(slots=True)
class Entry:
    """The earliest comes first, and among those the one with the lowest key."""

    time: int = 0
    key: float = 0.0
    item: int = 0


@dataclass(slots=True)
class Heap:
    first: int
    size: int = 0


@kernel
def push(entries: list[Entry], heap: Heap, time: int, key: float, item: int) -> None:
    at = heap.size
    heap.size += 1
    while at > 0 and _is_after(entries[heap.first + (at - 1) // 2], time, key):
        parent = entries[heap.first + (at - 1) // 2]
        _set(entries[heap.first + at], parent.time, parent.key, parent.item)
        at = (at - 1) // 2
    _set(entries[heap.first + at], time, key, item)


@kernel
def pop(entries: list[Entry], heap: Heap) -> tuple[int, int]:
    """The first entry's time and item."""
    first = heap.first
    time, item = entries[first].time, entries[first].item
    heap.size -= 1
    last, at = entries[first + heap.size], 0
    while 2 * at + 1 < heap.size:
        child = 2 * at + 1
        right = entries[first + child + 1]
        if child + 1 < heap.size and _is_after(entries[first + child], right.time, right.key):
            child += 1
        lower = entries[first + child]
        if not _is_after(last, lower.time, lower.key):
            break
        _set(entries[first + at], lower.time, lower.key, lower.item)
        at = child
    _set(entries[first + at], last.time, last.key, last.item)
    return time, item


@kernel
def _is_after(entry: Entry, time: int, key: float) -> bool:
    return entry.time > time or (entry.time == time and entry.key > key)


@kernel
def _set(entry: Entry, time: int, key: float, item: int) -> None:
    entry.time, entry.key, entry.item = time, key, item
