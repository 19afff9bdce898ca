"""Everything that is worked out from one design."""

from dataclasses import dataclass
from html import escape
from typing import Any

from reportgen.results.values import plain_data
from reportgen.study.parts import Parts
from reportgen.study.summary import summary


@dataclass(frozen=True, kw_only=True)
class Results(Parts):
    """Unrounded numbers, in the user's own direction. A part that does not apply is None or empty."""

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
