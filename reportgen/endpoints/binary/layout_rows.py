"""How the binary type's row changes in the other layouts, with the keys and rules that those add."""

from dataclasses import replace
from typing import Annotated

from pydantic import Field

from reportgen.endpoints.binary import keys
from reportgen.endpoints.binary.in_clusters import ClusteredRates
from reportgen.endpoints.binary.pairs import PairedRates
from reportgen.endpoints.binary.with_placebo import ThreeArmRates
from reportgen.endpoints.clustered import cluster_method
from reportgen.endpoints.design import EndpointDesign
from reportgen.endpoints.rows import EndpointType, Method, TypedEffect, keys_of
from reportgen.endpoints.sections import Observed
from reportgen.endpoints.with_placebo import NO_PLACEBO_ARM, contrast_method
from reportgen.endpoints.within import WITHIN_REASONS
from reportgen.inputs import fields as f
from reportgen.inputs.fields import Section
from reportgen.inputs.rules import Violations, needed

_Share = Annotated[float, f.between(0, 1, "[]")]
_ONLY_DISCORDANT = "since only those whose two outcomes differ bear on the test; give test_only and control_only"


class PairsAssumptions(Section):
    test_only: _Share | None = Field(
        default=None,
        title="share with the outcome on test only",
        description="the share of participants who have the outcome on the test and not on the control",
        json_schema_extra=f.IN_SHARES,
    )
    control_only: _Share | None = Field(
        default=None,
        title="share with the outcome on control only",
        description="the share of participants who have the outcome on the control and not on the test",
        json_schema_extra=f.IN_SHARES,
    )


class PlaceboAssumptions(keys_of(keys.BinaryAssumptions, "control_rate", "test_rate")):  # type: ignore[misc]
    placebo_rate: f.Rate | None = Field(
        default=None, title="placebo rate", description="the placebo arm's true rate", json_schema_extra=f.IN_SHARES
    )


def _pairs_effect(design: EndpointDesign) -> TypedEffect | None:
    given = design.assumptions
    if given.test_only is None or given.control_only is None:
        return None
    return TypedEffect("test_only", given.test_only - given.control_only)


def _pairs_rules(design: EndpointDesign) -> Violations:
    given = design.assumptions
    if design.size or given.given("test_only", "control_only"):
        yield from needed(given, "assumptions", "test_only control_only", "give both shares of discordant pairs")
    if _pairs_effect(design) and not 0 < given.test_only + given.control_only <= 1:
        yield "assumptions.control_only", "must add up with test_only to more than 0 and at most 1; check both"
    if sorted(design.layout.sequences) != ["RT", "TR"]:
        problem = "must be TR and RT for a binary endpoint, whose test takes one pair of outcomes from each participant"
        yield "endpoint.type", f"layout.sequences {problem}; use two periods"


def _pairs_result(design: EndpointDesign, path: str, result: Observed) -> Violations:
    if result.pairs and not result.pairs.total:
        yield f"{path}.pairs", "has no participants; check the four counts"


def _control_rate_rules(design: EndpointDesign) -> Violations:
    if design.size or design.assumptions.test_rate:
        yield from needed(
            design.assumptions, "assumptions", "control_rate", "give the control arm's rate, such as 0.80"
        )


def _placebo_rules(design: EndpointDesign) -> Violations:
    yield from _control_rate_rules(design)
    if design.size:
        yield from needed(design.assumptions, "assumptions", "placebo_rate", "give the placebo arm's rate")


def _paired_test(label: str) -> Method:
    return Method(
        label=label,
        scales=("difference",),
        goes_with=frozenset(["equivalence", "superiority", "interim", "critical_value", "exact_size"]),
        reasons=WITHIN_REASONS | {"calibrate": "that runs over control rates, and pairs have none to assume"},
    )


def with_layouts(parallel: EndpointType) -> EndpointType:
    """The type's row, with a row for each other layout that it serves."""
    shared = replace(parallel, scales={"difference": parallel.scales["difference"]}, arm_summary=Section)
    pairs = replace(
        shared,
        variant="within",
        model_for=lambda _: PairedRates,
        methods={"score": _paired_test("score test of Tango"), "wald": _paired_test("paired Wald test")},
        assumptions=PairsAssumptions,
        effect_keys=("test_only", "control_only"),
        misplaced=dict.fromkeys(("control_rate", "test_rate"), _ONLY_DISCORDANT),
        own_keys=(),
        typed_effect=_pairs_effect,
        rules=_pairs_rules,
        result_key="pairs",
        result_rules=_pairs_result,
    )
    clustered = replace(
        shared,
        variant="clustered",
        model_for=lambda _: ClusteredRates,
        methods={"wald": cluster_method("difference")},
        assumptions=keys_of(keys.BinaryAssumptions, "control_rate", "test_rate"),
        own_keys=("priors.control_rate",),
        rules=_control_rate_rules,
        result_key="clustered",
        result_has_df=True,
        result_rules=lambda *_: iter(()),
    )
    placebo = replace(
        parallel,
        variant="placebo",
        model_for=lambda _: ThreeArmRates,
        scales=shared.scales,
        methods={"score": contrast_method("score test"), "wald": contrast_method("Wald test")},
        assumptions=PlaceboAssumptions,
        own_keys=(),
        rules=_placebo_rules,
    )
    layouts = {"crossover": pairs, "paired": pairs, "cluster": clustered, "placebo": placebo}
    return replace(parallel, layouts=layouts, misplaced={"placebo_rate": NO_PLACEBO_ARM})
