"""The sections that change the documents and no number."""

from typing import Annotated, Any, Literal, get_args

from pydantic import BeforeValidator, Field

from reportgen.inputs import fields as f
from reportgen.inputs.fields import Section, between, one_of
from reportgen.inputs.scalars import read_whole

Paper = Literal["a4", "letter"]
Strategy = Literal["treatment_policy", "hypothetical", "composite", "while_on_treatment", "principal_stratum"]
Blinding = Literal["double_blind", "single_blind", "assessor_blind", "open_label"]
DecidingSets = Literal["both", "full", "per_protocol"]
Handling = Literal["non_responder", "multiple_imputation", "imputation_under_null", "censoring", "complete_cases"]
SensitivityHandling = Literal[Handling, "tipping_point"]
Passage = Literal[
    "analysis_sets", "demographics", "estimation", "assay_sensitivity", "intercurrent_events", "missing_data",
    "sensitivity_analysis", "supplementary_analysis", "secondary", "secondary_estimands", "exploratory", "safety",
    "other", "interim", "multiplicity",
]  # fmt: skip
Accepted = Literal[Passage, "all"]
PASSAGES: tuple[str, ...] = get_args(Passage)

_BLINDING = one_of(Blinding, double_blind="double", single_blind="single", assessor_blind="assessor", open_label="open")
_HANDLING_SPELLINGS = {
    "non_responder": "nonresponderimputation nri",
    "multiple_imputation": "mi",
    "imputation_under_null": "imputationunderthenull undernull",
    "complete_cases": "completecase",
}


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, str | int) else value


_OneOrMore = BeforeValidator(_listed)


class Study(Section):
    id: f.Identifier = Field(description="a short name, which names the output folder")
    title: f.Name = Field(description="the title of the memo")
    version: f.Name | None = None
    date: f.Date | None = None
    sponsor: f.Name | None = None
    authors: Annotated[tuple[f.Name, ...], f.Few, _OneOrMore] = ()
    indication: f.Name | None = None


class IntercurrentEvent(Section):
    event: f.Name = Field(description="what may happen, such as rescue treatment")
    strategy: Annotated[Strategy, one_of(Strategy)] = Field(
        description="treatment_policy, hypothetical, composite, while_on_treatment or principal_stratum"
    )
    detail: f.Line | None = None


class Estimand(Section):
    population: f.Line | None = None
    treatment: f.Line | None = None
    variable: f.Line | None = None
    summary: f.Line | None = Field(default=None, description="the population-level summary (the endpoint's scale)")
    intercurrent_events: Annotated[tuple[IntercurrentEvent, ...], f.Few] = ()


class AnalysisSets(Section):
    full: f.Line | None = None
    per_protocol: f.Line | None = None
    safety: f.Line | None = None
    decided_by: Annotated[DecidingSets, one_of(DecidingSets, full="fas itt", per_protocol="pp")] | None = Field(
        default=None, description="both, full or per_protocol: where the trial must succeed"
    )
    primary: f.Line | None = Field(default=None, description="in place of decided_by, the same in your own words")


class Randomization(Section):
    blocks: Annotated[tuple[Annotated[int, between(2, 100, "[]", read_whole)], ...], f.Few, _OneOrMore] = Field(
        default=(), description="the size of the permuted blocks, or a list of sizes that vary at random"
    )
    strata: Annotated[tuple[f.Name, ...], f.Few, _OneOrMore] = Field(
        default=(), description="the factors that the randomization is stratified by"
    )


class MissingData(Section):
    primary: Annotated[Handling, one_of(Handling, **_HANDLING_SPELLINGS)] | None = Field(
        default=None, description="how the primary analysis handles missing outcomes"
    )
    sensitivity: Annotated[
        tuple[Annotated[SensitivityHandling, one_of(SensitivityHandling, **_HANDLING_SPELLINGS)], ...],
        f.Few,
        _OneOrMore,
    ] = Field(default=(), description="the other ways that are tried, such as tipping_point")


class Paragraphs(Section):
    remarks: f.Prose | None = Field(default=None, description="printed on the memo's first page")
    rationale: f.Prose | None = Field(default=None, description="why an active control, and not a placebo")
    constancy: f.Prose | None = None
    assay_sensitivity: f.Prose | None = None
    general: f.Prose | None = None
    demographics: f.Prose | None = None
    primary_analysis: f.Prose | None = Field(default=None, description="in place of the protocol's generated method")
    prespecified: f.Prose | None = Field(default=None, description="with results, when the margin and level were fixed")
    missing_data: f.Prose | None = None
    sensitivity_analysis: f.Prose | None = None
    supplementary_analysis: f.Prose | None = None
    secondary: f.Prose | None = None
    exploratory: f.Prose | None = None
    safety: f.Prose | None = None
    other: f.Prose | None = None
    interim: f.Prose | None = Field(default=None, description="who sees interim results")
    multiplicity: f.Prose | None = None
    sample_size: f.Prose | None = Field(default=None, description="where the assumptions come from")


class Document(Section):
    paper: Annotated[Paper, one_of(Paper, letter="usletter")] = "a4"
    logo: f.Name | None = Field(default=None, description="a PNG or JPEG file beside the design")
    font: f.Name | None = Field(default=None, description="a TTF or OTF file beside the design, for other scripts")
    confidentiality: f.Name | None = Field(default=None, description="a line at the foot of every page")
    randomization: Randomization = Field(default_factory=Randomization)
    blinding: Annotated[Blinding, _BLINDING] | None = None
    analysis_sets: AnalysisSets = Field(default_factory=AnalysisSets)
    missing_data: MissingData = Field(default_factory=MissingData)
    accepted: Annotated[tuple[Annotated[Accepted, one_of(Accepted)], ...], f.Few, _OneOrMore] = Field(
        default=(), description="the passages of standard wording that you have read and accept, or all"
    )
    paragraphs: Paragraphs = Field(default_factory=Paragraphs)
