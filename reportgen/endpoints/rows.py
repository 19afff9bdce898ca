"""What an endpoint type declares about itself, its scales and its methods. What it does not declare is refused."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from pydantic import create_model

from reportgen.endpoints.sections import Observed
from reportgen.inputs.fields import Section
from reportgen.inputs.rules import Violations

if TYPE_CHECKING:
    from reportgen.endpoints.design import EndpointDesign
    from reportgen.endpoints.model import Endpoint

Feature = Literal[
    "equivalence", "unequal_arms", "sloped_margin", "curved_margin", "superiority", "interim", "reestimation",
    "critical_value", "calibrate", "exact_size", "published_size", "lachin_foulkes_size", "test_arms",
]  # fmt: skip

# What any statistic that is standard normal on a fixed margin can go with.
NORMAL_THEORY: frozenset[Feature] = frozenset(
    ["equivalence", "unequal_arms", "superiority", "interim", "critical_value", "test_arms"]
)
INDEX_KEYS = ("margin.index", "index_table")  # for the types that have an inferiority index
ADJUSTED = ("analysis.covariates", "analysis.strata")  # for the methods that can take them
SHARED_HISTORY: Mapping[Feature, str] = {
    "interim": "every interim analysis shares the one historical estimate, so the spending boundaries do not hold",
    "test_arms": "every comparison would share the one historical estimate, and not the control arm alone",
}


@dataclass(frozen=True, kw_only=True)
class Method:
    """A primary analysis. Its words are in `templates/methods/`, under its name."""

    label: str
    scales: tuple[str, ...]
    goes_with: frozenset[Feature]
    reasons: Mapping[Feature, str] = field(default_factory=dict)  # for a refusal, where the usual one is not right
    spellings: str = ""
    own_keys: tuple[str, ...] = ()  # keys that have no effect with a method that does not list them
    retention: Literal["log", "linear"] | None = None  # the scale of a test that uses history in place of a margin
    of_arm_means: bool = False  # whether a difference needs only each arm's own mean or rate, and its variance
    standardizes_margin: bool = False  # whether the margin is a number of control SDs, whatever those turn out to be

    def label_in(self, design: "EndpointDesign") -> str:
        """What it is called in this design."""
        return self.label


def synthesis(*scales: str, also: tuple[Feature, ...] = ()) -> Method:
    """The synthesis test, which serves any estimate that is near enough normal."""
    return Method(
        label="synthesis test",
        scales=scales,
        goes_with=frozenset(["unequal_arms", "superiority", "critical_value", *also]),
        reasons=SHARED_HISTORY,
        spellings="rothmann synthesistest",
        retention="log",
        own_keys=("history.variance_inflation",),
    )


class ArmValue(NamedTuple):
    """What a single arm's own result is, for history that comes from separate studies."""

    noun: str
    advice: str = ""
    low: float = -math.inf
    high: float = math.inf
    se_of_log: bool = False
    compared_as_odds: bool = False


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """A scale on which the arms are compared. The name of a ratio ends in "ratio"."""

    label: str  # "{time}" in it stands for `endpoint.at_months`
    spellings: str = ""
    falls_as_rises: str | None = None  # what `endpoint.better` is of, where the comparison falls as that rises
    pooled_as: str | None = None  # the measure that `stats.pooling.contrast` makes of a historical trial's counts
    arm: ArmValue | None = None
    of_proportions: bool = False
    least_places: int = 0  # the fewest decimals that it is printed to; a ratio always has three
    in_own_unit: bool = False  # the outcome's unit may be percent, so a percent sign is ambiguous
    unit: str = ""  # in the singular, where the scale itself fixes one
    lacks: tuple[str, ...] = ()  # assumptions of the type that have no meaning on this scale
    if_typed_as_difference: str = (
        "a difference, but this scale is a ratio; write the ratio, or set endpoint.scale to difference"
    )

    @property
    def in_person_time(self) -> bool:
        """Whether it compares events over time at risk."""
        return self.pooled_as == "rate_ratio"


class TypedEffect(NamedTuple):
    """Test versus control on the design's scale, and the assumption that sets it."""

    key: str
    value: float


def keys_of(section: type[Section], *keys: str) -> type[Section]:
    """A section with only some of another's keys."""
    fields: dict[str, Any] = {key: (section.model_fields[key].annotation, section.model_fields[key]) for key in keys}
    return create_model(section.__name__, __base__=Section, __module__=__name__, **fields)


@dataclass(frozen=True, kw_only=True)
class EndpointType:
    """A row of `table.py`. The first scale is the default, and so is the first method that serves a scale."""

    model_for: Callable[["EndpointDesign"], type["Endpoint"]]
    spellings: str = ""
    scales: Mapping[str, Comparison]
    methods: Mapping[str, Method]
    assumptions: type[Section]  # each key's title is its name in the documents
    effect_keys: tuple[str, ...]  # the assumptions that set test versus control, the likeliest first
    control_keys: tuple[str, ...] = ()  # any of those that describe the control arm too
    alternatives: tuple[tuple[str, ...], ...] = ()  # sets of assumptions that say the same thing in other ways
    timing_keys: tuple[str, ...] = ()  # those that move the participants and the duration, and not the events
    arm_summary: type[Section]  # the keys of one arm of an observed result
    own_keys: tuple[str, ...] = ()  # keys of shared sections that have no effect for a type that does not list them
    least_pilot_arm: int = 2
    missing_data: tuple[str, ...]  # the ways of handling it that suit this type, besides multiple imputation
    models_losses: Callable[["EndpointDesign"], bool] = lambda _: False  # if so, sizes count those randomized
    typed_effect: Callable[["EndpointDesign"], TypedEffect | None]
    rules: Callable[["EndpointDesign"], Violations]
    result_rules: Callable[["EndpointDesign", str, Observed], Violations]  # for a result given arm by arm
    layouts: Mapping[str, "EndpointType"] = field(default_factory=dict)  # its rows in the other layouts that it serves
    refused_layouts: Mapping[str, str] = field(default_factory=dict)  # the rest, each with the reason

    # For a row in `layouts`.
    variant: str = ""  # names its templates, which come before the type's own
    misplaced: Mapping[str, str] = field(default_factory=dict)  # why a parallel trial's assumption has no effect
    result_key: str | None = None  # what an observed result holds in place of the arms
    result_has_df: bool = False  # whether that gives the degrees of freedom of a t test

    @property
    def test_arm_keys(self) -> tuple[str, ...]:
        """The assumptions in which one test arm can differ from another."""
        return tuple(key for key in self.effect_keys if key not in self.control_keys)

    def in_layout(self, layout: str) -> "EndpointType":
        """The row for a layout. One that is refused has the parallel trial's, so that other rules can be checked."""
        return self.layouts.get(layout, self)
