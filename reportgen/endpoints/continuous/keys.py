"""The keys that a continuous endpoint adds to a design, and the rules between them."""

import math
from typing import Annotated

from pydantic import Field

from reportgen.endpoints.continuous.adjustment import adjustment_rules, is_adjusted
from reportgen.endpoints.continuous.visits import Visits
from reportgen.endpoints.design import EndpointDesign
from reportgen.endpoints.rows import TypedEffect
from reportgen.endpoints.sections import Observed
from reportgen.inputs import fields as f
from reportgen.inputs.fields import Section
from reportgen.inputs.rules import Violations, exclusive, needed, unused

OF_THE_LOGS = ("sd", "sd_test", "difference")  # on the ratio scale
_LARGEST_LOG = 5


class ContinuousAssumptions(Section):
    sd: f.Positive | None = Field(
        default=None,
        title="standard deviation",
        description="the control arm's SD; of the logs, for a ratio",
        json_schema_extra=f.IN_OWN_UNIT,
    )
    sd_test: f.Positive | None = Field(
        default=None,
        title="standard deviation in the test arm",
        description="the test arm's SD (the control's)",
        json_schema_extra=f.IN_OWN_UNIT,
    )
    difference: f.Number | None = Field(
        default=None,
        title="difference in means",
        description="the true difference in means, test minus control (0)",
        json_schema_extra=f.IN_OWN_UNIT,
    )
    cv: f.Positive | None = Field(
        default=None, title="coefficient of variation", description="for a ratio, in place of the standard deviation"
    )
    ratio: f.Ratio | None = Field(
        default=None, title="ratio of geometric means", description="the true ratio of geometric means (1)"
    )
    r_squared: Annotated[float, f.between(0, 0.99, "[]")] | None = Field(
        default=None,
        title="share of variance explained",
        description="R², the share of the outcome's variance within an arm that the covariates explain (0)",
        json_schema_extra=f.IN_SHARES,
    )
    baseline_correlation: Annotated[float, f.between(-0.99, 0.99, "[]")] | None = Field(
        default=None,
        title="correlation with baseline",
        description="in place of R², the baseline value's correlation with the outcome whose SD is given",
    )
    visits: Visits | None = Field(
        default=None, title="visits", description="for a mixed model, the visits and the dropout over them"
    )


class ContinuousArm(Section):
    mean: f.Number | None = Field(default=None, title="mean", description="the arm's mean; of the logs, for a ratio")
    geometric_mean: f.Positive | None = Field(
        default=None, title="geometric mean", description="for a ratio, in place of mean"
    )
    sd: f.Positive | None = Field(
        default=None, title="standard deviation", description="the arm's SD; of the logs, for a ratio"
    )
    n: f.ArmSize | None = Field(default=None, title="number analysed", description="participants analysed")


def typed_effect(design: EndpointDesign) -> TypedEffect | None:
    """Test versus control, where it is given in the margin's own unit."""
    given = design.assumptions
    if design.is_ratio and given.ratio:
        return TypedEffect("ratio", given.ratio)
    if design.is_ratio and given.difference and abs(given.difference) <= _LARGEST_LOG:
        return TypedEffect("difference", math.exp(given.difference))
    if design.scale == "standardized" and given.difference and given.sd:
        return TypedEffect("difference", given.difference / given.sd)
    return TypedEffect("difference", given.difference) if design.scale == "difference" and given.difference else None


def rules(design: EndpointDesign) -> Violations:
    """The SD wherever something rests on it, and figures that can be logs where they must be."""
    given = design.assumptions
    yield from exclusive(given, "assumptions", "sd_test cv")
    yield from adjustment_rules(design)
    margin_needs_sd = design.scale != "standardized" and (design.margin.index or design.test.standardizes_margin)
    if not given.cv and (design.size or given.sd_test or margin_needs_sd or design.given("index_table")):
        yield from needed(given, "assumptions", "sd", "give the control arm's standard deviation")
    if design.analysis.welch is False and given.sd_test not in (None, given.sd):
        yield "analysis.welch", "cannot be off when sd_test differs from sd: the pooled test loses its level; delete it"
    yield from log_scale_rules(design, OF_THE_LOGS)


def log_scale_rules(design: EndpointDesign, keys: tuple[str, ...]) -> Violations:
    """For a ratio, these assumptions are of the logs."""
    given, grids = design.assumptions, design.sensitivity
    if not design.is_ratio:
        return
    for key in given.given(*keys):
        if abs(getattr(given, key)) > _LARGEST_LOG:
            advice = f"give it for the natural logs, or give {'cv' if 'sd' in keys else 'cv_within'} and ratio"
            yield f"assumptions.{key}", f"is too large for the log scale on which a ratio is analysed; {advice}"
    for key in grids.given(*keys) if grids else ():
        if max(map(abs, getattr(grids, key))) > _LARGEST_LOG:
            yield f"sensitivity.{key}", "is too large for the log scale; give values for the natural logs"


def result_rules(design: EndpointDesign, path: str, result: Observed) -> Violations:
    """A mean, SD and n for each arm."""
    if is_adjusted(design):
        problem = f"gives the arms' summaries, from which the {design.test.label} cannot be fitted"
        yield path, f"{problem}; give the model's estimate and its limits as test_vs_control"
        return
    if result.strata:
        yield f"{path}.strata", "need a binary endpoint type; give the adjusted estimate as test_vs_control"
        return
    yield from needed(result, path, "test control", "give both arms, or test_vs_control")
    for place, cell in result.cells():
        yield from _arm(design, f"{path}.{place}", cell)


def _arm(design: EndpointDesign, path: str, cell: ContinuousArm) -> Violations:
    if not design.is_ratio:
        yield from unused(cell, path, "geometric_mean", "for this endpoint type and scale")
    yield from exclusive(cell, path, "mean geometric_mean")
    yield from needed(cell, path, "sd n" if cell.geometric_mean else "mean sd n", "give the arm's mean, sd and n")
    if cell.n == 1:
        yield f"{path}.n", "must be at least 2 for there to be an SD"
    if design.is_ratio and (abs(cell.mean or 0) > math.log(1e9) or (cell.sd or 0) > _LARGEST_LOG):
        yield path, "is too large for the log scale; give geometric_mean, or the mean of the logs, and the logs' sd"
