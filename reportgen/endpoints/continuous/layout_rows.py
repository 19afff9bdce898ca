"""How the continuous type's row changes in the other layouts, with the keys and rules that those add."""

from dataclasses import replace

from pydantic import Field

from reportgen.endpoints.clustered import cluster_method
from reportgen.endpoints.continuous import keys
from reportgen.endpoints.continuous.in_layouts import ClusteredMeans, WithinMeans
from reportgen.endpoints.continuous.with_placebo import ThreeArmMeans
from reportgen.endpoints.design import EndpointDesign
from reportgen.endpoints.layouts import sequences_of
from reportgen.endpoints.rows import EndpointType, Method, keys_of
from reportgen.endpoints.sections import Observed
from reportgen.endpoints.with_placebo import NO_PLACEBO_ARM, contrast_method
from reportgen.endpoints.within import WITHIN_REASONS
from reportgen.inputs import fields as f
from reportgen.inputs.fields import Section
from reportgen.inputs.rules import Violations, exclusive, needed, unused

_SCALES = ("difference", "ratio")
_SPREADS = ("sd_within", "cv_within", "sd_difference")
_LARGEST_CV, _LARGEST_RATIO = 4, 20  # that are believed; anything more has lost its percent sign
_AMBIGUOUS = "since it could be the variation between participants or within them, and only the second counts here"


class WithinAssumptions(keys_of(keys.ContinuousAssumptions, "difference", "ratio")):  # type: ignore[misc]
    sd_within: f.Positive | None = Field(
        default=None,
        title="within-participant standard deviation",
        description="the SD of one participant's outcomes on one treatment; of the logs, for a ratio",
        json_schema_extra=f.IN_OWN_UNIT,
    )
    cv_within: f.Positive | None = Field(
        default=None,
        title="within-participant coefficient of variation",
        description="for a ratio, in place of the within-participant standard deviation",
    )


class PairedAssumptions(WithinAssumptions):
    sd_difference: f.Positive | None = Field(
        default=None,
        title="standard deviation of the differences",
        description="in place of the within-participant SD, that of test minus control; of the logs, for a ratio",
        json_schema_extra=f.IN_OWN_UNIT,
    )


class PlaceboAssumptions(keys_of(keys.ContinuousAssumptions, "sd", "sd_test", "difference")):  # type: ignore[misc]
    placebo_difference: f.Number | None = Field(
        default=None,
        title="difference of placebo from control",
        description="the true difference in means, placebo minus control",
        json_schema_extra=f.IN_OWN_UNIT,
    )
    sd_placebo: f.Positive | None = Field(
        default=None,
        title="standard deviation in the placebo arm",
        description="the placebo arm's SD (the control's)",
        json_schema_extra=f.IN_OWN_UNIT,
    )


def _typed_as_percent(path: str, value: float | None, largest: float) -> Violations:
    if value and value > largest:
        yield path, f"{value:g} looks like a percentage; write {value / 100:g} or {value:g}%"


def _within_rules(design: EndpointDesign) -> Violations:
    given = design.assumptions
    if design.size and not given.given(*_SPREADS, "sd", "cv"):
        key = "cv_within" if design.is_ratio else "sd_within"
        yield from needed(given, "assumptions", key, "give the variation within participants")
    yield from keys.log_scale_rules(design, ("sd_within", "sd_difference", "difference"))
    yield from _typed_as_percent("assumptions.cv_within", given.cv_within, _LARGEST_CV)
    yield from _typed_as_percent("assumptions.ratio", given.ratio, _LARGEST_RATIO)


