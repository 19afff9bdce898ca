"""What a design can ask of a method, and why a method that does not declare it is refused."""

from collections.abc import Callable
from typing import NamedTuple

from reportgen.endpoints.rows import Feature
from reportgen.spec.design import Design


class Request(NamedTuple):
    """`key` is where a refusal is reported; with none, that is at the method. `label` completes "cannot go with"."""

    label: str
    is_made: Callable[[Design], object]
    reason: str
    key: str | None = None


def _sized_by(formula: str) -> Callable[[Design], bool]:
    return lambda design: design.size is not None and design.size.formula == formula


REQUESTS: dict[Feature, Request] = {
    "equivalence": Request(
        "an objective of equivalence", lambda design: design.equivalence, "it is defined for one side alone"
    ),
    "unequal_arms": Request(
        "an unequal ratio of the arms",
        lambda design: design.allocation != 1 and not design.layout_row.compares_within,
        "it needs equal arms",
    ),
    "sloped_margin": Request(
        "a hybrid or piecewise margin.shape",
        lambda design: design.margin.shape in ("hybrid", "piecewise"),
        "it does not allow for a margin that is estimated from the control rate",
    ),
    "curved_margin": Request(
        "a curve as margin.shape", lambda design: design.margin.shape == "curve", "it needs a straight null boundary"
    ),
    "superiority": Request(
        "a claim of superiority",
        lambda design: design.claims_superiority,
        "superiority is read from the same interval, and its variance is tied to the margin",
        "hierarchy.steps",
    ),
    "interim": Request(
        "interim analyses",
        lambda design: design.interim,
        "the boundaries need a statistic that is standard normal under the null",
        "interim",
    ),
    "test_arms": Request(
        "several test arms",
        lambda design: design.layout_name == "test_arms",
        "the procedures need statistics that are standard normal under the null, at every level",
    ),
    "reestimation": Request(
        "blinded re-estimation",
        lambda design: design.reestimation,
        "its type I error after re-estimation is not worked out here",
        "reestimation",
    ),
    "critical_value": Request(
        "a critical value of your own",
        lambda design: design.analysis.critical_value,
        "its critical value is not a normal quantile, so to be stricter lower alpha_one_sided",
        "analysis.critical_value",
    ),
    "calibrate": Request(
        "calibration",
        lambda design: design.analysis.calibrate,
        "that needs exact sums over a binary outcome, and a normal critical value to raise",
        "analysis.calibrate",
    ),
    "exact_size": Request(
        "the exact size formula", _sized_by("exact"), "that sums over a binary outcome", "size.formula"
    ),
    "published_size": Request(
        "the published size formula", _sized_by("published"), "that is the ratio test's own", "size.formula"
    ),
    "lachin_foulkes_size": Request(
        "the Lachin–Foulkes formula",
        lambda design: _sized_by("lachin_foulkes")(design) and not design.is_further,
        "that is for a hazard ratio against a fixed margin",
        "size.formula",
    ),
}
