"""How far long work has come, for whoever shows it. The library itself prints nothing."""

import contextlib
from collections.abc import Callable, Iterator
from contextvars import ContextVar

_listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


def report(text: str) -> None:
    """Say how far the work has come."""
    if listener := _listener.get():
        listener(text)


@contextlib.contextmanager
def listening(listener: Callable[[str], None]) -> Iterator[None]:
    """Pass each report in this thread to the listener."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
