"""What the commands share: printing and progress."""

import contextlib
import os
import sys
import threading
import time
from collections import deque
from collections.abc import Iterable, Iterator
from typing import TextIO, TypeVar

from reportgen import progress
from reportgen.errors import lack_of_room, printable

T = TypeVar("T")
_PATIENCE = 1.0  # seconds of silence before a command shows that it is working


class OutputLostError(Exception):
    """Standard output has no room. Unlike a design's failure, that ends the command, even a watch."""


def discard(stream: TextIO) -> None:
    """Send the rest of a stream nowhere, or Python would fail on it again at exit."""
    with contextlib.suppress(OSError, ValueError), open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


def emit(text: str) -> None:
    """Write to standard output, as it stands."""
    try:
        # Unbuffered, Python drops what a write had no room for; only the next write fails.
        print(text[:-1], text[-1:], sep="", end="", flush=True)
    except OSError as error:
        if no_room := lack_of_room(error, "standard output"):
            discard(sys.stdout)
            raise OutputLostError(str(no_room)) from None
        raise


def say(text: object) -> None:
    """Print a line to standard output. A user's text cannot steer the terminal."""
    emit(printable(str(text)) + "\n")


def complain(text: object) -> None:
    """The same, to standard error. If that cannot be written, the exit code must tell."""
    try:
        print(printable(str(text)), file=sys.stderr, flush=True)
    except OSError:
        discard(sys.stderr)


def bar(items: Iterable[T], total: int, label: str, unit: str) -> Iterable[T]:
    """The items, with a progress bar if standard error is a terminal."""
    from tqdm import tqdm

    return tqdm(items, label, total, leave=False, unit=unit, disable=None)


@contextlib.contextmanager
def working(label: str) -> Iterator[None]:
    """Show a running clock and any progress on a terminal, for work that turns out to be slow."""
    done, start = threading.Event(), time.monotonic()
    latest: deque[str] = deque([""], maxlen=1)

    def tick() -> None:
        wait, line = _PATIENCE, ""
        while not done.wait(wait):
            wait, line = (
                0.25,
                printable(f"{label[:40]}… {time.monotonic() - start:.0f} s  {latest[0]}").ljust(len(line)),
            )
            print(f"\r{line}", end="", file=sys.stderr, flush=True)
        if line:
            print(f"\r{' ' * len(line)}\r", end="", file=sys.stderr, flush=True)

    thread = threading.Thread(target=tick, daemon=True)
    if sys.stderr.isatty():
        thread.start()
    try:
        with progress.listening(latest.append):
            yield
    finally:
        done.set()
        if thread.is_alive():
            thread.join()
