"""Rules for several endpoints, and for the order of testing."""

from reportgen import limits
from reportgen.formats import series
from reportgen.inputs.rules import Violations, needed, unused
from reportgen.spec.design import Design
from reportgen.spec.extensions import Matrix


def _names(design: Design) -> list[str]:
    return [one.endpoint.name for one in (design, *design.further)]


def _not_among(name: str, names: list[str]) -> str:
    return f"'{name}' is not among the endpoints; write {series(names, 'or')}"


def _matrix(key: str, matrix: float | Matrix | None, size: int) -> Violations:
    if isinstance(matrix, tuple):
        symmetric = all(row[j] == matrix[j][i] and row[i] == 1 for i, row in enumerate(matrix) for j in range(i + 1))
        if len(matrix) != size or not symmetric:
            shape = f"a symmetric {size} by {size} matrix with 1 on its diagonal"
            yield f"{key}.correlation", f"must be one number, or {shape}, the first of the endpoints first"


def _endpoints(design: Design) -> Violations:
    names = _names(design)
    key = f"{design.further_blocks[-1].section}.endpoints" if design.further_blocks else ""
    if len(set(names)) < len(names):
        yield key, "repeat an endpoint's name; give each its own"
    if len(names) > limits.ENDPOINTS:
        yield key, f"make {len(names)} endpoints in all, past the limit of {limits.ENDPOINTS}; keep fewer"
    if design.coprimary:
        yield from _matrix("coprimary", design.coprimary.correlation, len(design.primaries))
        if design.size:
            advice = "give that of the test statistics, as a number or a matrix; 0 is cautious"
            yield from needed(design.coprimary, "coprimary", "correlation", advice)
        else:
            yield from unused(design.coprimary, "coprimary", "correlation try_correlations", "without size")
    if design.hierarchy:
        if len(names) == len(design.primaries):
            yield from unused(design.hierarchy, "hierarchy", "correlation", "without further endpoints of its own")
        elif design.size is None:
            yield from unused(design.hierarchy, "hierarchy", "correlation", "without size")
        else:
            yield from _matrix("hierarchy", design.hierarchy.correlation, len(names))


def misnamed_steps(design: Design) -> Violations:
    """Until there are none, what is claimed of each endpoint is unknown."""
    names = _names(design)
    for i, step in enumerate(design.hierarchy.steps if design.hierarchy else ()):
        if step.endpoint not in (None, *names):
            yield f"hierarchy.steps.{i}.endpoint", _not_among(str(step.endpoint), names)


def _steps(design: Design) -> Violations:
    hierarchy, names = design.hierarchy, _names(design)
    misnamed = list(misnamed_steps(design))
    yield from misnamed
    if hierarchy is None or misnamed:
        return
    claims = [(step.endpoint or names[0], step.claim) for step in hierarchy.steps]
    fixed_margin = {one.endpoint.name: one.margin.shape == "fixed" for one in (design, *design.further)}
    coprimary, secondary = names[1 : len(design.primaries)], names[len(design.primaries) :]
    if claims[0] != (names[0], "noninferiority"):
        yield "hierarchy.steps.0", "must be the claim of noninferiority on the primary endpoint; put that first"
    for i, (step, (name, claim)) in enumerate(zip(hierarchy.steps, claims, strict=True)):
        key = f"hierarchy.steps.{i}"
        if (name, claim) in claims[:i]:
            yield key, "repeats an earlier step; delete it"
        elif i and name in coprimary and claim == "noninferiority":
            yield key, "repeats the first step, which covers every co-primary endpoint; delete it"
        elif claim == "superiority" and not fixed_margin[name]:
            yield f"{key}.claim", "superiority is read from the same interval; set margin.shape to fixed"
        if (step.after or 0) > i:
            yield f"{key}.after", "must be an earlier step, counted from 1"
    for i, name in enumerate(secondary):
        if name not in dict(claims):
            yield f"hierarchy.endpoints.{i}", "is in none of the steps; add a step for it, or delete it"


def _results(design: Design) -> Violations:
    names = _names(design)
    for i, result in enumerate(design.observed):
        if len(names) == 1 and result.endpoint not in names:
            yield from unused(result, f"observed.{i}", "endpoint", "with one endpoint")
        elif result.endpoint not in (None, *names):
            yield f"observed.{i}.endpoint", _not_among(str(result.endpoint), names)


def _deciding_set(design: Design) -> Violations:
    """Where one analysis set decides, and a verdict must choose among results, each must say which it is of."""
    deciding = design.deciding.rule
    if deciding in (None, "both") or not (design.has_verdict or design.names_sets):
        return
    subjects = [(design.position_of(one.endpoint), one.arm, one.look) for one in design.observed]
    for i, result in enumerate(design.observed):
        if subjects.count(subjects[i]) > 1:
            advice = (
                f"the {deciding} set decides, and this is one of several results, so write full, per_protocol or other"
            )
            yield from needed(result, f"observed.{i}", "analysis_set", advice)


RULES = (_endpoints, _steps, _results, _deciding_set)
