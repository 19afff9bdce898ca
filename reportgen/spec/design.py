"""A whole design: the primary endpoint, and all that the trial adds to it."""

from typing import Annotated, Any, Literal, NamedTuple

from pydantic import Field, PrivateAttr

from reportgen import limits
from reportgen.endpoints.design import EndpointDesign
from reportgen.endpoints.history_keys import History
from reportgen.endpoints.rows import EndpointType
from reportgen.endpoints.sections import Margin, Size
from reportgen.endpoints.table import TYPES
from reportgen.inputs.fields import Read, Section, items, one_of
from reportgen.inputs.origin import Origin
from reportgen.inputs.scalars import quoted, read_whole, squeezed
from reportgen.spec.composed import Analysis, Assumptions, EndpointSection, Observed, Sensitivity, TrialArms
from reportgen.spec.deciding import MAIN_SETS, Deciding
from reportgen.spec.extensions import (
    Coprimary,
    FurtherEndpoint,
    Hierarchy,
    IndexTable,
    Priors,
    Published,
    Reestimation,
    Simulation,
)
from reportgen.spec.scope import SUPERIORITY
from reportgen.spec.stopping import Interim
from reportgen.spec.wording import DecidingSets, Document, Estimand, Study

FORMAT = 1
Objective = Literal["noninferiority", "equivalence"]


def _read_format(value: Any) -> int:
    if read_whole(value) != FORMAT:
        raise ValueError(f"{quoted(value)} is not a format that this release reads; write 1, or upgrade reportgen")
    return FORMAT


_OBJECTIVE = one_of(Objective, noninferiority="ni")


def _read_objective(value: Any) -> str:
    if squeezed(value).startswith("superior"):
        raise ValueError(SUPERIORITY)
    return str(_OBJECTIVE.reader(value))


class Block(NamedTuple):
    """A further endpoint as it was written, and where."""

    section: str
    position: int
    given: FurtherEndpoint


class _Heading(Section):
    """The keys that come first. Pydantic lists those of a later base class before those of an earlier one."""

    format: Annotated[int, Read(_read_format)] = Field(
        default=FORMAT, title="file format", description="the version of this file format"
    )
    study: Study = Field(title="study", description="the trial's id and title")


