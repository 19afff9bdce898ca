"""Crossover and paired comparisons of means, with no carry-over (Jones and Kenward 2014).

The model has fixed effects of participant, period and treatment. Sizes have the sequences on their last axis.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.random import RandomState
from numpy.typing import ArrayLike

from reportgen.stats.approximation import Arms
from reportgen.stats.numeric import Array, Num
from reportgen.stats.student import Student

# PowerTOST's design constants b, of the variance σ²·b·Σ 1/n. The sequences are in alphabetical order.
_DESIGN_CONSTANTS = {
    ("RT", "TR"): 1 / 2,
    ("RTR", "TRT"): 3 / 8,
    ("RTRT", "TRTR"): 1 / 4,
    ("RRT", "RTR", "TRR"): 1 / 6,
}


@dataclass(frozen=True)
class Crossover:
    """Sequences written in T and R. All but `estimable` assume that the treatment effect is."""

    sequences: tuple[str, ...]
    period_effects: bool = True

    @cached_property
    def _information(self) -> Array:
        """What one participant in each sequence tells of the treatment effect (first) and of the later periods'."""
        periods = max(map(len, self.sequences)) if self.period_effects else 1
        matrices = []
        for sequence in self.sequences:
            design = np.eye(len(sequence), periods)
            design[:, 0] = [treatment == "T" for treatment in sequence]
            within_participant = design - design.mean(axis=0)
            matrices.append(within_participant.T @ within_participant)
        return np.array(matrices)

    @property
    def estimable(self) -> bool:
        """Whether the treatment effect can be told from those of participant and period."""
        information = self._information.sum(axis=0)
        return bool(np.linalg.matrix_rank(information, tol=1e-9) == len(information))

    def equal_sizes(self, total: Num) -> Array:
        """This many participants, divided equally among the sequences."""
        return np.stack([total / len(self.sequences)] * len(self.sequences), axis=-1)

    def whole_sizes(self, total: int) -> tuple[int, ...]:
        """The same in whole numbers, with any that are left over in the first sequences."""
        each, left_over = divmod(total, len(self.sequences))
        return tuple(each + (position < left_over) for position in range(len(self.sequences)))

    @cached_property
    def unit_variance(self) -> float:
        """The `variance_factor` of equal sequences, times their participants."""
        return float(self.variance_factor(self.equal_sizes(1.0)))

    def variance_factor(self, sizes: ArrayLike) -> Num:
        """The variance of the estimate, over the within-participant variance. Every size is above zero."""
        counts = np.asarray(sizes, dtype=float)
        constant = _DESIGN_CONSTANTS.get(tuple(sorted(self.sequences)))
        if constant is not None and self.period_effects:
            return constant * np.sum(1 / counts, axis=-1)
        return self.least_squares_factor(counts)

    def least_squares_factor(self, sizes: ArrayLike) -> Num:
        """The same from the model itself. It differs only for three sequences of unequal size, and then slightly."""
        information = np.tensordot(np.asarray(sizes, dtype=float), self._information, axes=1)
        return np.linalg.inv(information)[..., 0, 0][()]

    def degrees_of_freedom(self, sizes: ArrayLike) -> Num:
        """Those of the residual, which a very small trial leaves at or below zero."""
        comparisons_within = np.array([len(sequence) - 1 for sequence in self.sequences])
        return np.sum(np.asarray(sizes) * comparisons_within, axis=-1) - self._information.shape[-1]

    def draw_fits(self, sizes: Sequence[Sequence[int]], stream: RandomState, trials: int) -> tuple[Array, Array, Array]:
        """The estimate's error, its standard error and the degrees of freedom, by look and trial, for an SD of 1.

        The `sizes` are cumulative. The estimate has independent increments, and each after the first adds its
        disagreement with the earlier data to the residual sum of squares.
        """
        information, df = 1 / self.variance_factor(sizes), self.degrees_of_freedom(sizes)
        errors, variances = np.empty((2, len(sizes), trials))
        seen, counted, error, sum_of_squares = 0.0, 0, np.zeros(trials), np.zeros(trials)
        for look, total in enumerate(information):
            if (added := total - seen) > 0:
                new_error = stream.standard_normal(trials) / np.sqrt(added)
                within = df[look] - counted - (1 if seen else 0)
                sum_of_squares = sum_of_squares + (new_error - error) ** 2 * seen * added / total
                sum_of_squares += stream.chisquare(within, trials) if within > 0 else 0.0
                error = (seen * error + added * new_error) / total
            seen, counted = total, df[look]
            errors[look], variances[look] = error, sum_of_squares / df[look] / total
        return errors, np.sqrt(variances), df[:, None]


PAIRED = Crossover(("TR",), period_effects=False)


@dataclass(frozen=True)
class CrossoverStudent(Student):
    """The t tests of such a trial. The first of `sizes` is its number of participants."""

    crossover: Crossover = PAIRED

    def df(self, sizes: Arms) -> Num:
        return np.maximum(self.crossover.degrees_of_freedom(self.crossover.equal_sizes(sizes.test)), 1)
