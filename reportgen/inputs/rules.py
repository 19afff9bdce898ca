"""The shapes that rules between keys most often take."""

from collections.abc import Iterator
from typing import TypeAlias

from reportgen.formats import series
from reportgen.inputs.fields import Section

Violations: TypeAlias = Iterator[tuple[str, str]]  # each a key, and a message that names the other keys involved


def unused(section: Section, path: str, keys: str, reason: str) -> Violations:
    """Any of these space-separated keys that was written has no effect."""
    for key in section.given(*keys.split()) if keys else ():
        yield f"{path}.{key}".lstrip("."), f"has no effect {reason}; delete it"


def exclusive(section: Section, path: str, keys: str) -> Violations:
    """At most one of these keys may be written."""
    given = section.given(*keys.split())
    if len(given) > 1:
        yield f"{path}.{given[-1]}", f"cannot stand with {series(f'{path}.{key}' for key in given[:-1])}; keep one"


def needed(section: Section, path: str, keys: str, reason: str) -> Violations:
    """All of these keys must be written."""
    for key in keys.split():
        if not section.given(key):
            yield f"{path}.{key}", f"is missing; {reason}"
