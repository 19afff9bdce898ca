"""The features of a trial that are refused together, each pair with its statistical reason. All others combine."""

from collections.abc import Callable
from typing import NamedTuple

from reportgen.spec.design import Design


class Feature(NamedTuple):
    """`key` is where it is asked for."""

    label: str
    key: str
    is_used: Callable[[Design], object]


class Refusal(NamedTuple):
    """It is reported at the `feature`, which cannot go with any of the `others`."""

    feature: Feature
    others: tuple[Feature, ...]
    reason: str
    remedy: str = "keep one, or compare them as scenarios"


def _section(key: str) -> Feature:
    return Feature(key, key, lambda design: getattr(design, key))


def _in_analysis(key: str) -> Feature:
    return Feature(key, f"analysis.{key}", lambda design: design.analysis.given(key))


def _formula(name: str) -> Feature:
    return Feature(f"the {name} size formula", "size.formula", lambda d: d.size and d.size.formula == name)


COPRIMARY, HIERARCHY, INTERIM = _section("coprimary"), _section("hierarchy"), _section("interim")
REESTIMATION, PRIORS = _section("reestimation"), _section("priors")
EQUIVALENCE = Feature("an objective of equivalence", "objective", lambda design: design.equivalence)
CONDITIONAL_POWER = Feature("conditional power", "interim.futility", lambda d: d.interim and d.interim.futile_below)
TEST_ARMS = Feature("a design with several test arms", "arms.tests", lambda design: design.arms.tests)
PLACEBO_ARM = _section("placebo_arm")
OTHER_LAYOUT = Feature("a crossover, paired or cluster layout", "layout.type", lambda d: d.layout.type != "parallel")
HOCHBERG = Feature("hochberg", "analysis.multiplicity", lambda design: design.analysis.multiplicity == "hochberg")
_BY_ITSELF = "design each comparison by itself, with its share of alpha_one_sided"
_STRICTER = "to be stricter, lower alpha_one_sided"

REFUSALS = (
    Refusal(
        HIERARCHY,
        (EQUIVALENCE,),
        "its steps are one-sided claims of non-inferiority or superiority, and equivalence favours neither side",
        "delete it, or make the endpoints coprimary",
    ),
    Refusal(
        REESTIMATION,
        (INTERIM,),
        "a new size moves the information fractions that the boundaries rest on, and once the arms have been compared "
        "it is no longer blind",
    ),
    Refusal(
        REESTIMATION,
        (COPRIMARY, HIERARCHY),
        "the size would follow one endpoint's data, which shifts the type I error of every other test by an amount "
        "that depends on their unknown joint distribution",
    ),
    Refusal(
        TEST_ARMS,
        (OTHER_LAYOUT, PLACEBO_ARM),
        "the comparisons' correlation is that of individuals in parallel arms who share one control, and no more",
        _BY_ITSELF,
    ),
    Refusal(
        TEST_ARMS,
        (INTERIM, REESTIMATION),
        "an arm could be stopped or resized without the others, which changes the error that the procedure holds",
        _BY_ITSELF,
    ),
    Refusal(
        TEST_ARMS,
        (COPRIMARY, HIERARCHY),
        "a procedure over the arms and an order over the claims each hold their own error, and not that of both",
        _BY_ITSELF,
    ),
    Refusal(
        HOCHBERG,
        (EQUIVALENCE,),
        "it needs positively dependent tests, and those of two arms that lie at opposite limits are not",
        "use holm",
    ),
    Refusal(
        PLACEBO_ARM,
        (OTHER_LAYOUT,),
        "the contrasts of its three arms take every participant's outcome to be independent of the others'",
        "use parallel arms, or design each comparison by itself",
    ),
    Refusal(
        PLACEBO_ARM,
        (COPRIMARY, HIERARCHY),
        "each endpoint has two correlated tests, so one correlation between endpoints does not give their joint power",
        "design each endpoint by itself",
    ),
    Refusal(
        PRIORS,
        (TEST_ARMS, PLACEBO_ARM),
        "the priors describe two arms, so the assurance would take the others' effects as certain, and be too high",
    ),
    Refusal(
        PRIORS,
        (COPRIMARY,),
        "the priors describe one endpoint, so the assurance would take the others' effects as certain, and be too high",
    ),
    Refusal(
        PRIORS,
        (REESTIMATION,),
        "assurance is that of a size fixed in advance, and re-estimation lets the size follow what the priors describe",
    ),
    Refusal(
        CONDITIONAL_POWER,
        (COPRIMARY, EQUIVALENCE),
        "the chance that several tests all succeed depends on all their statistics, so no boundary on one gives it",
        "use a spending function, such as obrien_fleming",
    ),
    Refusal(
        _in_analysis("critical_value"),
        (INTERIM, COPRIMARY, HIERARCHY, TEST_ARMS),
        "it is for one test at one analysis, and the familywise error rests on every test having the same level",
        _STRICTER,
    ),
    Refusal(
        _in_analysis("calibrate"),
        (INTERIM, COPRIMARY, HIERARCHY, REESTIMATION, TEST_ARMS),
        "it holds the exact error of one test at one fixed size, which is not this trial's error",
        _STRICTER,
    ),
    Refusal(
        _formula("exact"),
        (INTERIM, COPRIMARY, REESTIMATION, TEST_ARMS),
        "it sums over a single test at one fixed size, whose power is not this trial's",
        "delete it",
    ),
    Refusal(_formula("published"), (COPRIMARY,), "it is the paper's formula for one endpoint", "delete it"),
    Refusal(
        _formula("simulated"),
        (REESTIMATION,),
        "the size is re-estimated by the normal formula, so it starts from that",
        "delete it",
    ),
)
