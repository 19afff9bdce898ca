"""The keys of a layout, and of the results that only a crossover, paired or cluster randomized trial has."""

import re
from typing import Annotated, Any, Literal

from pydantic import Field

from reportgen.inputs import fields as f
from reportgen.inputs.fields import Read, Section, between, items, one_of
from reportgen.inputs.scalars import quoted, read_whole

LayoutType = Literal["parallel", "crossover", "paired", "cluster"]
Icc = Annotated[float, between(0, 0.99, "[]")]
ClusterSize = Annotated[float, between(2, 100_000, "[]")]
SizeCv = Annotated[float, between(0, 2, "[]")]
_MOST_SEQUENCES = 8


def _read_sequence(value: Any) -> str:
    if not (isinstance(value, str) and re.fullmatch("[TR]{2,6}", value.strip().upper())):
        raise ValueError(f"{quoted(value)} is not a sequence; write T (test) or R (control) for each of 2 to 6 periods")
    return value.strip().upper()


TreatmentSequence = Annotated[str, Read(_read_sequence, {"type": "string"})]


class LayoutSection(Section):
    type: Annotated[
        LayoutType, one_of(LayoutType, parallel="parallelgroup", cluster="clusterrandomized clusterrandomised")
    ] = Field(
        default="parallel",
        title="layout",
        description="how treatments are given out: parallel, crossover, paired or cluster",
        json_schema_extra={"choices": {"parallel": "parallel arms", "cluster": "cluster randomized"}},
    )
    sequences: Annotated[tuple[TreatmentSequence, ...], items(_MOST_SEQUENCES, 2)] = Field(
        default=("TR", "RT"),
        title="sequences",
        description="of a crossover, each in T for the test and R for the control, period by period (TR, RT)",
    )
    cluster_size: ClusterSize | None = Field(
        default=None,
        title="mean cluster size",
        description="the mean number of evaluable participants in a cluster",
        json_schema_extra=f.IN_PARTICIPANTS,
    )
    icc: Icc | None = Field(
        default=None,
        title="intracluster correlation",
        description="the correlation between the outcomes of two participants in one cluster",
    )
    size_cv: SizeCv = Field(
        default=0.0,
        title="coefficient of variation of cluster size",
        description="the standard deviation of the clusters' sizes, over their mean",
    )


class WithinResult(Section):
    estimate: f.Number = Field(
        title="estimate", description="test versus control, from the model", json_schema_extra=f.ON_THE_SCALE
    )
    sd: f.Positive | None = Field(
        default=None,
        title="within-participant standard deviation",
        description="the root of the residual mean square; of the logs, for a ratio",
    )
    cv: f.Positive | None = Field(
        default=None,
        title="within-participant coefficient of variation",
        description="for a ratio, in place of the standard deviation",
    )
    per_sequence: Annotated[tuple[f.ArmSize, ...], items(_MOST_SEQUENCES)] = Field(
        title="participants in each sequence",
        description="those analysed, in the order of the sequences; for a paired trial, a list of one number",
    )


class PairsResult(Section):
    both: f.Count = Field(title="both", description="participants with the outcome on both treatments")
    test_only: f.Count = Field(title="test only", description="participants with the outcome on the test alone")
    control_only: f.Count = Field(
        title="control only", description="participants with the outcome on the control alone"
    )
    neither: f.Count = Field(title="neither", description="participants with the outcome on neither treatment")

    @property
    def total(self) -> int:
        """The participants analysed."""
        return self.both + self.test_only + self.control_only + self.neither


class ClusteredResult(Section):
    estimate: f.Number = Field(title="estimate", description="test versus control", json_schema_extra=f.ON_THE_SCALE)
    se: f.Positive = Field(
        title="standard error", description="one that allows for the clustering; of the log, for a ratio"
    )
    clusters: Annotated[int, between(4, 1e6, "[]", read_whole)] = Field(
        title="clusters", description="the clusters analysed, in both arms together"
    )
