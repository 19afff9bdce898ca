"""Reads designs and tables for the server, which computes nothing: that is left to `jobs`."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from reportgen.errors import refusal
from reportgen.inputs.origin import Origin
from reportgen.inputs.tables import read_trials
from reportgen.inputs.tree import Key, from_python, parse_yaml
from reportgen.spec.applicability import owner_of
from reportgen.spec.design import Design
from reportgen.spec.loading import beside, load_content
from reportgen.spec.validation import validate
from reportgen.study.vocabulary import METHODS

SCENARIOS = "scenarios"


@dataclass(frozen=True)
class Source:
    """A design file with the files that it names: all that a worker needs, whatever then happens on disk."""

    name: str
    content: bytes
    files: Mapping[str, bytes]

    def load(self, folder: Path | None = None) -> Design:
        """The design. A file that is not among its own is looked for in the folder."""

        def fetch(name: str, limit: int) -> bytes:
            if name in self.files and len(self.files[name]) <= limit:
                return self.files[name]
            if folder is None or name in self.files:
                raise refusal(name, "is absent or too large; put it beside the design")
            return beside(folder)(name, limit)

        return load_content(self.content, self.name, (), fetch)


@lru_cache(maxsize=8)
def read_tree(text: str) -> Any:
    """YAML as plain dicts, lists and text, which callers share and must not change. May raise `DesignError`."""
    return from_python(parse_yaml(text, "").tree, "")


def nearest_design(tree: dict[str, Any]) -> Design | None:
    """What is left of a faulty design, once the values that cannot be read are set aside."""
    main = {name: value for name, value in tree.items() if name != SCENARIOS}
    return validate(Origin("", main, tree=main), [])


def takes_table(key: Key) -> bool:
    """Whether this list can be read from a spreadsheet."""
    return key[-2:] == ("history", "trials")


def read_table(key: Key, data: bytes, name: str) -> tuple[list[dict[str, str]], list[str]]:
    """A spreadsheet's rows, less the exponent that marks a workbook's numbers; and the columns that were left out."""
    row_section = owner_of((*key, "study"))
    assert row_section is not None
    trials, left_out = read_trials(data, name, row_section.model_fields)
    return [{column: _without_exponent(cell) for column, cell in row.items()} for _, row in trials], left_out


def _without_exponent(cell: str) -> str:
    digits = cell.removesuffix("e0")
    return digits if digits.lstrip("-").replace(".", "", 1).isdecimal() else cell


def choice_name(key: Key, choice: str) -> str | None:
    """What the documents call a choice, if they have a name for it."""
    return METHODS.get(choice) if key[-1] == "method" else None
