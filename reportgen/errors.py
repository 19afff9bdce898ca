"""What is raised when input cannot be used."""

from collections.abc import Iterable
from dataclasses import dataclass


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


def refusal(file: object, message: str, line: int | None = None, key: str = "") -> DesignError:
    """An error with a single problem."""
    return DesignError([Problem(str(file), line, key, message)])
