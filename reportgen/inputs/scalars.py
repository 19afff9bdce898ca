"""Numbers, dates, choices and text as people write them. Each reader raises ValueError with the remedy."""

import datetime
import difflib
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from reportgen.formats import MONTHS, series

_DASHES = str.maketrans(dict.fromkeys("−–—‐‑‒", "-") | dict.fromkeys("\u200b\ufeff\u00ad\u200e\u200f", ""))
EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")  # 1,234 or 1.234
_FRACTION = re.compile(r"([-+]?[\d.,]+) ?[/⁄] ?([\d.,]+)")
_SLIP = 0.8  # the likeness of a misspelling; a word less alike means something else
_EXACT = 12  # the decimals that a fraction is taken to have


def quoted(value: Any) -> str:
    """A user's value for an error message, cut to a readable length."""
    if isinstance(value, dict | list):
        return "a list" if isinstance(value, list) else "a group of keys"
    text = str(value)
    return f"'{text[:60]}…'" if len(text) > 60 else f"'{text}'"


def tidy(value: Any) -> str:
    """Typed text with plain signs and spaces, and without the quotation marks that Word adds."""
    return unicodedata.normalize("NFKC", re.sub("[¹²³⁰-⁹¼-¾]", "?", str(value))).translate(_DASHES).strip(" \t\n“”‘’„")


@dataclass(frozen=True)
class Printed:
    """A number with the precision it was typed to."""

    value: float
    places: int
    percent: bool

    @property
    def half_unit(self) -> float:
        """Half a unit of the last digit typed."""
        decimals = self.places + 2 if self.percent else self.places
        return 0.5 * 10.0**-decimals


def _read_fraction(value: Any, numerator: str, denominator: str) -> Printed:
    if read_number(denominator) == 0:
        raise ValueError(f"{quoted(value)} divides by zero; write a fraction such as 2/3")
    return Printed(read_number(read_number(numerator) / read_number(denominator)), _EXACT, percent=False)


def read_printed(value: Any, whole: bool = False) -> Printed:
    """A number. In a `whole` one, a comma before three digits can only separate thousands."""
    if isinstance(value, bool | dict | list) or value is None:
        raise ValueError(f"must be a number, not {quoted(value)}")
    text = re.sub(r"^([-+]) ", r"\1", tidy(value))
    if not whole and (fraction := _FRACTION.fullmatch(text)):
        return _read_fraction(value, *fraction.groups())
    percent = text.endswith("%")
    text = text.removesuffix("%").strip().replace("·", ".")
    if isinstance(value, str) and EITHER_WAY.fullmatch(text) and ("," in text) != whole:
        digits = re.sub("[.,]", "", text)
        raise ValueError(f"{quoted(value)} could be {digits} or {text.replace(',', '.')}; write it as one of those")
    if grouped := re.fullmatch(r"[-+]?[1-9]\d{0,2}([ ,.'’])\d{3}(\1\d{3})*((?!\1)[.,]\d+)?", text):
        text = text if EITHER_WAY.fullmatch(text) and "." in text else text.replace(grouped[1], "")
    text = text.replace(",", ".")
    if len(text) > 40 or not re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?", text, re.ASCII):
        raise ValueError(f"{quoted(value)} is not a number; write digits alone, such as 0.80, 80% or 250")
    exact = Decimal(text)
    number = float(exact / 100 if percent else exact)
    if number and not 1e-12 <= abs(number) <= 1e12:
        raise ValueError(f"{quoted(value)} is beyond the limit of 1e-12 to 1e12 in size; change its unit")
    return Printed(number, max(-12, min(20, -int(exact.as_tuple().exponent))), percent)


def read_number(value: Any) -> float:
    """Any finite number."""
    return read_printed(value).value


def read_whole(value: Any) -> int:
    """A whole number."""
    printed = read_printed(value, whole=True)
    if printed.percent or not printed.value.is_integer():
        raise ValueError(f"{quoted(value)} is not a whole number; write a count, such as 250")
    return int(printed.value)


def read_ratio(value: Any) -> float:
    """An allocation, as 2 or 2:1."""
    parts = (
        [read_number(part) for part in re.split("[:/∶]| to ", value)]
        if isinstance(value, str)
        else [read_number(value)]
    )
    if len(parts) > 2 or min(parts) <= 0 or not 0.05 <= (ratio := parts[0] / [*parts, 1][1]) <= 20:
        raise ValueError(f"{quoted(value)} is not an allocation between 1:20 and 20:1; write test to control, as 2:1")
    return ratio


def read_date(value: Any) -> datetime.date:
    """A date in any order that can be read only one way."""
    text = re.sub(r"[t ]\d\d?:\d\d.*|(?<=\d)(st|nd|rd|th)\b", "", tidy(value).lower())
    parts = re.findall(r"\d+|[^\W\d]+", re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", text))
    named = [i + 1 for p in parts for i, month in enumerate(MONTHS) if len(p) > 2 and month.lower().startswith(p)]
    digits = [p for p in parts if p.isdecimal()]
    years = [int(p) for p in digits if len(p) == 4]
    rest = [int(p) for p in digits if len(p) <= 2]
    if len(parts) == 3 and len(years) == 1 and len(rest) + len(named) == 2 and rest:
        month, day = (named[0], rest[0]) if named else rest if len(parts[0]) == 4 else sorted(rest)
        if not named and len(parts[0]) != 4 and month != day <= 12:
            options = f"{years[0]}-{month:02}-{day:02} or {years[0]}-{day:02}-{month:02}"
            raise ValueError(f"{quoted(value)} is ambiguous; write {options}")
        if 1900 <= years[0] <= 2200:
            try:
                return datetime.date(years[0], month, day)
            except ValueError:
                pass
    raise ValueError(f"{quoted(value)} is not a date; write year-month-day, as 2026-12-21")


def squeezed(value: Any) -> str:
    """A word without its case, accents, spaces or punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", str(value)).casefold())


def read_choice(value: Any, spellings: Mapping[str, str]) -> str:
    """The choice that this is a spelling of. `spellings` maps squeezed words to choices."""
    word = "" if isinstance(value, dict | list) else squeezed(value)
    if word in spellings:
        return spellings[word]
    near = difflib.get_close_matches(word[:60], spellings, 1, _SLIP)
    hint = f"did you mean {spellings[near[0]]}? " if near else ""
    choices = series(dict.fromkeys(spellings.values()), "or")
    raise ValueError(f"{quoted(value)} is not a choice here; {hint}{'Write' if near else 'write'} {choices}")


def read_flag(value: Any) -> bool:
    """Yes or no."""
    spellings = dict.fromkeys(["true", "yes", "on"], "true") | dict.fromkeys(["false", "no", "off"], "false")
    return read_choice(value, spellings) == "true"


def read_text(value: Any, limit: int, paragraphs: bool = False) -> str:
    """Text, on one line unless it may hold `paragraphs`."""
    if isinstance(value, bool | dict | list) or value is None:
        raise ValueError(f"must be text, not {quoted(value)}; put it in quotes")
    text = re.sub("[\u00ad\u200b\ufeff]", "", unicodedata.normalize("NFC", str(value)))
    if hidden := re.search("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]", text):
        raise ValueError(f"holds the control character U+{ord(hidden[0]):04X}; remove it")
    text = re.sub(r"[ \t]+" if paragraphs else r"[ \t\n]+", " ", text).strip()
    if not text:
        raise ValueError("is empty; write the text, or delete the key")
    if len(text) > limit:
        raise ValueError(f"is longer than the limit of {limit:,} characters; shorten it")
    return text
