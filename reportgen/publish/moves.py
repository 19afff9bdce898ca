"""Renames several files, all or none. A journal lets the next build undo the work of one that was killed."""

import contextlib
import json
import os
import signal
import threading
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from reportgen.publish.manifest import sha256

_PAUSES = (0.05, 0.1, 0.2)  # seconds; a virus scanner or an indexer holds a new file for a moment


class Move(NamedTuple):
    """One renaming. With a `digest`, it is undone only while the file is unedited."""

    source: Path
    destination: Path
    digest: str | None = None


def rename(source: Path, destination: Path) -> None:
    """Rename a file, with a little patience for one that is held."""
    destination.parent.mkdir(parents=True, exist_ok=True)
    for pause in _PAUSES:
        try:
            return os.replace(source, destination)
        except PermissionError:
            time.sleep(pause)
    return os.replace(source, destination)


@contextlib.contextmanager
def _ending_put_off() -> Iterator[None]:
    """A request to end, as from closing the terminal, waits until the block is over."""
    received: list[int] = []
    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]
    may_handle = threading.current_thread() is threading.main_thread()
    fatal = [number for number in numbers if may_handle and signal.getsignal(number) == signal.SIG_DFL]
    for number in fatal:
        signal.signal(number, lambda number, _: received.append(number))
    try:
        yield
    finally:
        for number in fatal:
            signal.signal(number, signal.SIG_DFL)
        for number in received:
            signal.raise_signal(number)


class Journal:
    """The moves that are under way among the files below `root`, kept in the file at `path`."""

    def __init__(self, path: Path, root: Path) -> None:
        self.path, self.root = path, root

    def _write(self, moves: Sequence[Move]) -> None:
        def name(path: Path) -> str:
            return path.relative_to(self.root).as_posix()

        entries = [(name(move.source), name(move.destination), move.digest) for move in moves]
        self.path.write_text(json.dumps(entries), "utf-8")

    def _read(self) -> list[Move]:
        try:
            entries = json.loads(self.path.read_bytes())
            moves = [Move(self.root / source, self.root / to, digest) for source, to, digest in entries]
        except (FileNotFoundError, ValueError, TypeError):  # absent or unfinished, so nothing has been moved
            return []
        return [move for move in moves if self._is_inside(move.source) and self._is_inside(move.destination)]

    def _is_inside(self, path: Path) -> bool:
        return path.parent.resolve().is_relative_to(self.root.resolve())

    def undo(self) -> None:
        """Put back whatever an unfinished `carry_out` moved. It is safe to repeat."""
        for move in reversed(self._read()):
            was_made = os.path.lexists(move.destination) and not os.path.lexists(move.source)
            if was_made and (move.digest is None or move.digest == sha256(move.destination.read_bytes())):
                rename(move.destination, move.source)
        self.path.unlink(missing_ok=True)

    def carry_out(self, moves: Sequence[Move]) -> None:
        """Make every move, or undo those made and raise. No destination may exist when its turn comes."""
        with _ending_put_off():
            try:
                self._write(moves)
                for move in moves:
                    rename(move.source, move.destination)
                self.path.unlink()
            except BaseException:
                self.undo()
                raise
