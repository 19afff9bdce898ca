"""The sections whose keys and choices come from the table of endpoint types."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Annotated, Any, Literal, get_args

from pydantic import Field, ValidationInfo, create_model, field_validator

from reportgen import limits
from reportgen.endpoints import arm_keys, sections
from reportgen.endpoints.layout_keys import ClusterSize, Icc, LayoutSection, SizeCv
from reportgen.endpoints.rows import Comparison, EndpointType, Method
from reportgen.endpoints.table import TYPES
from reportgen.formats import series
from reportgen.inputs import fields as f
from reportgen.inputs.fields import Section, any_word, items, one_of
from reportgen.inputs.scalars import squeezed


def _spellings(rows: Mapping[str, EndpointType | Comparison | Method]) -> dict[str, str]:
    return {name: row.spellings for name, row in rows.items()}


def _joined(name: str, parts: Iterable[type[Section]]) -> Any:
    """One section with the keys of them all, in order."""
    fields: dict[str, Any] = {}
    for part in parts:
        fields |= {key: (field.annotation, field) for key, field in part.model_fields.items() if key not in fields}
    return create_model(name, __base__=Section, __module__=__name__, **fields)


def _grids(assumptions: type[Section]) -> Any:
    """A section with values to try for each assumption that is a number, the clusters and the margin."""
    grids: dict[str, Any] = {}
    for key, field in assumptions.model_fields.items():
        number = get_args(field.annotation)[0]
        if value := getattr(number, "model_fields", {}).get("value"):  # a value at a time
            number = value.rebuild_annotation()
        if get_args(number)[:1] == (float,):
            grid: Any = Annotated[tuple[number, ...], f.Grid]  # type: ignore[valid-type]
            grids[key] = (
                grid | None,
                Field(
                    default=None,
                    title=field.title,
                    description="values to try",
                    json_schema_extra=field.json_schema_extra,
                ),
            )
    for key, number in {"icc": Icc, "cluster_size": ClusterSize, "size_cv": SizeCv}.items():
        field = LayoutSection.model_fields[key]
        values = Field(default=None, title=field.title, description="values to try")
        grids[key] = Annotated[tuple[number, ...], f.Grid] | None, values  # type: ignore[valid-type]
    margins = Field(default=None, title="margin", description="margins to try")
    grids["margin"] = Annotated[tuple[f.Number, ...], f.Grid] | None, margins
    return create_model("Sensitivity", __base__=Section, __module__=__name__, **grids)


AnalysisSet = Literal["full", "per_protocol", "other"]
METHODS = {name: row for kind in TYPES.values() for name, row in kind.methods.items()}
_ROWS = [*TYPES.values(), *(row for kind in TYPES.values() for row in kind.layouts.values())]
_SCALES = [name for kind in TYPES.values() for name in kind.scales]
MethodChoice = Annotated[str, any_word(METHODS, **_spellings(METHODS))]

if TYPE_CHECKING:  # a type checker cannot know their keys

    class _Composed(Section):
        def __getattr__(self, key: str) -> Any: ...

    class Assumptions(_Composed): ...

    class Sensitivity(_Composed): ...

    class Cell(_Composed): ...

else:
    Assumptions = _joined("Assumptions", (kind.assumptions for kind in _ROWS))
    Sensitivity = _grids(Assumptions)
    Cell = _joined("Cell", (kind.arm_summary for kind in TYPES.values()))


class EndpointSection(sections.EndpointSection):
    type: Annotated[str, one_of(TYPES, **_spellings(TYPES))] = Field(
        title="type of outcome", description=f"the kind of outcome: {series(TYPES, 'or')}"
    )
    scale: Annotated[str, any_word(dict.fromkeys(_SCALES))] | None = Field(
        default=None, title="scale", description="how the arms are compared (the type's usual scale)"
    )

    @field_validator("scale")
    @classmethod
    def _by_its_own_name(cls, typed: str, known: ValidationInfo) -> str:
        """A spelling can mean different scales for different types."""
        scales = TYPES[known.data["type"]].scales if "type" in known.data else {}
        return next((name for name, row in scales.items() if squeezed(typed) in row.spellings.split()), typed)


class Analysis(sections.Analysis):
    method: MethodChoice | None = Field(
        default=None,
        title="test",
        description="how the primary hypothesis is tested (the usual one for the type and scale)",
    )


class TestArm(arm_keys.TestArm):
    assumptions: Assumptions = Field(
        default_factory=Assumptions,
        title="assumptions",
        description="its own true effect (that of the design's assumptions)",
    )


class TrialArms(sections.TrialArms):
    tests: Annotated[tuple[TestArm, ...], items(limits.TEST_ARMS, 2)] = Field(
        default=(), title="test arms", description="in place of one test treatment, several that share the control"
    )


class Stratum(sections.Stratum):
    test: Cell = Field(title="test arm", description="the test arm's count and n")
    control: Cell = Field(title="control arm", description="the control arm's count and n")


class Observed(sections.Observed):
    endpoint: f.Name | None = Field(
        default=None, title="endpoint", description="the name of the endpoint that it is for (the primary)"
    )
    analysis_set: Annotated[AnalysisSet, one_of(AnalysisSet, full="fas itt", per_protocol="pp")] | None = Field(
        default=None,
        title="analysis set",
        description="full or per_protocol; or other, for a result that takes no part in the trial's verdict",
    )
    information: Annotated[float, f.between(0.01, 2, "[]")] | None = Field(
        default=None,
        title="information fraction",
        description="at an interim analysis, its share of the final information (from its participants or precision)",
    )
    arm: f.Name | None = Field(
        default=None, title="test treatment", description="with several test arms, the name of the one that it is for"
    )
    test: Cell | None = Field(default=None, title="test arm", description="the test arm's results")
    control: Cell | None = Field(default=None, title="control arm", description="the control arm's results")
    placebo: Cell | None = Field(default=None, title="placebo arm", description="the placebo arm's results")
    strata: Annotated[tuple[Stratum, ...], f.Few] | None = Field(
        default=None, title="strata", description="in place of the arms, their results in each stratum"
    )
