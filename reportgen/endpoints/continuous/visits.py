"""The visits of a mixed model for repeated measures: their keys, and the rules between them."""

from itertools import pairwise
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from reportgen.inputs import fields as f
from reportgen.inputs.fields import Section
from reportgen.inputs.rules import Violations
from reportgen.stats import mmrm
from reportgen.stats.approximation import Arms
from reportgen.stats.numeric import Array

DROPOUT = "dropout"  # the sensitivity table in which the losses at every visit are scaled together
Structure = Literal["ar1", "compound_symmetry"]
_EACH_VISIT = f.items(20, 2)
_Shares = Annotated[tuple[Annotated[float, f.between(0.01, 1, "[]")], ...], _EACH_VISIT]
_HIGHEST_CORRELATION = 0.9999  # of two visits, beyond which the model cannot tell them apart


class Visits(Section):
    times: Annotated[tuple[f.NotNegative, ...], _EACH_VISIT] = Field(
        title="times", description="of the visits after baseline, in any one unit; the arms are compared at the last"
    )
    observed: _Shares = Field(
        title="share observed",
        description="the share of those randomized who are still observed at each visit",
        json_schema_extra=f.IN_SHARES,
    )
    observed_test: _Shares | None = Field(
        default=None,
        title="share observed in the test arm",
        description="the same for the test arm (the control's)",
        json_schema_extra=f.IN_SHARES,
    )
    correlation: Annotated[float, f.between(0, 0.999, "[]")] = Field(
        title="correlation between visits",
        description="after adjustment for any covariates; for ar1, of visits one unit of time apart",
    )
    structure: Annotated[Structure, f.one_of(Structure, ar1="autoregressive", compound_symmetry="cs exchangeable")] = (
        Field(
            default="ar1",
            title="pattern of correlation",
            description="whether the correlation fades with time, or is the same for any two visits",
            json_schema_extra={"choices": {"ar1": "first-order autoregressive"}},
        )
    )

    @property
    def shares(self) -> Arms:
        """Each arm's share observed at each visit."""
        return Arms(np.array(self.observed_test or self.observed), np.array(self.observed))

    @property
    def matrix(self) -> Array:
        """The correlation of each visit with each."""
        if self.structure == "ar1":
            return mmrm.ar1(self.times, self.correlation)
        return mmrm.compound_symmetry(len(self.times), self.correlation)


def visit_rules(visits: Visits) -> Violations:
    """Visits in order, with one share for each, and no one coming back."""
    path = "assumptions.visits"
    if any(later <= earlier for earlier, later in pairwise(visits.times)):
        yield f"{path}.times", "must rise from each visit to the next; list them in order, each once"
    elif np.diag(visits.matrix, 1).max() > _HIGHEST_CORRELATION:
        yield f"{path}.times", "are so close that two visits are all but perfectly correlated; use a smaller unit"
    for key in visits.given("observed", "observed_test"):
        shares = getattr(visits, key)
        if len(shares) != len(visits.times):
            yield f"{path}.{key}", f"has {len(shares)} shares for {len(visits.times)} times; give one for each visit"
        elif any(later > earlier for earlier, later in pairwise(shares)):
            advice = "give the share still observed at each visit, and not the share lost"
            yield f"{path}.{key}", f"cannot rise, since those who drop out do not return; {advice}"
