"""The keys of a trial with more than two arms."""

from typing import Annotated, Any, Literal

from pydantic import Field

from reportgen.inputs import fields as f
from reportgen.inputs.fields import Section, between, one_of
from reportgen.stats.many_to_one import Procedure

PowerFor = Literal["each", "any", "all"]
First = Literal["test", "control"]
PROCEDURES: dict[str, str] = {
    "bonferroni": "Bonferroni’s procedure",
    "dunnett": "Dunnett’s procedure",
    "holm": "Holm’s procedure",
    "hochberg": "Hochberg’s procedure",
    "fixed_sequence": "a fixed sequence",
}
Multiplicity = Annotated[Procedure, one_of(PROCEDURES, fixed_sequence="hierarchical sequential fixedorder")]


class TestArm(Section):
    name: f.Name = Field(title="name", description="the treatment's name, such as the dose")
    assumptions: Any = None


class PlaceboArm(Section):
    ratio: f.Allocation = Field(default=1.0, title="allocation ratio", description="placebo to control, as 0.5 or 1:2")
    retention: Annotated[float, between(0.01, 0.99, "[]")] | None = Field(
        default=None,
        title="share to retain",
        description="in place of a margin, the share of the control's effect over placebo that must be retained",
        json_schema_extra=f.IN_SHARES,
    )
    first: Annotated[First, one_of(First)] = Field(
        default="test",
        title="first to beat placebo",
        description="whether the test or the control must beat placebo before non-inferiority is tested",
    )