def _within_result(design: EndpointDesign, path: str, result: Observed) -> Violations:
    given, path, crossover = result.within, f"{path}.within", sequences_of(design)
    assert given is not None
    if not design.is_ratio:
        yield from unused(given, path, "cv", "unless endpoint.scale is ratio")
    else:
        yield from _typed_as_percent(f"{path}.cv", given.cv, _LARGEST_CV)
        yield from _typed_as_percent(f"{path}.estimate", given.estimate, _LARGEST_RATIO)
    yield from exclusive(given, path, "sd cv")
    if not given.given("sd", "cv"):
        yield from needed(given, path, "cv" if design.is_ratio else "sd", "give the variation within participants")
    if len(given.per_sequence) != (count := len(crossover.sequences)):
        wanted = f"a number for each of the {count} sequences" if count > 1 else "one number, of participants"
        yield f"{path}.per_sequence", f"does not fit the layout; list {wanted}"
    elif crossover.degrees_of_freedom(given.per_sequence) < 1:
        yield f"{path}.per_sequence", "leaves no degrees of freedom for the variance; check the numbers"


def _clustered_rules(design: EndpointDesign) -> Violations:
    given = design.assumptions
    yield from exclusive(given, "assumptions", "sd_test cv")
    if not given.cv and (design.size or given.sd_test):
        yield from needed(given, "assumptions", "sd", "give the standard deviation in all, between clusters and within")
    yield from keys.log_scale_rules(design, keys.OF_THE_LOGS)


def _placebo_rules(design: EndpointDesign) -> Violations:
    given = design.assumptions
    if design.size or given.given("sd_test", "sd_placebo"):
        yield from needed(given, "assumptions", "sd", "give the control arm's standard deviation")
    if design.size:
        yield from needed(
            given, "assumptions", "placebo_difference", "give the true mean on placebo less the control's"
        )
    if design.analysis.welch is False and {given.sd_test, given.sd_placebo} - {None, given.sd}:
        yield "analysis.welch", "cannot be off when the arms' SDs differ: the pooled test loses its level; delete it"


def with_layouts(parallel: EndpointType) -> EndpointType:
    """The type's row, with a row for each other layout that it serves."""
    shared = replace(parallel, own_keys=("priors.sd",), arm_summary=Section)
    difference, ratio = (parallel.scales[name] for name in _SCALES)

    def within(label: str, assumptions: type[Section]) -> EndpointType:
        goes_with = frozenset(["equivalence", "superiority", "interim"])
        test = Method(label=label, scales=_SCALES, goes_with=goes_with, reasons=WITHIN_REASONS)  # type: ignore[arg-type]
        return replace(
            shared,
            variant="within",
            model_for=lambda _: WithinMeans,
            scales={"difference": replace(difference, lacks=("cv_within", "ratio")), "ratio": ratio},
            methods={"t": test},
            assumptions=assumptions,
            alternatives=(_SPREADS, ("difference", "ratio")),
            misplaced={key: f"{_AMBIGUOUS}; give {key}_within in its place" for key in ("sd", "cv")},
            rules=_within_rules,
            result_key="within",
            result_has_df=True,
            result_rules=_within_result,
        )

    clustered = replace(
        shared,
        variant="clustered",
        model_for=lambda _: ClusteredMeans,
        scales={"difference": difference, "ratio": ratio},
        methods={"t": cluster_method(*_SCALES)},
        assumptions=keys_of(keys.ContinuousAssumptions, "sd", "sd_test", "difference", "cv", "ratio"),
        rules=_clustered_rules,
        result_key="clustered",
        result_has_df=True,
        result_rules=lambda *_: iter(()),
    )
    placebo = replace(
        parallel,
        variant="placebo",
        model_for=lambda _: ThreeArmMeans,
        scales={"difference": difference},
        methods={"t": replace(contrast_method("t test"), own_keys=("analysis.welch",))},
        assumptions=PlaceboAssumptions,
        own_keys=(),
        rules=_placebo_rules,
    )
    layouts = {
        "placebo": placebo,
        "crossover": within("crossover t test", WithinAssumptions),
        "paired": within("paired t test", PairedAssumptions),
        "cluster": clustered,
    }
    return replace(
        parallel, layouts=layouts, misplaced=dict.fromkeys(("placebo_difference", "sd_placebo"), NO_PLACEBO_ARM)
    )
