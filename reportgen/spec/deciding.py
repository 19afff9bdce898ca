"""Which analysis sets a trial's claims rest on. The protocol's wording and the verdict both follow this."""

from collections.abc import Sequence
from typing import NamedTuple

from reportgen.spec.wording import DecidingSets

MAIN_SETS = ("full", "per_protocol")


class Deciding(NamedTuple):
    """With no `rule`, as when the design gives it in its own words, every result counts and no set is awaited.

    A result that names no set may be of any.
    """

    rule: DecidingSets | None = None

    def sets(self, superiority: bool = False) -> tuple[str, ...]:
        """Superiority rests on the full analysis set, whichever decide non-inferiority."""
        if self.rule and superiority:
            return ("full",)
        return MAIN_SETS if self.rule in (None, "both") else (str(self.rule),)

    def counts(self, analysis_set: str | None, superiority: bool = False) -> bool:
        """Whether a result of this set bears on the claim."""
        return analysis_set in (None, *self.sets(superiority))

    def lacking(self, given: Sequence[str | None], superiority: bool = False) -> tuple[str, ...]:
        """The sets that a claim still awaits, when it has results of those `given`."""
        unnamed = tuple(name for name in self.sets(superiority) if name not in given)
        return unnamed if self.rule and len(unnamed) > given.count(None) else ()
