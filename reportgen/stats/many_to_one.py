"""Several test arms against one control (Dunnett 1955), with Holm's (1979) and Hochberg's (1988) stepwise tests.

Arms run along the first axis. Each arm's statistic has a loading on one common normal variable, given which the
statistics are independent; so two arms' correlation is the product of their loadings.
"""

from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from reportgen.stats.approximation import Arms
from reportgen.stats.numeric import FAR, Array, Num, density, panels, root, upper_z

Procedure: TypeAlias = Literal["bonferroni", "dunnett", "holm", "hochberg", "fixed_sequence"]

_MOST_PANELS = 400
_CELLS = 6144  # sets of arms times nodes, followed at once


class Chances(NamedTuple):
    """The chance of rejecting for each arm, for at least one, and for all."""

    each: Array
    any: Num
    all: Num


def loading(variances: Arms, sizes: Arms) -> Num:
    """The correlation of a comparison with the control arm's own error, from its unit variances."""
    return np.sqrt(variances.control / sizes.control / variances.per(sizes))


def _own_sd(loadings: ArrayLike) -> Array:
    return np.asarray(np.sqrt(np.maximum(1 - np.square(loadings), 1e-12)))


def _common_nodes(loadings: ArrayLike) -> tuple[Array, Array]:
    """Nodes and weights for the common variable. The less an arm has of its own, the steeper its chance."""
    count = min(int(FAR / _own_sd(loadings).min()) + 1, _MOST_PANELS)
    nodes, weights = panels(np.linspace(-FAR, FAR, count + 1), 12)
    return nodes, weights * density(nodes)


def _given_common(low: Array, high: Array, loadings: ArrayLike, nodes: Array) -> Array:
    """The chance of each interval at these values of the common variable, along a new last axis."""
    common = np.reshape(loadings, (-1,) + (1,) * low.ndim)
    above_low, above_high = (ndtr((common * nodes - edge[..., None]) / _own_sd(common)) for edge in (low, high))
    return np.asarray(np.maximum(above_low - above_high, 0))


def largest_exceeds(value: float, loadings: ArrayLike) -> float:
    """The chance that the largest of these standard normal statistics exceeds a value."""
    arms = np.size(loadings)
    nodes, weights = _common_nodes(loadings)
    below = _given_common(np.full(arms, -np.inf), np.full(arms, value), loadings, nodes)
    return float(np.sum(weights * (1 - below.prod(axis=0))))


def dunnett_critical(alpha: float, loadings: ArrayLike) -> float:
    """The value that the largest statistic exceeds with chance `alpha`."""
    unadjusted, bonferroni = upper_z(alpha), upper_z(alpha / np.size(loadings))
    return float(root(lambda critical: largest_exceeds(critical, loadings) - alpha, unadjusted, bonferroni, 1e-11))


def critical_values(procedure: Procedure, alpha: float, loadings: ArrayLike) -> Array:
    """Those that the procedure uses, the strictest first: as many as the arms for Holm and Hochberg, or else one."""
    arms = np.size(loadings)
    if procedure == "dunnett":
        return np.array([dunnett_critical(alpha, loadings)])
    if procedure in ("holm", "hochberg"):
        return np.array([upper_z(alpha / remaining) for remaining in range(arms, 0, -1)])
    return np.array([upper_z(alpha / arms if procedure == "bonferroni" else alpha)])


def rejections(procedure: Procedure, z: Array, criticals: Array) -> Array:
    """Which arms succeed in each trial. For equivalence an arm's `z` is the lesser of its two."""
    if procedure == "fixed_sequence":
        return np.asarray(np.logical_and.accumulate(z > criticals[0], axis=0))
    if procedure in ("bonferroni", "dunnett"):
        return np.asarray(z > criticals[0])
    in_order = np.moveaxis(-np.sort(-z, axis=0), 0, -1)
    passes = in_order > criticals
    if procedure == "holm":
        passes = np.logical_and.accumulate(passes, axis=-1)
    mildest_passed = np.min(np.where(passes, criticals, np.inf), axis=-1)
    return np.asarray(z > mildest_passed)


