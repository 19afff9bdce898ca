"""The layouts: what each counts, and how its size is given and rounded. Their words are in `templates/layouts/`."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING, ClassVar

from reportgen import formats as f
from reportgen.inputs.rules import Violations, needed, unused
from reportgen.results.review import Finding, note, warning
from reportgen.results.size import Size, Unit
from reportgen.stats.approximation import Arms
from reportgen.stats.clusters import design_effect
from reportgen.stats.crossover import PAIRED, Crossover
from reportgen.stats.numeric import round_up

if TYPE_CHECKING:
    from reportgen.endpoints.design import EndpointDesign

LEAST_FOR_BIOEQUIVALENCE = 12
FEW_CLUSTERS, TOO_FEW_CLUSTERS = 15, 10  # in an arm


@dataclass(frozen=True)
class Layout:
    """Two parallel arms of individuals, and what any other layout must answer. A `count` is a size in its `unit`."""

    label: str
    fragments: tuple[str, ...]  # each takes from the next whatever it does not say itself
    own_keys: tuple[str, ...]  # keys that have no effect in a layout that does not list them

    key: ClassVar[str] = "layout.type"  # where it is asked for
    unit: ClassVar[Unit] = "n_control"
    size_keys: ClassVar[tuple[str, ...]] = ("n_total", "n_control", "events")  # the ways to give a size
    varied_keys: ClassVar[tuple[str, ...]] = ()  # its own assumptions, which every endpoint shares
    several_claims: ClassVar[bool] = False  # whether it tests more than one hypothesis about its endpoint
    compares_within: ClassVar[bool] = False  # whether each participant has both treatments

    def noun(self, counted: str) -> str:
        """What a size counts, in a sentence."""
        return f"{counted} participants in the control arm"

    def heading(self, counted: str) -> str:
        """The same, over a column or along an axis."""
        return f"{counted.capitalize()} in the control arm"

    def given_count(self, design: "EndpointDesign") -> int | None:
        """The size, where the design gives it."""
        return design.given_participants[1] if design.given_participants else None

    def split(self, design: "EndpointDesign", total: int) -> tuple[int, int]:
        """A test arm and the control arm, out of a given number in all."""
        control = round(total / (1 + design.allocation))
        return total - control, control

    def whole(self, design: "EndpointDesign", count: int) -> int:
        """The next size that the layout can divide evenly."""
        return count

    def can_analyse(self, design: "EndpointDesign", count: int) -> bool:
        """Whether a size leaves anything to estimate the variance from, apart from what its endpoints need."""
        return count >= 1

    def participants(self, design: "EndpointDesign", count: int) -> Arms:
        """Those evaluable on each treatment."""
        return Arms(round_up(design.allocation * count), count)

    def total(self, participants: Arms) -> int:
        """How many people those are."""
        return int(sum(participants))

    def smallest_block(self, design: "EndpointDesign") -> tuple[int, str]:
        """Of the randomization, with how it is split."""
        ratio = Fraction(design.allocation).limit_denominator(10)
        return ratio.numerator + ratio.denominator, f"{ratio.numerator}:{ratio.denominator}"

    def describe(self, design: "EndpointDesign", size: Size, people: Arms, count: int, unrounded: float) -> Size:
        """The size, with its participants."""
        test, control = (randomized_for(design, n) for n in people)
        return replace(
            size,
            n_control_unrounded=unrounded,
            n_control=people.control,
            n_test=people.test,
            n_total=sum(people),
            randomized_control=control,
            randomized_test=test,
            randomized_total=test + control,
        )

    def lines(self, size: Size) -> Iterator[tuple[str, str]]:
        """The participants, as labelled lines for a terminal."""
        if size.n_total != size.randomized_total:
            yield "Evaluable", _by_arm(size.n_test, size.n_control)
        yield "Randomized", _by_arm(size.randomized_test, size.randomized_control)

    def rules(self, design: "EndpointDesign") -> Violations:
        """Between its own keys."""
        return iter(())

    def findings(self, design: "EndpointDesign", size: Size) -> Iterator[Finding]:
        """What a reviewer would raise about a size in this layout."""
        return iter(())


def randomized_for(design: "EndpointDesign", evaluable: int) -> int:
    """How many must be randomized for this many to be evaluable."""
    assert design.size is not None
    return round_up(evaluable / design.size.share_evaluable)


def _by_arm(test: int | None, control: int | None) -> str:
    return f"{f.count((test or 0) + (control or 0))} ({f.count(test)} test, {f.count(control)} control)"


def sequences_of(design: "EndpointDesign") -> Crossover:
    """Of a crossover; a paired trial has one, and no periods."""
    return Crossover(design.layout.sequences) if "layout.sequences" in design.layout_row.own_keys else PAIRED


class WithinParticipants(Layout):
    """Crossover and paired trials, which count people."""

    unit = "n_total"
    size_keys = ("n_total",)
    compares_within = True

    def noun(self, counted: str) -> str:
        return f"{counted} participants"

    def heading(self, counted: str) -> str:
        return self.noun(counted).capitalize()

    def given_count(self, design: "EndpointDesign") -> int | None:
        return design.size.n_total if design.size else None

    def whole(self, design: "EndpointDesign", count: int) -> int:
        sequences = len(sequences_of(design).sequences)
        return sequences * max(round_up(count / sequences), 2)

    def can_analyse(self, design: "EndpointDesign", count: int) -> bool:
        return count >= self.whole(design, 1)

    def participants(self, design: "EndpointDesign", count: int) -> Arms:
        return Arms(count, count)

    def total(self, participants: Arms) -> int:
        return int(participants.test)

    def smallest_block(self, design: "EndpointDesign") -> tuple[int, str]:
        ways = len(design.layout.sequences)
        return ways, f"equally {ways} ways"

    def describe(self, design: "EndpointDesign", size: Size, people: Arms, count: int, unrounded: float) -> Size:
        evaluable = sequences_of(design).whole_sizes(count)
        randomized = tuple(randomized_for(design, n) for n in evaluable)
        return replace(
            size,
            n_total_unrounded=unrounded,
            n_total=count,
            per_sequence=evaluable,
            randomized_per_sequence=randomized,
            randomized_total=sum(randomized),
        )

    def lines(self, size: Size) -> Iterator[tuple[str, str]]:
        def by_sequence(counts: tuple[int, ...]) -> str:
            split = f"{f.series(map(f.count, counts))} by sequence" if len(counts) > 1 else "each on both treatments"
            return f"{f.count(sum(counts))} ({split})"

        if size.n_total != size.randomized_total:
            yield "Evaluable", by_sequence(size.per_sequence or ())
        yield "Randomized", by_sequence(size.randomized_per_sequence or ())

    def rules(self, design: "EndpointDesign") -> Violations:
        if design.arms.ratio != 1:
            yield from unused(design.arms, "arms", "ratio", "where every participant has both treatments")
        crossover = sequences_of(design)
        if len(set(crossover.sequences)) < len(crossover.sequences):
            yield "layout.sequences", "repeat a sequence; list each once, such as [TR, RT]"
        elif len(set(map(len, crossover.sequences))) > 1:
            yield "layout.sequences", "differ in length; give every sequence a treatment in every period"
        elif not crossover.estimable:
            problem = "cannot tell the treatment's effect from those of period and participant"
            yield "layout.sequences", f"{problem}; give the treatments in both orders, such as [TR, RT]"

    def findings(self, design: "EndpointDesign", size: Size) -> Iterator[Finding]:
        if design.equivalence and design.is_ratio and (size.n_total or 0) < LEAST_FOR_BIOEQUIVALENCE:
            least = self.whole(design, LEAST_FOR_BIOEQUIVALENCE)
            yield warning(
                "too_few_for_bioequivalence",
                f"The study has {size.n_total} evaluable participants, and regulators ask for at least "
                f"{LEAST_FOR_BIOEQUIVALENCE} in a bioequivalence study, whatever its power. "
                f"Set size.n_total to {least}.",
            )


class Clusters(Layout):
    """Two parallel arms of clusters, which counts those in the control arm."""

    unit = "clusters_control"
    size_keys = ("clusters_control",)
    varied_keys = ("icc", "cluster_size", "size_cv")

    def noun(self, counted: str) -> str:
        return "clusters in the control arm"

    def heading(self, counted: str) -> str:
        return self.noun(counted).capitalize()

    def given_count(self, design: "EndpointDesign") -> int | None:
        return design.size.clusters_control if design.size else None

    def can_analyse(self, design: "EndpointDesign", count: int) -> bool:
        return bool(min(super().participants(design, count)) >= 2)

    def participants(self, design: "EndpointDesign", count: int) -> Arms:
        clusters = super().participants(design, count)
        return Arms(*(round_up(k * design.layout.cluster_size) for k in clusters))

    def describe(self, design: "EndpointDesign", size: Size, people: Arms, count: int, unrounded: float) -> Size:
        given = design.layout
        assert given.cluster_size is not None
        assert given.icc is not None
        return replace(
            super().describe(design, size, people, count, unrounded * given.cluster_size),
            clusters_control_unrounded=unrounded,
            clusters_control=count,
            clusters_test=round_up(design.allocation * count),
            design_effect=design_effect(given.cluster_size, given.size_cv, given.icc),
        )

    def lines(self, size: Size) -> Iterator[tuple[str, str]]:
        clusters = _by_arm(size.clusters_test, size.clusters_control)
        yield "Clusters", f"{clusters}; design effect {f.fixed(size.design_effect, 2)}"
        yield from super().lines(size)

    def rules(self, design: "EndpointDesign") -> Violations:
        if design.size:
            yield from needed(design.layout, "layout", "cluster_size", "give the mean number evaluable in a cluster")
            yield from needed(design.layout, "layout", "icc", "give the intracluster correlation, such as 0.05")
        else:
            yield from unused(design.layout, "layout", " ".join(self.varied_keys), "without size")

    def findings(self, design: "EndpointDesign", size: Size) -> Iterator[Finding]:
        fewest = min(size.clusters_control or 0, size.clusters_test or 0)
        if fewest < FEW_CLUSTERS:
            yield (warning if fewest < TOO_FEW_CLUSTERS else note)(
                "few_clusters",
                f"An arm has only {fewest} clusters. With so few the arms may differ at baseline by chance, the "
                "standard error is poorly estimated, and the loss of one cluster is costly. "
                "Prefer more and smaller clusters.",
            )


_OF_CLUSTERS = [f"{section}.{key}" for section in ("layout", "sensitivity") for key in Clusters.varied_keys]

LAYOUTS: dict[str, Layout] = {
    "parallel": Layout("parallel trial", ("parallel",), ("size.n_control", "size.n_test", "size.n_total")),
    "crossover": WithinParticipants("crossover trial", ("crossover",), ("layout.sequences", "size.n_total")),
    "paired": WithinParticipants("paired trial", ("paired", "crossover"), ("size.n_total",)),
    "cluster": Clusters("cluster randomized trial", ("cluster", "parallel"), (*_OF_CLUSTERS, "size.clusters_control")),
}
