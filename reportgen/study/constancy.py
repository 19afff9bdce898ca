"""What happens if the control's historical effect no longer holds (Hung 2007), and bio-creep."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtr

from reportgen.endpoints.historical_effect import HistoricalEffect
from reportgen.endpoints.model import Endpoint
from reportgen.results.margin import Constancy, ImpliedMargins, Margin
from reportgen.results.values import column, floats
from reportgen.stats.numeric import Num, round_up
from reportgen.stats.retention import across_trial_error
from reportgen.trial.size import Trial

LOST = (0.0, 0.1, 0.2, 0.3, 0.4, 0.5)
_GENERATIONS = np.arange(1, 5)


@dataclass(frozen=True)
class AcrossTrialError:
    """The design's way of getting from history to a verdict, applied to any history that might have been seen."""

    endpoint: Endpoint
    history: HistoricalEffect
    history_se: float

    @classmethod
    def of(cls, trial: Trial) -> "AcrossTrialError | None":
        """None where the question does not arise, or history has no standard error."""
        history = trial.endpoint.history
        if trial.design.layout_row.several_claims:  # the across-trial errors are those of one test
            return None
        if not trial.size or history is None or history.se is None or history.m1 is None or trial.endpoint.upper:
            return None
        return cls(trial.endpoint, history, history.se)

    def at_level(self, confidence: float) -> "AcrossTrialError":
        """The fixed margin that Hung's 95-X method gives."""
        history = replace(self.history, half_width=self.history.normal_half_width(confidence))
        return replace(self, endpoint=replace(self.endpoint, retention=None), history=history)

    def critical_loss(self, effect: Num, se: Num) -> Num:
        """The largest observed loss that succeeds, had history given this estimate."""
        if self.endpoint.retention:
            return self.history.retention_test(effect).critical_loss(se, self.endpoint.critical)
        if self.endpoint.design.margin.given("value", "index"):
            return np.zeros_like(effect) - self.endpoint.margin - self.endpoint.critical * se
        return (
            self.history.allowed(self.history.discounted(effect - self.history.half_width))
            - self.endpoint.critical * se
        )

    def errors(self, lost: Num, se: Num) -> tuple[Num, Num]:
        """The across-trial chances of falsely claiming retention, and of falsely claiming to beat placebo."""
        left = (1 - lost) * self.history.effect

        def critical(effect: Num) -> Num:
            return self.critical_loss(effect, np.asarray(se)[..., None])

        retention, efficacy = (
            across_trial_error(critical, self.history.effect, self.history_se, loss, se)
            for loss in (self.history.allowed(left), left)
        )
        return retention, efficacy


def describe_constancy(trial: Trial) -> Constancy | None:
    """By normal theory, for a single analysis at the planned size."""
    across_trials = AcrossTrialError.of(trial)
    if across_trials is None:
        return None
    endpoint, history, se = trial.endpoint, across_trials.history, float(trial.endpoint.se(trial.arms))
    retention, efficacy = across_trials.errors(np.array(LOST), se)
    weakest = history.effect - history.normal_half_width(0.95) * history.widening
    room = across_trials.critical_loss(history.effect, se) - history.allowed(weakest)
    return Constancy(
        f=(across_trials.history_se / se) ** 2,
        lost=LOST,
        retention_error=floats(retention),
        efficacy_error=floats(efficacy),
        trial_level_effect=float(endpoint.scale.value(-weakest)),
        trial_level_error=float(ndtr(room / se)),
        left_with_same_margin=floats(
            1 - endpoint.scale.amount(-_GENERATIONS * endpoint.margin) / endpoint.scale.amount(history.effect)
        ),
        left_with_same_retention=floats(history.given.retention**_GENERATIONS),
    )


def implied_margins(endpoint: Endpoint, sizes: Num) -> Num:
    """Hung's δ* at these sizes, in the user's terms."""
    assert endpoint.retention is not None
    return endpoint.scale.value(
        -endpoint.retention.implied_margin(endpoint.se(endpoint.arms(sizes)), endpoint.critical)
    )


def with_implied(trial: Trial, margin: Margin) -> Margin:
    """The margin of a retention test, with the fixed margins that it amounts to at this size and at larger ones."""
    if not trial.size or trial.endpoint.retention is None:
        return margin
    own = sum(trial.arms) if trial.endpoint.unit == "events" else trial.arms.control
    *values, limit = column(implied_margins(trial.endpoint, np.array([own, 2 * own, 4 * own, np.inf])))
    sizes = tuple(round_up(own * multiple) for multiple in (1, 2, 4))
    return replace(margin, implied=values[0], implied_by_size=ImpliedMargins(sizes, tuple(values), limit))