def adjusted_p_values(procedure: Procedure, z: Array, loadings: ArrayLike) -> Array:
    """For each arm of one trial, the least familywise level at which it would succeed."""
    if procedure == "dunnett":
        # The integral has no accuracy in the far tail, where Bonferroni's bound is as good as equal to it.
        chances = [largest_exceeds(float(np.clip(one, -FAR, FAR)), loadings) for one in z]
        return np.asarray(np.clip(chances, ndtr(-z), np.minimum(len(z) * ndtr(-z), 1)))
    p_values = ndtr(-z)
    if procedure == "fixed_sequence":
        return np.asarray(np.maximum.accumulate(p_values))
    if procedure == "bonferroni":
        return np.asarray(np.minimum(len(z) * p_values, 1))
    order = np.argsort(p_values)
    scaled = p_values[order] * np.arange(len(z), 0, -1)
    in_order = np.maximum.accumulate(scaled) if procedure == "holm" else np.minimum.accumulate(scaled[::-1])[::-1]
    return np.asarray(np.minimum(in_order, 1)[np.argsort(order)])


def deciding_critical(procedure: Procedure, z: Array, criticals: Array) -> float:
    """The critical value at which one trial's procedure ends. Of the arms tested, just those that succeed exceed it."""
    passed = int(np.count_nonzero(rejections(procedure, z, criticals)))
    step = passed if procedure == "holm" else passed - 1
    return float(criticals[np.clip(step, 0, len(criticals) - 1)])


def _step_down(passing: Array) -> Array:
    """The chance that a step-down test of independent arms takes just each set of them, with an axis for each arm.

    `passing` holds each arm's chance at each step, and whatever passes one step passes the later ones. The test goes
    on while the arms that pass are as many as the steps. Following only the set that has passed takes 2^k states,
    where the cells between the critical values number (k + 1)^k.
    """
    arms, rest = len(passing), passing.shape[2:]
    members = np.indices((2,) * arms).reshape(arms, *(2,) * arms, *(1,) * len(rest))
    set_sizes, first_passing = members.sum(axis=0), np.diff(passing, axis=1, prepend=0)
    # For each set, the chance that its members have passed in time to keep the test going, whatever the others do.
    going = np.zeros((2,) * arms + rest)
    going[(0,) * arms] = 1
    stopped = np.zeros_like(going)
    for step in range(arms):
        ending = going * (set_sizes == step)
        for arm in range(arms):
            np.moveaxis(ending, arm, 0)[0] *= 1 - passing[arm, step]
            outside, inside = np.moveaxis(going, arm, 0)
            inside += outside * first_passing[arm, step]
        stopped += ending
        going *= set_sizes > step
    return np.asarray(stopped + going)


def _conditional_chances(procedure: Procedure, passing: Array) -> Chances:
    """The chances for independent arms, from each one's chance of passing each critical value."""
    if procedure == "fixed_sequence":
        each = np.cumprod(passing[:, 0], axis=0)
        return Chances(each, each[0], each[-1])
    if procedure in ("bonferroni", "dunnett"):
        each = passing[:, 0]
        return Chances(each, 1 - np.prod(1 - each, axis=0), np.prod(each, axis=0))
    arms = len(passing)
    axes = tuple(range(arms))
    # Hochberg's test steps down through the arms that fail, from the mildest critical value, and rejects the others.
    sets = _step_down(passing) if procedure == "holm" else np.flip(_step_down(1 - passing[:, ::-1]), axes)
    each = np.array([np.take(sets, [1], axis=arm).sum(axis=axes) for arm in axes])
    return Chances(each, 1 - sets[(0,) * arms], sets[(1,) * arms])


def chances(procedure: Procedure, low: ArrayLike, high: ArrayLike, loadings: ArrayLike) -> Chances:
    """The procedure's power, where an arm passes a critical value when its standard normal lies from `low` to `high`.

    These broadcast to (arms, critical values, ...), in the order of `critical_values`, with any truths on later axes.
    """
    low, high = np.broadcast_arrays(low, high)
    nodes, weights = _common_nodes(loadings)
    at_a_time = _CELLS // 2 ** len(low)  # nodes, since a stepwise test follows every set of arms at each
    parts = [
        _conditional_chances(procedure, _given_common(low, high, loadings, nodes[i : i + at_a_time]))
        for i in range(0, len(nodes), at_a_time)
    ]
    conditional = (np.concatenate(chance, axis=-1) for chance in zip(*parts, strict=True))
    return Chances(*(np.clip(np.sum(weights * chance, axis=-1), 0, 1) for chance in conditional))
