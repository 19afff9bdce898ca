"""How numbers are printed, in findings, figures, documents and the terminal alike."""

import math
from collections.abc import Iterable, Sequence
from decimal import MAX_PREC, ROUND_HALF_UP, Context, Decimal

MINUS = "−"
MISSING = "—"
MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip
_BY_HAND = Context(MAX_PREC, ROUND_HALF_UP)


def settled(value: float) -> float:
    """Without its last bits, which differ between processors and so must never decide what is printed."""
    return float(f"{value:.12g}")


def rounded(value: float, places: int) -> float:
    """As a reader would round it: a half goes away from zero."""
    if not math.isfinite(value):
        return value
    return float(_BY_HAND.quantize(Decimal(repr(settled(value))), Decimal(1).scaleb(-places))) + 0.0


def fixed(value: float | None, places: int = 3, against: Iterable[float | None] = ()) -> str:
    """To so many decimals, and more where rounding would hide which side of a number in `against` it is on."""
    if value is None:
        return MISSING
    for other in against:
        while other is not None and places < 10 and abs(value - other) > 1e-10:
            shown = rounded(value, places)
            if shown != rounded(other, places) and (shown > other) == (value > other):
                break
            places += 1
    return f"{rounded(value, places):,.{places}f}".replace("-", MINUS)


def span(lower: float | None, upper: float | None, places: int, against: Sequence[float | None] = ()) -> str:
    """An interval; a limit of None is unbounded."""
    low, high = (end if x is None else fixed(x, places, against) for x, end in ((lower, "−∞"), (upper, "∞")))
    return f"{low} to {high}"


def count(value: float | None) -> str:
    """A whole number, with thousands separators."""
    return fixed(value, 0)


def signed(value: int) -> str:
    """A change in a whole number."""
    return "+" * (value > 0) + count(value)


def places_for(value: float, digits: int = 3) -> int:
    """The decimals that show this many significant digits."""
    return max(0, digits - 1 - math.floor(math.log10(abs(settled(value))))) if value else 0


def significant(value: float | None, digits: int = 4) -> str:
    """To so many significant digits."""
    return MISSING if value is None else fixed(value, min(places_for(value, digits), 12))


def typed_places(values: Iterable[float | None], least: int = 0, most: int = 6) -> int:
    """The fewest decimals, within bounds, that show all of these exactly."""
    numbers = [value for value in values if value is not None]
    exact = (p for p in range(least, most) if all(abs(round(v, p) - v) <= 1e-10 * abs(v) for v in numbers))
    return next(exact, most)


def plain(value: float | None, least: int = 0) -> str:
    """As a person would have typed it: no trailing zeros beyond `least` decimals."""
    return MISSING if value is None else fixed(value, typed_places([value], least, max(least, places_for(value, 5))))


def rate(value: float | None) -> str:
    """A rate that was typed."""
    return plain(value, 2)


def effect(value: float | None, against: Iterable[float | None] = ()) -> str:
    """A margin, or any other comparison of two arms: to four decimals or digits, less any that are zero."""
    if value is None:
        return MISSING
    size = abs(settled(value))
    most = 4 if 0.01 <= size < 10 else places_for(value, 3 if size < 0.01 else 4)
    return fixed(value, typed_places([value], min(most, 2 * (size < 1 or not size.is_integer())), most), against)


def percent(value: float | None, places: int = 1, against: Iterable[float | None] = (), is_chance: bool = True) -> str:
    """A computed share. A chance that is nearly certain is not rounded up to 100%."""
    if value is None:
        return MISSING
    value = settled(value)
    if 1 - 0.5 * 10 ** -(places + 2) <= value <= 1 and places and is_chance:
        return f">{fixed(100 - 10**-places, places)}%"
    # A share that just reaches its target reads truly when rounded down to it; one that just misses does not.
    return fixed(100 * value, places, [100 * x for x in against if x is not None and (x > value or not places)]) + "%"


def share(value: float | None) -> str:
    """A typed share, as a percentage."""
    return MISSING if value is None else plain(round(100 * value, 10)) + "%"


def chance(value: float | None, against: Iterable[float | None] = ()) -> str:
    """A p-value or an error rate."""
    if value is None:
        return MISSING
    value, others = settled(value), [settled(other) for other in against if other is not None]
    floor = min([1e-4, *(10.0 ** math.floor(math.log10(other)) for other in others if other > 0)])
    if value < floor:
        return "<" + fixed(floor, places_for(floor, 1))
    return ">0.9999" if value > 0.9999 else fixed(value, max(4, places_for(floor, 1)), others)


def tail(value: float | None, against: Iterable[float | None] = ()) -> str:
    """A nominal level, which must be usable however small: to three significant digits."""
    return MISSING if value is None else fixed(value, max(4, min(places_for(value), 20)), against)


def series(words: Iterable[str], last: str = "and") -> str:
    """a, b and c."""
    *first, final = list(words) or [""]
    return f"{', '.join(first)} {last} {final}" if first else final


def in_percent(ratio: float | None) -> str:
    """A ratio as a bioequivalence study reports it."""
    return MISSING if ratio is None else f"{fixed(100 * ratio, 2)}%"
