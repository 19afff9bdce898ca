"""What results are made of: plain, finite, unchangeable values."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import fields, is_dataclass
from typing import Any, NamedTuple, TypeAlias, TypeVar

Column: TypeAlias = tuple[float | None, ...]
V = TypeVar("V")


class Curve(NamedTuple):
    """Points for a figure to join."""

    x: Column
    y: Column


class FrozenMap(Mapping[str, V]):
    """A mapping that cannot be changed and, unlike a mapping proxy, can be pickled."""

    def __init__(self, items: Mapping[str, V] | None = None) -> None:
        self._items = dict(items or {})

    def __getitem__(self, key: str) -> V:
        return self._items[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __repr__(self) -> str:
        return repr(self._items)


def finite(value: Any) -> float | None:
    """A plain float, or None for what is absent, infinite or not a number."""
    return None if value is None or not math.isfinite(value) else float(value) + 0.0


def column(values: Iterable[Any]) -> Column:
    """The same for each of several."""
    return tuple(map(finite, values))


def floats(values: Iterable[Any]) -> tuple[float, ...]:
    """Plain floats, from values known to be finite."""
    return tuple(map(float, values))


def plain_data(value: Any) -> Any:
    """Dicts, lists and scalars for JSON. Fields that are left out of comparisons are left out here too."""
    if is_dataclass(value):
        return {f.name: plain_data(getattr(value, f.name)) for f in fields(value) if f.compare}
    if isinstance(value, Mapping):
        return {key: plain_data(item) for key, item in value.items()}
    return [plain_data(item) for item in value] if isinstance(value, tuple) else value


def curve(x: Iterable[Any], y: Iterable[Any]) -> Curve:
    """Points, with a gap wherever one is not finite."""
    return Curve(column(x), column(y))
