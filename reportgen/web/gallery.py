"""The kinds of trial to start from."""

from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from reportgen.study.vocabulary import capital
from reportgen.web.fields import definition_at
from reportgen.web.product import read_tree

_GROUPED_BY = ("endpoint", "type")


@dataclass(frozen=True)
class Starter:
    """One card of the gallery."""

    kind: str
    title: str
    note: str
    group: str
    study_id: str
    content: bytes


def read_starters(folder: Path) -> dict[str, Starter]:
    """By kind. The plain one for each type of endpoint comes first, and then the shortest."""
    contents = {path.stem: path.read_bytes() for path in sorted(folder.glob("[!.]*.yaml"))}
    openings = {kind: content.decode().splitlines()[0] for kind, content in contents.items()}
    uses = Counter(openings.values())
    grouping, ranked = definition_at(_GROUPED_BY), []
    for kind, content in contents.items():
        tree = read_tree(content.decode())
        study, endpoint, opening = tree["study"], tree["endpoint"], openings[kind]
        is_its_own = opening.startswith("#") and uses[opening] == 1
        note = capital(opening.lstrip("# ")) if is_its_own else f"For example, {endpoint['name']}"
        group = grouping.name_of(_GROUPED_BY, endpoint["type"])
        rank = grouping.shape.choices.index(endpoint["type"]), kind != endpoint["type"], len(tree), kind
        ranked.append((rank, Starter(kind, study["title"], note, group, study["id"], content)))
    return {starter.kind: starter for _, starter in sorted(ranked, key=lambda pair: pair[0])}
