"""The section on interim analyses, with its rules for stopping."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pydantic import Field

from reportgen import limits
from reportgen.inputs import fields as f
from reportgen.inputs.fields import Read, Section, between, items, one_of
from reportgen.inputs.scalars import squeezed

Claim = Literal["noninferiority", "superiority"]


@dataclass(frozen=True)
class OwnSpending:
    """The one-sided type I error spent up to each analysis."""

    cumulative_alpha: tuple[float, ...]


@dataclass(frozen=True)
class ConditionalPower:
    """The chance of success at the last analysis below which a trial is futile."""

    conditional_power: float


def _read_own_spending(value: Any) -> OwnSpending:
    if not isinstance(value, list) or not 2 <= len(value) <= limits.LOOKS:
        raise ValueError("needs a cumulative_alpha with one figure for each analysis, such as [0.001, 0.025]")
    return OwnSpending(tuple(map(between(0, 0.2, "[]").reader, value)))


def _read_conditional_power(value: Any) -> ConditionalPower:
    return ConditionalPower(between(0, 0.5, "(]").reader(value))


def _stopping_rule(named: Read, forms: Mapping[str, Callable[[Any], Any]], examples: str) -> Read:
    """A rule's name, or one of the `forms` that take a value, as {name: value}."""

    def read(value: Any) -> Any:
        for name, read_value in forms.items():
            if isinstance(value, dict) and [squeezed(key) for key in value] == [squeezed(name)]:
                return read_value(*value.values())
        try:
            return named.reader(value)
        except ValueError as error:
            raise ValueError(f"{error}, or {{hwang_shih_decani: -4}} with your own γ, or {examples}") from None

    return Read(read, {"anyOf": [named.schema, {"type": "object", "properties": {name: {} for name in forms}}]})


_GAMMA = {"hwang_shih_decani": between(-20, 10, "[]").reader}
_OBRIEN_FLEMING = "obf of obrienandfleming"
_EFFICACY = _stopping_rule(
    one_of(
        Literal["obrien_fleming", "pocock", "haybittle_peto", "none"],
        obrien_fleming=_OBRIEN_FLEMING,
        haybittle_peto="haybittle peto",
    ),
    _GAMMA | {"cumulative_alpha": _read_own_spending},
    "{cumulative_alpha: [0.001, 0.025]}",
)
_FUTILITY = _stopping_rule(
    one_of(Literal["obrien_fleming", "pocock"], obrien_fleming=_OBRIEN_FLEMING),
    _GAMMA | {"conditional_power": _read_conditional_power},
    "{conditional_power: 0.1}",
)
_NAMES: dict[str, Any] = {
    "choices": {
        "obrien_fleming": "O’Brien–Fleming",
        "hwang_shih_decani": "Hwang–Shih–DeCani",
        "haybittle_peto": "Haybittle–Peto",
        "cumulative_alpha": "your own spending",
        "noninferiority": "non-inferiority",
    }
}


class Interim(Section):
    looks: Annotated[tuple[Annotated[float, between(0.05, 1, "[]")], ...], items(limits.LOOKS, 2)] = Field(
        title="timing", description="the share of the information at each analysis, ending in 1"
    )
    efficacy: Annotated[str | float | OwnSpending, _EFFICACY] = Field(
        default="obrien_fleming",
        title="efficacy boundary",
        description="how the type I error is spent; none, to stop early only for futility",
        json_schema_extra=_NAMES,
    )
    futility: Annotated[str | float | ConditionalPower, _FUTILITY] | None = Field(
        default=None,
        title="futility boundary",
        description="how the type II error is spent, or the conditional power below which to stop",
        json_schema_extra=_NAMES,
    )
    binding: f.Flag = Field(
        default=False, title="binding futility", description="let the efficacy boundary count on the futility rule"
    )
    stop_for: Annotated[Claim, one_of(Claim)] = Field(
        default="noninferiority",
        title="stop early for",
        description="with fixed-sequence testing, the claim that ends the trial early",
        json_schema_extra=_NAMES,
    )

    @property
    def own_spending(self) -> tuple[float, ...] | None:
        """The type I error spent up to each analysis, where the design lists it."""
        return self.efficacy.cumulative_alpha if isinstance(self.efficacy, OwnSpending) else None

    @property
    def futile_below(self) -> float | None:
        """The conditional power that marks futility, where that is the rule."""
        return self.futility.conditional_power if isinstance(self.futility, ConditionalPower) else None
