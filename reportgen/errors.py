"""What is raised when input cannot be used, or this computer cannot do what was asked."""

import errno
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self


def printable(text: str) -> str:
    """The text with control characters spelt out, so that it cannot steer a terminal."""
    return "".join(c if c.isprintable() or c in "\n\u00a0\u202f\u200c\u200d" else repr(c)[1:-1] for c in text)


@dataclass(frozen=True)
class Problem:
    """One mistake: where it is, what is wrong, and what to write."""

    file: str
    line: int | None
    key: str
    message: str

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}" if self.line else self.file
        return printable(": ".join(part for part in (place, self.key, self.message) if part))


class DesignError(ValueError):
    """A design, or a file given with it, cannot be used. The text has one line for each problem."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(dict.fromkeys(problems))
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))

    @classmethod
    def at(cls, place: object, message: str) -> Self:
        """An error of this kind, about a file as a whole."""
        return cls([Problem(str(place), None, "", message)])


class WriteError(DesignError):
    """Output cannot be written now, though the same build may succeed later: a file is held, or the disk is full."""


class NoPangoError(DesignError):
    """This computer cannot make a PDF."""


class TimeLimitError(DesignError):
    """The templates in a memo had to be stopped."""


def refusal(file: object, message: str, line: int | None = None, key: str = "") -> DesignError:
    """An error with a single problem."""
    return DesignError([Problem(str(file), line, key, message)])


def broken_installation(error: ImportError) -> DesignError:
    """The error for a Python package that is missing or damaged."""
    remedy = "install reportgen again, in a fresh virtual environment"
    return refusal("reportgen", f"a Python package that it needs cannot be imported ({error}); {remedy}")


_NO_ROOM = {
    errno.ENOSPC: ("the disk is full", "free some space"),
    errno.EDQUOT: ("your disk quota is used up", "free some space"),
    errno.EFBIG: ("a file would pass the limit on file size", "raise the limit (ulimit -f)"),
}
_WINDOWS_NO_ROOM = {39: errno.ENOSPC, 112: errno.ENOSPC, 223: errno.EFBIG, 1295: errno.EDQUOT, 1816: errno.EDQUOT}


def lack_of_room(error: BaseException, place: object = None) -> WriteError | None:
    """The error to report if this one, or one behind it, comes of a full disk or a limit on file size.

    `place` is what was being written. Without it, that is taken to be a library's temporary file.
    """
    if isinstance(error, OSError):
        elsewhere = "set TMPDIR (TEMP on Windows) to a folder with room"
        number = _WINDOWS_NO_ROOM.get(getattr(error, "winerror", 0), error.errno)
        if number in _NO_ROOM:
            reason, remedy = _NO_ROOM[number]
            if place:
                return WriteError.at(place, f"cannot be written, for {reason}; {remedy}, or write it elsewhere")
            return WriteError.at(
                "reportgen", f"a temporary file cannot be written, for {reason}; {remedy}, or {elsewhere}"
            )
        if "No usable temporary directory" in str(error):
            reason = "the disk is full, or there is a limit on file size"
            return WriteError.at("reportgen", f"no temporary file can be written: perhaps {reason}; {elsewhere}")
    cause = error.__cause__ or error.__context__
    return lack_of_room(cause, place) if cause else None
