"""What people ask for that reportgen does not do. Saying so is better than a hint that leads to another trial."""

import re

from reportgen.inputs.scalars import squeezed

SUPERIORITY = (
    "a superiority trial is out of scope; to test superiority after non-inferiority, "
    "keep a non-inferiority margin and add a hierarchy"
)

# Keys and choices, squeezed, and what they ask for.
_OUT_OF_SCOPE = {
    r"(reference)?scal(ed|ing).*|rsabe|abel|expandinglimits|swr|cvwr": (
        "bioequivalence with reference-scaled limits, which move with the observed variance,"
    ),
    r"steppedwedge|clustercrossover": "a trial in which clusters change treatment",
    r"mams|factorial|williams|latinsquare": "a factorial, multi-stage or multi-treatment crossover trial",
    r"ordinal|wilcoxon|mannwhitney|proportionalodds|winratio": "a rank-based or ordinal analysis",
    r"bayes.*": "a Bayesian analysis",
    r"fisher.*|chisquared?": "a test of no difference, which cannot take a margin,",
    r"competingrisks?|finegray": "an analysis of competing risks",
}


def out_of_scope(word: str) -> str | None:
    """What to say of a key or a choice, if it asks for something that reportgen does not do."""
    for pattern, wish in _OUT_OF_SCOPE.items():
        if re.fullmatch(pattern, squeezed(word)):
            return f"{wish} is out of scope"
    return None
