"""What the documents show of each assumption that is varied."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from reportgen.results.size import Sensitivity
from reportgen.study import vocabulary as terms
from reportgen.study.results import Results

_AT_TWO_DECIMALS = (
    "rate",
    "ratio",
    "retention",
    "margin",
    "icc",
    "only",
    "discordant",
    "cv_within",
)  # the last word of the key
_CHART_PREFIXES = {"by-": "design", "type1-error-by-": "type1_error", "power-by-": "power", "size-by-": "size"}


@dataclass(frozen=True)
class Variation:
    """One sensitivity table. `charts` holds the names of its figures, by what each shows."""

    key: str
    name: str
    table: Sensitivity
    is_main: bool
    decimals: int
    charts: dict[str, str]
    powers: list[float]
    errors: list[float]
    moves_only_duration: bool
    shows_margin: bool
    shows_events: bool
    shows_participants: bool
    has_gaps: bool

    @property
    def power_moves(self) -> bool:
        """Whether the power depends on it."""
        return len(set(self.powers)) > 1 and not self.moves_only_duration

    @property
    def shows_error(self) -> bool:
        """Whether there is a column for the type I error."""
        return any(self.errors)

    @property
    def has_more_than_power(self) -> bool:
        """Whether any other column describes the planned size."""
        return self.shows_error or bool(self.table.months)


def _charts(key: str, charts: Sequence[str]) -> dict[str, str]:
    shows = {prefix + key.replace("_", "-"): what for prefix, what in _CHART_PREFIXES.items()}
    return {shows[name]: name for name in charts if name in shows}


def _variation(r: Results, key: str, charts: Sequence[str]) -> Variation:
    assert r.size is not None
    table, has_target = r.sensitivity[key], r.size.target_power is not None
    moves_only_duration = key in r.design.kind.timing_keys and r.size.unit == "events"
    errors = (table.type1_error or ()) if key == "control_rate" else ()
    needed = (table.events or table.sizes or ()) if has_target else ()
    cells = (*table.power, *needed, *(errors if any(errors) else ()), *(table.months or ()))
    return Variation(
        key=key,
        name=terms.assumption_name(r.leading_design, key),
        table=table,
        is_main=key == next(iter(r.sensitivity)),
        decimals=2 if key.endswith(_AT_TWO_DECIMALS) else 0,
        charts=_charts(key, charts),
        powers=[power for power in table.power if power is not None],
        errors=[error for error in errors if error is not None],
        moves_only_duration=moves_only_duration,
        shows_margin=bool(table.margin) and r.design.margin_moves and key == "control_rate",
        shows_events=has_target and bool(table.events) and not moves_only_duration,
        shows_participants=has_target and bool(table.sizes),
        has_gaps=None in cells,
    )


def variations_of(r: Results, charts: Sequence[str]) -> list[Variation]:
    """The main one, which the protocol prints, comes first."""
    return [_variation(r, key, charts) for key in r.sensitivity]


class ErrorAtRate(NamedTuple):
    """A type I error, and the control rate that gives it."""

    error: float
    rate: float


def worse_further_out(r: Results) -> ErrorAtRate | None:
    """The highest type I error in the table by control rate, if that is above the worst near the assumed rate."""
    table = r.sensitivity.get("control_rate")
    if table is None or not table.type1_error or r.size is None or r.size.worst_type1_error is None:
        return None
    highest = max(ErrorAtRate(error or 0.0, rate) for error, rate in zip(table.type1_error, table.values, strict=True))
    return highest if highest.error > r.size.worst_type1_error + 1e-12 else None
