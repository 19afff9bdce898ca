"""What happens if the control's historical effect no longer holds (Hung 2007), and bio-creep."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtr

from reportgen.stats.numeric import Num, round_up
from reportgen.stats.retention import across_trial_error
from reportgen.study.endpoints.model import Model
from reportgen.study.extras import Constancy
from reportgen.study.frozen import column, floats
from reportgen.study.history import Evidence
from reportgen.study.parts import ImpliedMargins, Margin
from reportgen.study.sizing import Trial

LOST = (0.0, 0.1, 0.2, 0.3, 0.4, 0.5)
_GENERATIONS = np.arange(1, 5)


@dataclass(frozen=True)
class Repeated:
    """The design's way of getting from history to a verdict, applied to any history that might have been seen."""

    model: Model
    evidence: Evidence
    history_se: float

    @classmethod
    def of(cls, trial: Trial) -> "Repeated | None":
        """None where the question does not arise, or history has no standard error."""
        evidence = trial.model.evidence
        if not trial.size or evidence is None or evidence.se is None or evidence.m1 is None or trial.model.upper:
            return None
        return cls(trial.model, evidence, evidence.se)

    def at_level(self, confidence: float) -> "Repeated":
        """The fixed margin that Hung's 95-X method gives."""
        evidence = replace(self.evidence, caution=self.evidence.half_width(confidence))
        return replace(self, model=replace(self.model, retention=None), evidence=evidence)

    def critical_loss(self, effect: Num, se: Num) -> Num:
        """The largest observed loss that succeeds, had history given this estimate."""
        if self.model.retention:
            return self.evidence.retention_test(effect).critical_loss(se, self.model.critical)
        if self.model.design.margin.given("value", "index"):
            return np.zeros_like(effect) - self.model.margin - self.model.critical * se
        return (
            self.evidence.allowed(self.evidence.discounted(effect - self.evidence.caution)) - self.model.critical * se
        )

    def errors(self, lost: Num, se: Num) -> tuple[Num, Num]:
        """The across-trial chances of falsely claiming retention, and of falsely claiming to beat placebo."""
        left = (1 - lost) * self.evidence.effect

        def critical(effect: Num) -> Num:
            return self.critical_loss(effect, np.asarray(se)[..., None])

        retention, efficacy = (
            across_trial_error(critical, self.evidence.effect, self.history_se, loss, se)
            for loss in (self.evidence.allowed(left), left)
        )
        return retention, efficacy


def describe_constancy(trial: Trial) -> Constancy | None:
    """By normal theory, for a single analysis at the planned size."""
    repeated = Repeated.of(trial)
    if repeated is None:
        return None
    model, evidence, se = trial.model, repeated.evidence, float(trial.model.se(trial.arms))
    retention, efficacy = repeated.errors(np.array(LOST), se)
    weakest = evidence.effect - evidence.half_width(0.95) * evidence.widening
    room = repeated.critical_loss(evidence.effect, se) - evidence.allowed(weakest)
    return Constancy(
        f=(repeated.history_se / se) ** 2,
        lost=LOST,
        retention_error=floats(retention),
        efficacy_error=floats(efficacy),
        trial_level_effect=float(model.scale.value(-weakest)),
        trial_level_error=float(ndtr(room / se)),
        left_with_same_margin=floats(
            1 - model.scale.amount(-_GENERATIONS * model.margin) / model.scale.amount(evidence.effect)
        ),
        left_with_same_retention=floats(evidence.given.retention**_GENERATIONS),
    )


def implied_margins(model: Model, sizes: Num) -> Num:
    """Hung's δ* at these sizes, in the user's terms."""
    assert model.retention is not None
    return model.scale.value(-model.retention.implied_margin(model.se(model.arms(sizes)), model.critical))


def with_implied(trial: Trial, margin: Margin) -> Margin:
    """The margin of a retention test, with the fixed margins that it amounts to at this size and at larger ones."""
    if not trial.size or trial.model.retention is None:
        return margin
    own = sum(trial.arms) if trial.model.unit == "events" else trial.arms.control
    *values, limit = column(implied_margins(trial.model, np.array([own, 2 * own, 4 * own, np.inf])))
    sizes = tuple(round_up(own * multiple) for multiple in (1, 2, 4))
    return replace(margin, implied=values[0], implied_by_size=ImpliedMargins(sizes, tuple(values), limit))
