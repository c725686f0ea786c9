"""How slow work tells whoever waits for it how far it has come, and is cancelled."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[float | None, str], None]
"""Hears each report, on the thread of the work. It raises `Cancelled` to end the work."""
_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


class Cancelled(BaseException):
    """It is no `Exception`, so that no handler of errors takes it for one."""


def report_progress(share: float | None = None, doing: str = "") -> None:
    """Say what `share` of the work is done, from 0 to 1 if that is known, and what it is `doing`.

    Call it several times a second from slow work, such as reading a file or a command. Once the
    planner has cancelled, it raises an exception that must be let through. In a script, where
    nobody listens, it does nothing.
    """
    if listener := _listener.get():
        listener(share, doing)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    """To the reports of the work that this thread does meanwhile."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
