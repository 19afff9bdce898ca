"""The sections that change the documents and no number."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from reportgen.inputs import fields as f
from reportgen.inputs.fields import Section, one_of

Paper = Literal["a4", "letter"]
Strategy = Literal["treatment_policy", "hypothetical", "composite", "while_on_treatment", "principal_stratum"]


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


class Study(Section):
    id: f.Identifier = Field(description="a short name, which names the output folder")
    title: f.Name = Field(description="the title of the memo")
    version: f.Name | None = None
    date: f.Date | None = None
    sponsor: f.Name | None = None
    authors: Annotated[tuple[f.Name, ...], f.Few, BeforeValidator(_listed)] = ()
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
    primary: f.Line | None = Field(default=None, description="which set or sets decide the trial")


class Paragraphs(Section):
    remarks: f.Prose | None = Field(default=None, description="printed on the memo's first page")
    rationale: f.Prose | None = Field(default=None, description="why an active control, and not a placebo")
    constancy: f.Prose | None = None
    assay_sensitivity: f.Prose | None = None
    general: f.Prose | None = None
    demographics: f.Prose | None = None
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
    analysis_sets: AnalysisSets = Field(default_factory=AnalysisSets)
    paragraphs: Paragraphs = Field(default_factory=Paragraphs)
