"""The design's folder: the only place that the form reads designs from, or writes to."""

import os
import re
import secrets
import shutil
from collections.abc import Mapping
from pathlib import Path

from reportgen import limits
from reportgen.errors import DesignError, lack_of_room, refusal
from reportgen.inputs.text import read_bytes
from reportgen.spec.loading import beside

DESIGN_SUFFIXES = (".yaml", ".yml")
_FILE_NAME = re.compile(r"(?!(con|prn|aux|nul|com\d|lpt\d)\.)\w[\w .()+-]{0,120}\.(yaml|yml|json)", re.IGNORECASE)


class Folder:
    """Files go by their names within it."""

    def __init__(self, path: Path) -> None:
        self.path = path.resolve()

    def designs(self) -> list[str]:
        """The design files in it."""
        try:
            names = [path.name for path in self.path.iterdir() if path.is_file()]
        except OSError:
            return []
        return sorted(name for name in names if name.lower().endswith(DESIGN_SUFFIXES) and not name.startswith("."))

    def read(self, name: str, limit: int = limits.DESIGN_BYTES) -> bytes:
        """A file's content."""
        return beside(self.path)(name, limit)

    def holds(self, name: str, content: bytes) -> bool:
        """Whether it has this file, with this very content."""
        try:
            return self.read(name, len(content)) == content
        except DesignError:
            return False

    def free_name(self, stem: str) -> str:
        """A name that no file has yet."""
        name, number = f"{stem}.yaml", 1
        while os.path.lexists(self.path / name):
            number += 1
            name = f"{stem}-{number}.yaml"
        return name

    def save(self, name: str, content: bytes, expected: bytes | None, data_files: Mapping[str, bytes]) -> None:
        """Write a design and the files that came with it. Only a file that still holds `expected` is replaced."""
        if expected is None and not _FILE_NAME.fullmatch(name):
            raise refusal(name, "cannot name a design file; write a name such as trial.yaml, with no folder")
        path = self.path / name
        if path.is_symlink():
            raise refusal(name, "is a link, which could lead outside the design's folder; save under another name")
        if path.exists() and expected is None:
            raise refusal(name, "already exists, and was left alone; save under another name")
        missing = {other: data for other, data in data_files.items() if not self.holds(other, data)}
        for other in missing:
            if os.path.lexists(self.path / other) or not (self.path / other).resolve().is_relative_to(self.path):
                raise refusal(other, "is not the file that came with the memo, and was left alone; move it away first")
        try:
            for other, data in missing.items():
                _create(self.path / other, data)
            if expected is not None and path.exists():
                _replace(path, content, expected)
            else:
                _create(path, content)
        except OSError as error:
            problem = f"cannot be written ({error.strerror}); check its permissions, or save under another name"
            raise lack_of_room(error, name) or refusal(name, problem) from None


def _create(path: Path, content: bytes, like: Path | None = None) -> None:
    """Write a file that is not there yet, whole or not at all, with the permissions of the one it is `like`."""
    path.parent.mkdir(parents=True, exist_ok=True)
    file = path.open("xb")
    try:
        with file:
            if like:
                shutil.copymode(like, path)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
    except OSError:
        path.unlink()
        raise


def _replace(path: Path, content: bytes, expected: bytes) -> None:
    if not os.access(path, os.W_OK):
        raise refusal(path.name, "is read-only, and was left alone; save under another name")
    scratch = path.with_name(f".reportgen-{secrets.token_hex(4)}.saving")
    _create(scratch, content, like=path)
    try:
        # Checked last, to leave another program the least time to slip in.
        if read_bytes(path, limits.DESIGN_BYTES, path.name) != expected:
            advice = "save under another name, or open it again to take its changes"
            raise refusal(path.name, f"has changed on disk since it was opened, and was left alone; {advice}")
        os.replace(scratch, path)
    finally:
        scratch.unlink(missing_ok=True)
