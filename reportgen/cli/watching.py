"""build --watch: rebuild on every save, say what moved, and outlive a bad edit."""

import gc
import time
from argparse import Namespace
from pathlib import Path

from reportgen import Results
from reportgen.audit.diff import as_text, compare
from reportgen.audit.studio import Studio, second_process
from reportgen.cli import DONE
from reportgen.cli.building import build_one, load_all
from reportgen.cli.console import complain, say, working
from reportgen.errors import DesignError

_POLL = 0.15  # seconds; a few stat calls work on every system and network drive, where file events do not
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

    def __init__(self, paths: list[Path], options: Namespace, studio: Studio | None = None) -> None:
        self.paths, self.options, self.studio = paths, options, studio
        self.last: dict[Path, Results] = {}
        self.seen: dict[Path, Stamps] = {}
        self.data: dict[Path, list[str]] = {}
        self.failing: set[Path] = set()

    def _inputs(self, path: Path) -> list[Path]:
        found = [path, *(path.parent / name for name in self.data.get(path, ()))]
        found += sorted(Path(self.options.templates).rglob("*")) if self.options.templates else []
        if path in self.failing:  # the cure may be a file that is not there yet
            found += sorted(
                p for pattern in ("*", "*/*") for p in path.parent.glob(pattern) if p.suffix.lower() in _DATA
            )
        return found

    def step(self) -> None:
        """Rebuild whatever has changed."""
        stale = [path for path in self.paths if _stamps(self._inputs(path)) != self.seen.get(path)]
        if not stale:
            return
        time.sleep(_POLL / 3)  # let an editor finish writing
        self.failing |= set(stale)
        before = {path: _stamps(self._inputs(path)) for path in stale}
        designs, errors = load_all(self.paths, self.options.overrides)
        for error in errors:
            complain(error)
        for path in stale:
            try:
                if path in designs:
                    self.data[path] = list(designs[path].origin.files)
                    with working("Building"):
                        line, results = build_one(designs[path], self.options, self.studio)
                    say(f"{as_text(compare(self.last[path], results))}\n{line}" if path in self.last else line)
                    self.last[path] = results
                    self.failing.discard(path)
            except Exception as error:  # whatever goes wrong, the next save gets its chance
                complain(error if isinstance(error, DesignError) else f"{path}: reportgen failed: {error!r}")
            # Stamps from before the build, so that a save during it is not missed.
            self.seen[path] = {file: before[path].get(file, now) for file, now in _stamps(self._inputs(path)).items()}
        say("Watching for changes; press Ctrl+C to stop.")
        gc.collect()


def watch(paths: list[Path], options: Namespace) -> int:
    """Until interrupted."""
    with second_process() as studio:
        watcher = Watcher(paths, options, studio)
        try:
            while True:
                watcher.step()
                time.sleep(_POLL)
        except KeyboardInterrupt:
            return DONE
