"""Keeps a design as a scenario.

In the file a scenario says only how it differs from the main design, and so would follow every later change. One that
was kept here is rewritten after each change, to stay the design that it was.
"""

import re
from dataclasses import dataclass, field
from typing import Any

from reportgen.spec.applicability import varies_by_scenario
from reportgen.web.product import SCENARIOS, read_tree
from reportgen.web.trees import difference, value_at
from reportgen.web.yaml_text import with_key


def _varying(tree: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in tree.items() if varies_by_scenario(name)}


@dataclass
class Kept:
    """`written` holds each form that it has been given here. Any other is the user's own, and is left alone."""

    name: str
    design: dict[str, Any]
    written: list[dict[str, Any]] = field(default_factory=lambda: [{}])

    @classmethod
    def of(cls, tree: dict[str, Any], label: str) -> "Kept":
        """The main design of this tree, under a name that no scenario has."""
        stem = "_".join(re.findall(r"\w+", label.lower()))[:40]
        stem = stem if stem[:1].isalpha() else f"scenario_{stem}".rstrip("_")
        name, number = stem, 1
        while name in (tree.get(SCENARIOS) or {}):
            number += 1
            name = f"{stem}_{number}"
        return cls(name, _varying(tree))

    def restated(self, text: str) -> str:
        """The text, with this scenario saying how it now differs from the main design."""
        tree = read_tree(text)
        scenario = value_at(tree, (SCENARIOS, self.name))
        if not isinstance(scenario, dict):
            return text
        label = {name: value for name, value in scenario.items() if name == "label"}
        if {name: value for name, value in scenario.items() if name != "label"} not in self.written:
            return text
        change = difference(_varying(tree), self.design)
        if change not in self.written:
            self.written.append(change)
        return with_key(text, (SCENARIOS, self.name), label | change)
