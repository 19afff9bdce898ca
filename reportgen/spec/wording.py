"""The sections that change the documents and no number."""

from typing import Annotated, Any, Literal, get_args

from pydantic import Field, GetCoreSchemaHandler, GetJsonSchemaHandler
from pydantic_core import CoreSchema, core_schema

from reportgen.inputs import fields as f
from reportgen.inputs.fields import Section, between, one_of
from reportgen.inputs.scalars import read_whole

Paper = Literal["a4", "letter"]
Strategy = Literal["treatment_policy", "hypothetical", "composite", "while_on_treatment", "principal_stratum"]
Blinding = Literal["double_blind", "single_blind", "assessor_blind", "open_label"]
DecidingSets = Literal["both", "full", "per_protocol"]
MarginFor = Literal["efficacy", "safety"]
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


class _OneOrMore:
    """Annotates a list for which a single item may be written alone."""

    @staticmethod
    def __get_pydantic_core_schema__(source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_before_validator_function(_listed, handler(source))

    @staticmethod
    def __get_pydantic_json_schema__(schema: CoreSchema, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        as_list = handler(schema)
        return {"anyOf": [as_list, as_list["items"]]}


class Study(Section):
    id: f.Identifier = Field(title="short name", description="a short name, which names the output folder")
    title: f.Name = Field(title="title", description="the title of the memo")
    version: f.Name | None = Field(default=None, title="version", description="the version of this design, such as 1.0")
    date: f.Date | None = Field(default=None, title="date", description="the date of this version, as year-month-day")
    sponsor: f.Name | None = Field(default=None, title="sponsor", description="who is responsible for the trial")
    authors: Annotated[tuple[f.Name, ...], f.Few, _OneOrMore] = Field(
        default=(), title="authors", description="who wrote the design"
    )
    indication: f.Name | None = Field(default=None, title="indication", description="the condition that is treated")


class IntercurrentEvent(Section):
    event: f.Name = Field(title="event", description="what may happen, such as rescue treatment")
    strategy: Annotated[Strategy, one_of(Strategy)] = Field(
        title="strategy",
        description="treatment policy, hypothetical, composite, while on treatment or principal stratum",
    )
    detail: f.Line | None = Field(default=None, title="detail", description="how the strategy is applied")


class Estimand(Section):
    population: f.Line | None = Field(
        default=None, title="population", description="the patients that the question is about"
    )
    treatment: f.Line | None = Field(
        default=None, title="treatment", description="the treatment conditions that are compared"
    )
    variable: f.Line | None = Field(default=None, title="variable", description="what is measured on each participant")
    summary: f.Line | None = Field(
        default=None, title="summary measure", description="the population-level summary (the endpoint's scale)"
    )
    intercurrent_events: Annotated[tuple[IntercurrentEvent, ...], f.Few] = Field(
        default=(),
        title="intercurrent events",
        description="what may happen after treatment starts, and how each is handled",
    )


class AnalysisSets(Section):
    full: f.Line | None = Field(default=None, title="full analysis set", description="who is in it")
    per_protocol: f.Line | None = Field(default=None, title="per-protocol set", description="who is in it")
    safety: f.Line | None = Field(default=None, title="safety set", description="who is in it")
    decided_by: Annotated[DecidingSets, one_of(DecidingSets, full="fas itt", per_protocol="pp")] | None = Field(
        default=None, title="deciding sets", description="both, full or per_protocol: where the trial must succeed"
    )
    primary: f.Line | None = Field(
        default=None, title="primary set", description="in place of decided_by, the same in your own words"
    )


class Randomization(Section):
    blocks: Annotated[tuple[Annotated[int, between(2, 100, "[]", read_whole)], ...], f.Few, _OneOrMore] = Field(
        default=(),
        title="block sizes",
        description="the size of the permuted blocks, or a list of sizes that vary at random",
    )
    strata: Annotated[tuple[f.Name, ...], f.Few, _OneOrMore] = Field(
        default=(), title="stratification factors", description="the factors that the randomization is stratified by"
    )


class MissingData(Section):
    primary: Annotated[Handling, one_of(Handling, **_HANDLING_SPELLINGS)] | None = Field(
        default=None, title="in the primary analysis", description="how the primary analysis handles missing outcomes"
    )
    sensitivity: Annotated[
        tuple[Annotated[SensitivityHandling, one_of(SensitivityHandling, **_HANDLING_SPELLINGS)], ...],
        f.Few,
        _OneOrMore,
    ] = Field(
        default=(), title="in sensitivity analyses", description="the other ways that are tried, such as tipping_point"
    )


class Paragraphs(Section):
    remarks: f.Prose | None = Field(default=None, title="remarks", description="printed on the memo's first page")
    rationale: f.Prose | None = Field(
        default=None, title="rationale", description="why this control, such as an active one and not a placebo"
    )
    constancy: f.Prose | None = Field(
        default=None, title="constancy", description="why the control's past effect should still hold"
    )
    assay_sensitivity: f.Prose | None = Field(
        default=None,
        title="assay sensitivity",
        description="why the trial could tell an effective treatment from an ineffective one",
    )
    general: f.Prose | None = Field(
        default=None, title="general considerations", description="conventions that hold for every analysis"
    )
    demographics: f.Prose | None = Field(
        default=None, title="demographics", description="how baseline characteristics are summarized"
    )
    primary_analysis: f.Prose | None = Field(
        default=None, title="primary analysis", description="in place of the protocol's generated method"
    )
    prespecified: f.Prose | None = Field(
        default=None, title="prespecification", description="with results, when the margin and level were fixed"
    )
    missing_data: f.Prose | None = Field(
        default=None, title="missing data", description="how missing outcomes are handled"
    )
    sensitivity_analysis: f.Prose | None = Field(
        default=None, title="sensitivity analysis", description="how the primary analysis's assumptions are tested"
    )
    supplementary_analysis: f.Prose | None = Field(
        default=None, title="supplementary analysis", description="further analyses of the primary endpoint"
    )
    secondary: f.Prose | None = Field(default=None, title="secondary endpoints", description="how they are analysed")
    exploratory: f.Prose | None = Field(
        default=None, title="exploratory endpoints", description="how they are analysed"
    )
    safety: f.Prose | None = Field(default=None, title="safety", description="how safety is analysed")
    other: f.Prose | None = Field(
        default=None, title="other analyses", description="any analysis that has no other place"
    )
    interim: f.Prose | None = Field(default=None, title="interim analyses", description="who sees interim results")
    multiplicity: f.Prose | None = Field(
        default=None, title="multiplicity", description="how several claims share the type I error"
    )
    sample_size: f.Prose | None = Field(
        default=None, title="sample size", description="where the assumptions come from"
    )


class Document(Section):
    paper: Annotated[Paper, one_of(Paper, letter="usletter")] = Field(
        default="a4",
        title="paper",
        description="the size of the pages",
        json_schema_extra={"choices": {"a4": "A4", "letter": "US Letter"}},
    )
    logo: f.Name | None = Field(default=None, title="logo", description="a PNG or JPEG file beside the design")
    font: f.Name | None = Field(
        default=None, title="font", description="a TTF or OTF file beside the design, for other scripts"
    )
    confidentiality: f.Name | None = Field(
        default=None, title="confidentiality", description="a line at the foot of every page"
    )
    margin_for: Annotated[MarginFor, one_of(MarginFor, safety="harm")] = Field(
        default="efficacy",
        title="purpose of the margin",
        description="efficacy, if it retains an active control's effect; safety, if it rules out a harm",
    )
    randomization: Randomization = Field(
        default_factory=Randomization, title="randomization", description="its blocks and strata"
    )
    blinding: Annotated[Blinding, _BLINDING] | None = Field(
        default=None, title="blinding", description="who does not know the treatments"
    )
    analysis_sets: AnalysisSets = Field(
        default_factory=AnalysisSets, title="analysis sets", description="who is analysed, in your own words"
    )
    missing_data: MissingData = Field(
        default_factory=MissingData, title="missing data", description="how missing outcomes are handled"
    )
    accepted: Annotated[tuple[Annotated[Accepted, one_of(Accepted)], ...], f.Few, _OneOrMore] = Field(
        default=(),
        title="accepted wording",
        description="the passages of standard wording that you have read and accept, or all",
    )
    paragraphs: Paragraphs = Field(
        default_factory=Paragraphs, title="paragraphs", description="your own text for the memo and the protocol"
    )