class Design(EndpointDesign, _Heading):
    """A valid design. Get one from `reportgen.load`."""

    arms: TrialArms = Field(
        default_factory=TrialArms, title="arms", description="the treatments, as the documents should name them"
    )
    objective: Annotated[Objective, Read(_read_objective, _OBJECTIVE.schema)] = Field(
        default="noninferiority",
        title="objective",
        description="what the trial must show",
        json_schema_extra={"choices": {"noninferiority": "non-inferiority"}},
    )
    endpoint: EndpointSection = Field(title="endpoint", description="its name, type and which way is better")
    assumptions: Assumptions = Field(
        default_factory=Assumptions,
        title="assumptions",
        description="what is taken to be true, for the size and the power",
    )
    history: History | None = Field(
        default=None,
        title="historical evidence",
        description="the control's effect in past trials, from which the margin can be derived",
    )
    margin: Margin = Field(
        default_factory=Margin,
        title="margin",
        description="the largest loss that is acceptable; leave it out to derive it from the history",
    )
    analysis: Analysis = Field(default_factory=Analysis, title="analysis", description="the primary test and its level")
    size: Size | None = Field(
        default=None, title="size", description="give the power to find the size, or a size to find the power"
    )
    sensitivity: Sensitivity | None = Field(
        default=None, title="sensitivity", description="other values to try for an assumption, or for the margin"
    )
    scenarios: dict[str, Any] = Field(
        default={}, title="scenarios", description="named variants, each merged over the design"
    )
    observed: Annotated[tuple[Observed, ...], items(limits.LIST_ITEMS, 0)] = Field(
        default=(), title="observed results", description="results to judge by the design's own test"
    )
    published: Annotated[tuple[Published, ...], items(limits.LIST_ITEMS, 0)] = Field(
        default=(), title="published figures", description="figures from a paper, to check the results against"
    )
    coprimary: Coprimary | None = Field(
        default=None, title="co-primary endpoints", description="further endpoints that must all succeed"
    )
    hierarchy: Hierarchy | None = Field(
        default=None,
        title="fixed-sequence testing",
        description="further claims, each tested only if an earlier one succeeds",
    )
    interim: Interim | None = Field(
        default=None, title="interim analyses", description="chances to stop early, for efficacy or futility"
    )
    reestimation: Reestimation | None = Field(
        default=None, title="blinded re-estimation", description="a review of the size, part of the way through"
    )
    priors: Priors | None = Field(
        default=None, title="priors", description="uncertainty in the assumptions, to give the assurance"
    )
    simulation: Simulation = Field(
        default_factory=Simulation, title="simulation", description="of the figures that are not exact"
    )
    index_table: IndexTable | None = Field(
        default=None, title="index table", description="margins beside their inferiority indices"
    )
    estimand: Estimand = Field(
        default_factory=Estimand, title="estimand", description="what is being estimated, for the protocol"
    )
    document: Document = Field(
        default_factory=Document, title="document", description="paper, house style and your own paragraphs"
    )

    _variants: dict[str, tuple[str, "Design"]] = PrivateAttr(default_factory=dict)
    _is_further: bool = PrivateAttr(default=False)
    _claims_superiority: bool = PrivateAttr(default=False)

    def placed(self, origin: Origin, variants: dict[str, tuple[str, "Design"]] | None = None) -> "Design":
        """A copy that knows where it was written, and its scenarios."""
        copy = self.model_copy()
        copy._origin, copy._variants = origin, variants or {}
        return copy

    @property
    def variants(self) -> dict[str, tuple[str, "Design"]]:
        """Each scenario's label and whole design."""
        return dict(self._variants)

    @property
    def kind(self) -> EndpointType:
        return TYPES[self.endpoint.type].in_layout(self.layout_name)

    @property
    def one_of_several(self) -> bool:
        return self._is_further or bool(self.further_blocks or self.arms.tests)

    @property
    def uses_index(self) -> bool:
        """Whether its margin is set by, follows or is tabulated against the inferiority index."""
        return bool(self.margin.index or self.margin.shape != "fixed" or self.index_table)

    @property
    def counted(self) -> str:
        """Which participants a size counts: all who are randomized, where an endpoint's model has the losses."""
        return "randomized" if any(one.kind.models_losses(one) for one in (self, *self.further)) else "evaluable"

    @property
    def is_further(self) -> bool:
        """Whether this stands for a co-primary or secondary endpoint of another design."""
        return self._is_further

    @property
    def claims_superiority(self) -> bool:
        return self._claims_superiority or "superiority" in self._claims_on(self.endpoint.name)

    def _claims_on(self, name: str) -> set[str]:
        steps = self.hierarchy.steps if self.hierarchy else ()
        return {step.claim for step in steps if (step.endpoint or self.endpoint.name) == name}

    @property
    def further_blocks(self) -> list[Block]:
        """The co-primary endpoints, and then the secondary ones."""
        groups = {"coprimary": self.coprimary, "hierarchy": self.hierarchy}
        return [Block(key, *pair) for key, group in groups.items() if group for pair in enumerate(group.endpoints)]

    @property
    def primaries(self) -> tuple["Design", ...]:
        """The primary endpoint and any co-primary ones."""
        return self, *self.further[: len(self.coprimary.endpoints) if self.coprimary else 0]

    @property
    def secondaries(self) -> tuple["Design", ...]:
        """The endpoints that only a later step of the hierarchy tests."""
        return self.further[len(self.primaries) - 1 :]

    @property
    def has_verdict(self) -> bool:
        """Whether the trial makes several claims, so that its results need one verdict on them all."""
        return bool(self.coprimary or self.hierarchy or self.layout_row.several_claims)

    @property
    def names_sets(self) -> bool:
        """Whether some result is said to be of the full or the per-protocol set."""
        return any(one.analysis_set in MAIN_SETS for one in self.observed)

    @property
    def usual_deciding_sets(self) -> DecidingSets:
        """Those of the protocol's standard wording."""
        return "per_protocol" if self.bioequivalence else "both"

    @property
    def deciding(self) -> Deciding:
        """As the design says; or else, once its results name their sets, as the protocol's standard wording does."""
        given = self.document.analysis_sets
        is_usual = self.names_sets and not given.primary
        return Deciding(given.decided_by or (self.usual_deciding_sets if is_usual else None))

    def counts_in_verdict(self, result: Observed) -> bool:
        """Every result does, unless it is said to be of an analysis set on which no claim of its endpoint rests."""
        own, deciding = self.of_endpoint(result.endpoint), self.deciding
        for_superiority = own.claims_superiority and deciding.counts(result.analysis_set, superiority=True)
        return for_superiority or (not own.superiority_only and deciding.counts(result.analysis_set))

    def family_of(self, result: Observed) -> tuple[str | None, str | None]:
        """With several test arms, the results that have this in common are of one analysis, and are judged together."""
        if result.analysis_set in MAIN_SETS:
            return result.analysis_set, None
        arms = [one.arm for one in self.observed if one.analysis_set == result.analysis_set]
        return result.analysis_set, result.name if len(set(arms)) < len(arms) else None

    def position_of(self, name: str | None) -> int:
        """Where an endpoint stands among them all. With no name, or an unknown one, it is the primary, at 0."""
        names = [block.given.endpoint.name for block in self.further_blocks]
        return names.index(name) + 1 if name in names else 0

    def of_endpoint(self, name: str | None) -> "Design":
        """The design of the endpoint that a result or a step names."""
        position = self.position_of(name)
        return self.further[position - 1] if position else self

    @property
    def test_arms(self) -> tuple["Design", ...]:
        """Each of several test arms: the design, with that arm's own effect in place of the shared one."""
        designs = []
        for i, arm in enumerate(self.arms.tests):
            own = {key: getattr(arm.assumptions, key) for key in arm.assumptions.given(*self.kind.test_arm_keys)}
            shared = {key: getattr(self.assumptions, key) for key in self.assumptions.given()}
            of_the_control = {key: value for key, value in shared.items() if key not in self.kind.test_arm_keys}
            design = self.model_copy(update={"assumptions": Assumptions.model_construct(**of_the_control, **own)})
            designs.append(design.placed(self._origin.within("arms", "tests", str(i))) if own else self)
        return tuple(designs)

    @property
    def further(self) -> tuple["Design", ...]:
        """Each co-primary or secondary endpoint, as a design of its own in the same trial."""
        designs = []
        for section, i, block in self.further_blocks:
            scale = block.endpoint.scale or next(iter(TYPES[block.endpoint.type].scales))
            alike = (block.endpoint.type, scale) == (self.endpoint.type, self.scale) and not self.tests_retention
            source = block.analysis or (self.analysis if alike else None)
            choices = (
                {key: getattr(source, key) for key in source.given("method", "covariates", "strata")} if source else {}
            )
            own = {key: getattr(block, key) for key in ("endpoint", "assumptions", "margin", "history")}
            shared = {
                key: getattr(self, key)
                for key in ("study", "arms", "layout", "objective", "size", *self.given("interim"))
            }
            analysis = Analysis.model_construct(**choices, alpha_one_sided=self.alpha)
            design = Design.model_construct(**own, **shared, analysis=analysis)
            claims = self._claims_on(block.endpoint.name)
            design._claims_superiority = "superiority" in claims
            design._is_further = True
            design._superiority_only = section == "hierarchy" and claims == {"superiority"}
            designs.append(design.placed(self._origin.within(section, "endpoints", str(i))))
        return tuple(designs)
