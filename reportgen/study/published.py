"""Printed figures, held against the results."""

import difflib
from typing import Any

from reportgen.errors import DesignError
from reportgen.formats import series
from reportgen.inputs.scalars import Printed
from reportgen.results.review import Published
from reportgen.spec import extensions
from reportgen.spec.design import Design


def follow(data: Any, path: str) -> Any:
    """The value at a dotted path; `*` stands for every item. Raises LookupError with the remedy."""
    key, _, rest = path.partition(".")
    items = {str(i): item for i, item in enumerate(data)} if isinstance(data, list) else data
    if not isinstance(items, dict) or not items:
        raise LookupError(f"this design has nothing at '{key}'")
    if key == "*":
        return [follow(item, rest) if rest else item for item in items.values()]
    if key not in items:
        near = difflib.get_close_matches(key, items, 1)
        options = f"did you mean {near[0]}?" if near else f"write {series(list(items)[:25], 'or')}"
        raise LookupError(f"there is no '{key}'; {options}")
    return follow(items[key], rest) if rest else items[key]


def _numbers(results: dict[str, Any], path: str, count: int | None) -> list[float | None]:
    try:
        found = follow(results, path)
    except LookupError as error:
        raise LookupError(f"{path} is not in the results: {error}") from None
    cells = found if isinstance(found, list) else [found]
    if found is None or any(isinstance(cell, bool | str | dict | list) for cell in cells):
        raise LookupError(f"{path} is not a number or a list of numbers in this design; give the path of one")
    if len(cells) != (count or 1):
        raise LookupError(f"{path} holds {len(cells)} numbers but value has {count or 1}; make them match")
    return cells


def _headings(results: dict[str, Any], path: str, count: int) -> tuple[tuple[float | str, ...], str | None]:
    """What each figure of a list belongs to, and what kind of thing that is."""
    parts = path.split(".")
    for depth in range(len(parts), 0, -1):
        for name in ("name", "label", "study", "sizes", "values", "control_rates", "given", "looks"):
            try:
                found = follow(results, ".".join([*parts[: depth - 1], name]))
            except LookupError:
                continue
            if isinstance(found, list) and len(found) == count and all(isinstance(x, str | int | float) for x in found):
                return tuple(found), parts[depth - 2] if name == "values" else name
    return tuple(map(str, range(1, count + 1))), None


def _within(found: list[float | None], printed: tuple[Printed, ...], tolerance: float | None) -> tuple[bool, ...]:
    """For each figure, whether it is within the tolerance, or else within half a unit of its last printed digit."""
    return tuple(
        x is not None and abs(x - p.value) <= (p.half_unit if tolerance is None else tolerance) + 1e-12
        for x, p in zip(found, printed, strict=True)
    )


def _check(entry: extensions.Published, results: dict[str, Any]) -> Published:
    several = isinstance(entry.value, tuple)
    printed = entry.value if isinstance(entry.value, tuple) else (entry.value,)
    found = _numbers(results, entry.path, len(printed))
    if entry.increase_over:
        bases = _numbers(results, entry.increase_over, len(printed))
        found = [x / base - 1 if x is not None and base else None for x, base in zip(found, bases, strict=True)]
    cells = _within(found, printed, entry.tolerance)
    agrees_as_printed = all(_within(found, printed, None))
    return Published(
        entry.label,
        entry.source,
        tuple(p.value for p in printed) if several else printed[0].value,
        tuple(found) if several else found[0],
        all(cells),
        "differs" if not all(cells) else "agrees" if agrees_as_printed else "close",
        entry.note,
        cells,
        *(_headings(results, entry.path, len(printed)) if several else ((), None)),
    )


def check_published(design: Design, results: dict[str, Any]) -> tuple[Published, ...]:
    """Every entry of the design's `published` list."""
    checked, problems = [], []
    for i, entry in enumerate(design.published):
        try:
            checked.append(_check(entry, results))
        except LookupError as error:
            problems.append(design.origin.problem(f"published.{i}.path", str(error)))
    if problems:
        raise DesignError(problems)
    return tuple(checked)
