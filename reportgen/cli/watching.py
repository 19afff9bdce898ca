"""build --watch: rebuild on every save, say what moved, and outlive a bad edit."""

import gc
import time
from argparse import Namespace
from pathlib import Path

from reportgen import Design, Results
from reportgen.audit.diff import as_text, compare
from reportgen.cli import DONE, FELL_SHORT
from reportgen.cli.console import complain, say, working
from reportgen.cli.failures import explained
from reportgen.cli.output import NO_PDF, Output, load_all, make
from reportgen.errors import DesignError, WriteError
from reportgen.publish.worker import RenderWorker, second_process

_POLL = 0.15  # seconds; a few stat calls work on every system and network drive, where file events do not
_RETRY = 2.0  # seconds between attempts to write output that is held open
_DATA = {".csv", ".tsv", ".txt", ".xlsx", ".png", ".jpg", ".jpeg", ".ttf", ".otf"}

Stamps = dict[Path, tuple[int, int, int] | None]


def _stamps(paths: list[Path]) -> Stamps:
    found: Stamps = {}
    for path in paths:
        try:
            status = path.stat()
            found[path] = status.st_mtime_ns, status.st_size, status.st_ino
        except OSError:
            found[path] = None
    return found


class Watcher:
    """Remembers each design's last good results, and the files that it was built from."""

    def __init__(self, paths: list[Path], options: Namespace, worker: RenderWorker | None = None) -> None:
        self.paths, self.options, self.worker = paths, options, worker
        self.last: dict[Path, Results] = {}
        self.seen: dict[Path, Stamps] = {}
        self.data: dict[Path, list[str]] = {}
        self.failing: set[Path] = set()
        self.unwritten: dict[Path, tuple[Output, Results]] = {}
        self.obstacles: dict[Path, str] = {}  # what was last said about each of those
        self.lacks_pdf = False

    def _inputs(self, path: Path) -> list[Path]:
        found = [path, *(path.parent / name for name in self.data.get(path, ()))]
        found += sorted(Path(self.options.templates).rglob("*")) if self.options.templates else []
        if path in self.failing:  # the cure may be a file that is not there yet
            found += sorted(
                p for pattern in ("*", "*/*") for p in path.parent.glob(pattern) if p.suffix.lower() in _DATA
            )
        return found

    def _write(self, path: Path) -> None:
        """Write a finished build. If a file is held or the disk is full, say so once, and keep it for another try."""
        output, results = self.unwritten.pop(path)
        try:
            line = output.write()
        except WriteError as error:
            if self.obstacles.get(path) != str(error):
                complain(f"{error}\nTrying again until it can be written.")
            self.unwritten[path], self.obstacles[path] = (output, results), str(error)
            return
        except DesignError as error:
            complain(error)
            return
        say(f"{self._what_moved(path, results)}\n{line}" if path in self.last else line)
        if not output.has_pdf and not self.lacks_pdf:
            complain(NO_PDF)
        self.last[path], self.lacks_pdf = results, not output.has_pdf

    def _what_moved(self, path: Path, results: Results) -> str:
        try:
            return as_text(compare(self.last[path], results))
        except Exception as error:  # the build stands, even if the two cannot be compared
            return explained(error, path)

    def _rebuild(self, path: Path, design: Design) -> None:
        self.data[path] = list(design.origin.files)
        self.obstacles.pop(path, None)
        try:
            with working("Building"):
                self.unwritten[path] = make(design, self.options, self.worker)
        except Exception as error:  # whatever goes wrong, the next save gets its chance
            complain(explained(error, path))
            return
        self.failing.discard(path)
        self._write(path)

    def step(self) -> None:
        """Rebuild whatever has changed, and try again to write whatever could not be written."""
        stale = [path for path in self.paths if _stamps(self._inputs(path)) != self.seen.get(path)]
        for path in [path for path in self.unwritten if path not in stale]:
            self._write(path)
        if not stale:
            return
        time.sleep(_POLL / 3)  # let an editor finish writing
        self.failing |= set(stale)
        before = {path: _stamps(self._inputs(path)) for path in stale}
        designs, errors = load_all(self.paths, self.options.overrides)
        for error in errors:
            complain(error)
        for path in stale:
            if path in designs:
                self._rebuild(path, designs[path])
            # Stamps from before the build, so that a save during it is not missed.
            self.seen[path] = {file: before[path].get(file, now) for file, now in _stamps(self._inputs(path)).items()}
        gc.collect()  # before inviting a Ctrl+C, which Python discards if it arrives in a finalizer
        say("Watching for changes; press Ctrl+C to stop.")


def watch(paths: list[Path], options: Namespace) -> int:
    """Until interrupted."""
    with second_process() as worker:
        watcher = Watcher(paths, options, worker)
        try:
            while True:
                watcher.step()
                time.sleep(_RETRY if watcher.unwritten else _POLL)
        except KeyboardInterrupt:
            return FELL_SHORT if watcher.lacks_pdf else DONE
