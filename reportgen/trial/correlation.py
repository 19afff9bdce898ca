"""The correlation of the endpoints' test statistics, as one matrix."""

import numpy as np

from reportgen.spec.design import Design
from reportgen.spec.extensions import Matrix
from reportgen.stats.numeric import Array


def _filled(given: float | Matrix, size: int) -> Array:
    return np.array(given) if isinstance(given, tuple) else np.where(np.eye(size), 1.0, given)


def _is_possible(matrix: Array) -> bool:
    return len(matrix) <= 2 or bool(np.linalg.eigvalsh(matrix).min() > 1e-6)


def correlation_matrix(given: float | Matrix, size: int) -> Array | None:
    """The matrix, or None if no variables could have it."""
    matrix = _filled(given, size)
    return matrix if _is_possible(matrix) else None


def correlation_of(design: Design) -> Array:
    """The co-primary endpoints have their own; the hierarchy's is for each pair with a secondary endpoint."""
    primaries = len(design.primaries)
    among_primaries = _filled((design.coprimary.correlation if design.coprimary else None) or 0.0, primaries)
    matrix = _filled(design.hierarchy.correlation if design.hierarchy else 0.0, 1 + len(design.further))
    is_typed_twice = design.hierarchy and isinstance(design.hierarchy.correlation, tuple)
    if is_typed_twice and not np.allclose(matrix[:primaries, :primaries], among_primaries):
        problem = "disagrees with coprimary.correlation about the co-primary endpoints"
        raise design.error("hierarchy.correlation", f"{problem}; make its first rows and columns the same")
    matrix[:primaries, :primaries] = among_primaries
    for key, part in (("coprimary", among_primaries), ("hierarchy", matrix)):
        if not _is_possible(part):
            problem = "is not positive definite, so no distinct endpoints could have it"
            raise design.error(f"{key}.correlation", f"{problem}; move the correlations towards 0")
    return matrix
