"""What the commands share: printing, progress, and finding the designs that were named."""

import contextlib
import sys
import threading
import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TypeVar

from reportgen.errors import printable, refusal

T = TypeVar("T")
_PATIENCE = 1.0  # seconds of silence before a command shows that it is working


def say(text: object) -> None:
    """Print to standard output. A user's text cannot steer the terminal."""
    print(printable(str(text)), flush=True)


def complain(text: object) -> None:
    """The same, to standard error."""
    print(printable(str(text)), file=sys.stderr, flush=True)


def bar(items: Iterable[T], total: int, label: str, unit: str) -> Iterable[T]:
    """The items, with a progress bar if standard error is a terminal."""
    from tqdm import tqdm

    return tqdm(items, label, total, leave=False, unit=unit, disable=None)


@contextlib.contextmanager
def working(label: str) -> Iterator[None]:
    """Show a running clock on a terminal, for work that turns out to be slow."""
    done, start = threading.Event(), time.monotonic()

    def tick() -> None:
        wait, line = _PATIENCE, ""
        while not done.wait(wait):
            wait, line = 0.25, printable(f"{label[:60]}… {time.monotonic() - start:.0f} s")
            print(f"\r{line}", end="", file=sys.stderr, flush=True)
        if line:
            print(f"\r{' ' * len(line)}\r", end="", file=sys.stderr, flush=True)

    thread = threading.Thread(target=tick, daemon=True)
    if sys.stderr.isatty():
        thread.start()
    try:
        yield
    finally:
        done.set()
        if thread.is_alive():
            thread.join()


def design_files(names: Iterable[str]) -> list[Path]:
    """The files named, and the designs in the folders named, each once."""
    found: list[Path] = []
    for path in map(Path, names):
        inside = sorted(p for p in path.iterdir() if p.suffix.lower() in (".yaml", ".yml")) if path.is_dir() else [path]
        if not inside:
            raise refusal(path, "holds no .yaml file; name a design, or a folder of them")
        found += inside
    return list(dict.fromkeys(found))
