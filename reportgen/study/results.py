"""Everything that is worked out from one design."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from html import escape
from typing import Any

from reportgen.spec.design import Design
from reportgen.study.extras import Assurance, Constancy, Coprimary, Hierarchy, IndexTable, Interim, Reestimation
from reportgen.study.frozen import Curve, FrozenMap, plain_data
from reportgen.study.parts import Analysis, Assumed, Finding, History, Margin, Observed, Published, Sensitivity, Size
from reportgen.study.summary import summary

FORMAT = 1


@dataclass(frozen=True, kw_only=True)
class Results:
    """Unrounded numbers, in the user's own direction. A part that does not apply is None or empty."""

    format: int = FORMAT
    label: str | None = None
    assumed: Assumed
    history: History | None
    margin: Margin
    analysis: Analysis
    size: Size | None
    sensitivity: Mapping[str, Sensitivity] = field(default_factory=FrozenMap)
    interim: Interim | None = None
    reestimation: Reestimation | None = None
    coprimary: Coprimary | None = None
    hierarchy: Hierarchy | None = None
    assurance: Assurance | None = None
    constancy: Constancy | None = None
    index_table: IndexTable | None = None
    observed: tuple[Observed, ...] = ()
    scenarios: Mapping[str, "Results"] = field(default_factory=FrozenMap)
    published: tuple[Published, ...] = ()
    findings: tuple[Finding, ...] = ()
    design: Design = field(compare=False, repr=False)
    curves: Mapping[str, Curve] = field(default_factory=FrozenMap, compare=False, repr=False)

    def to_dict(self) -> dict[str, Any]:
        """What results.json holds."""
        return dict(plain_data(self))

    def __str__(self) -> str:
        rows = summary(self)
        width = max(len(label) for label, _ in rows)
        return "\n".join([self.design.study.title, *(f"  {label:<{width}}  {text}" for label, text in rows)])

    def _repr_html_(self) -> str:
        cell = 'style="text-align: left; vertical-align: top"'
        rows = "".join(f"<tr><th {cell}>{escape(a)}</th><td {cell}>{escape(b)}</td></tr>" for a, b in summary(self))
        return f'<table class="tex2jax_ignore"><caption>{escape(self.design.study.title)}</caption>{rows}</table>'
