"""Rules for a trial with several test arms, or with a placebo arm."""

from reportgen.formats import series
from reportgen.inputs.rules import Violations, exclusive, needed, unused
from reportgen.spec.composed import Assumptions
from reportgen.spec.design import Design


def _without_them(design: Design) -> Violations:
    if not design.arms.tests:
        reason = "without arms.tests"
        yield from unused(design.analysis, "analysis", "multiplicity", reason)
        yield from unused(design.size, "size", "power_for", reason) if design.size else ()
        for i, result in enumerate(design.observed):
            yield from unused(result, f"observed.{i}", "arm", reason)
    for i, result in enumerate(design.observed if not design.placebo_arm else ()):
        yield from unused(result, f"observed.{i}", "placebo", "without placebo_arm")


def _test_arms(design: Design) -> Violations:
    arms = design.arms.tests
    if not arms:
        return
    yield from needed(design.analysis, "analysis", "multiplicity", "several test arms need a procedure, such as holm")
    yield from unused(design.arms, "arms", "test", "beside arms.tests, which names each arm")
    own = [key for key in design.kind.test_arm_keys if key in design.assumption_keys]
    if all(arm.assumptions.given(*own) for arm in arms):
        yield from unused(design.assumptions, "assumptions", " ".join(own), "where every test arm has its own effect")
    shared = " ".join(key for key in Assumptions.model_fields if key not in own)
    of_the_whole = set(design.kind.rules(design))
    for i, (arm, its_design) in enumerate(zip(arms, design.test_arms, strict=True)):
        path = f"arms.tests.{i}"
        if arm.name in [other.name for other in arms[:i]]:
            yield f"{path}.name", f"'{arm.name}' is used twice; give each arm its own"
        reason = f"in one arm, which can have only its own {series(own, 'or')}, and shares the rest of assumptions"
        yield from unused(arm.assumptions, f"{path}.assumptions", shared, reason)
        yield from exclusive(arm.assumptions, f"{path}.assumptions", " ".join(own))
        for key, message in design.kind.rules(its_design):
            if (key, message) not in of_the_whole and not key.startswith("sensitivity"):
                is_its_own = key.removeprefix("assumptions.") in own
                yield f"{path}.{key}" if is_its_own else key, message


def _results(design: Design) -> Violations:
    names = [arm.name for arm in design.arms.tests]
    for i, result in enumerate(design.observed):
        path = f"observed.{i}"
        if names and result.arm not in names:
            yield f"{path}.arm", f"must name a test arm; write {series(names, 'or')}"
        if design.placebo_arm and result.given("test_vs_control", "strata"):
            problem = "has no effect with a placebo arm, whose tests are of all three arms"
            yield f"{path}.{result.given('test_vs_control', 'strata')[0]}", f"{problem}; give test, control and placebo"
        elif design.placebo_arm:
            yield from needed(result, path, "placebo", "give the results of all three arms")


def _families(design: Design) -> Violations:
    """No arm's result may meet the wrong results of the others."""
    families = [design.family_of(result) for result in design.observed] if design.arms.tests else []
    places = [(family, result.arm) for family, result in zip(families, design.observed, strict=False)]
    for i, (analysis_set, name) in enumerate(families):
        if analysis_set and places[i] in places[:i]:
            yield f"observed.{i}.analysis_set", "is that of another result for this arm; write other for one of them"
        elif name and not analysis_set and families.count(families[i]) == 1:
            problem = "matches no other arm's result, so it is not clear which results are of one analysis"
            yield f"observed.{i}.name", f"{problem}; give those the same name, or give each its analysis_set"


RULES = (_without_them, _test_arms, _results, _families)
