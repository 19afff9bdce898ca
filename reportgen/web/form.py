"""The form for one design: the fields that apply, with what the file holds and what is wrong with it."""

import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any
from urllib.parse import quote

from pydantic import BaseModel

from reportgen.errors import Problem
from reportgen.inputs.tree import Key, leaves
from reportgen.spec.applicability import owner_of
from reportgen.spec.design import Design
from reportgen.study.vocabulary import capital
from reportgen.web.draft import Draft
from reportgen.web.fields import Definition, as_typed, define, definition_at, in_words, keys_in_order
from reportgen.web.product import takes_table
from reportgen.web.trees import ABSENT, value_at

_VERBS = ("is ", "has ", "must ", "cannot ", "needs ")
_DOTTED_KEY = re.compile(r"(?<![\w.'])[a-z_]+(\.[a-z_]+)+\b")


@dataclass
class Node:
    """A control, or a group of them. `layout` names the macro that draws it."""

    key: Key
    definition: Definition
    layout: str = "field"
    held: bool = False
    text: str = ""
    options: list[tuple[str, str]] = field(default_factory=list)
    children: list["Node"] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    removable: bool = False

    @property
    def name(self) -> str:
        """The key, as the manual writes it."""
        return ".".join(self.key)

    @property
    def id(self) -> str:
        """For the page."""
        return "key:" + "/".join(quote(part, safe="", errors="replace") for part in self.key)

    @property
    def address(self) -> str:
        """The key, as the page sends it back."""
        return json.dumps(self.key)

    @property
    def takes_table(self) -> bool:
        """Whether a spreadsheet can fill it."""
        return takes_table(self.key)

    @property
    def columns(self) -> list[str]:
        """What that spreadsheet's header may name."""
        section = self.definition.shape.section
        return keys_in_order(section) if section else []

    @property
    def starts_open(self) -> bool:
        """A long section stays folded until the file has something in it."""
        is_short = len(self.children) <= 10 and all(child.layout == "field" for child in self.children)
        return self.held or is_short

    def walk(self) -> Iterator["Node"]:
        """Itself, and all within it."""
        yield self
        for child in self.children:
            yield from child.walk()


@dataclass(frozen=True)
class Placed:
    """A problem, with the control that it shows beside."""

    text: str
    line: int | None
    label: str = ""
    target: str = ""


def _label(key: Key) -> str:
    return f"Row {int(key[-1]) + 1}" if key[-1].isdecimal() else definition_at(key).label


def _sentence(message: str) -> str:
    """A key that the message names becomes its label in the form."""

    def labelled(named: re.Match[str]) -> str:
        key = tuple(named[0].split("."))
        section = owner_of(key)
        return f"“{_label(key[:-1])} › {_label(key)}”" if section and key[-1] in section.model_fields else named[0]

    message = _DOTTED_KEY.sub(labelled, message)
    return f"This {message}." if message.startswith(_VERBS) else f"{capital(message)}."


class Form:
    """`nodes` are its sections, and `problems` say where each problem shows."""

    def __init__(self, draft: Draft, problems: Iterable[Problem]) -> None:
        self._tree, self._design, self._rules = draft.tree, draft.design, draft.applicability
        problems = list(problems)
        self._faulty = {problem.key for problem in problems}
        nodes = self._children(Design, ())
        # A lone value, such as the file's format, is no way to begin.
        self.nodes = sorted(nodes, key=lambda node: node.layout == "field" and not node.options)
        by_name = {node.name: node for top in self.nodes for node in top.walk()}
        self.problems = [self._place(problem, by_name, draft.name) for problem in problems]

    @staticmethod
    def _place(problem: Problem, by_name: dict[str, Node], file: str) -> Placed:
        parts = problem.key.split(".")
        around = [by_name[name] for n in range(len(parts)) if (name := ".".join(parts[: n + 1])) in by_name]
        line = problem.line if problem.file == file else None
        if not around:
            return Placed(_sentence(problem.message), line, problem.key or problem.file)
        node, text = around[-1], _sentence(problem.message)
        if problem.file != file:
            column = "" if parts[-1].isdecimal() else f", {parts[-1]}"
            text = f"In {problem.file}, row {problem.line}{column}: {text}" if problem.line else text
        elif node.name != problem.key and node.layout != "field":
            text = f"{in_words(parts[-1])}: {text}"
        node.problems.append(text)
        node.removable = node.removable or (node.held and "delete" in problem.message and node.name == problem.key)
        return Placed(text, line, " › ".join(one.definition.label for one in around[-2:]), node.id)

    def _holds(self, key: Key) -> bool:
        return value_at(self._tree, key) is not ABSENT

    def _applies(self, key: Key) -> bool:
        return ".".join(key) in self._faulty or self._rules.applies(key)

    def _children(self, section: type[BaseModel], key: Key) -> list[Node]:
        names = [name for name in keys_in_order(section) if self._holds((*key, name)) or self._applies((*key, name))]
        nodes = [self._node((*key, name), define(section, name)) for name in names]
        held = value_at(self._tree, key)
        unknown = [name for name in held if name not in section.model_fields] if isinstance(held, dict) else []
        return [*filter(self._is_worth_showing, nodes), *(self._unknown((*key, name)) for name in unknown)]

    @staticmethod
    def _is_worth_showing(node: Node) -> bool:
        """Not so a choice with nothing but its default to choose."""
        others = [value for value, _ in node.options if value not in ("", node.definition.default)]
        return node.held or node.definition.kind != "choice" or bool(others)

    def _unknown(self, key: Key) -> Node:
        text = as_typed("free", value_at(self._tree, key))
        return Node(key, Definition("free", key[-1]), held=True, text=text, removable=True)

    def _node(self, key: Key, definition: Definition) -> Node:
        value, kind = value_at(self._tree, key), definition.kind
        node = Node(key, definition, held=value is not ABSENT, text=as_typed(kind, value))
        is_empty = value is ABSENT or value is None
        if kind == "section" and is_empty and definition.optional:
            node.layout = "absent"
        elif kind == "section" and (is_empty or isinstance(value, dict)) and definition.shape.section:
            node.layout, node.removable = "group", definition.optional
            node.children = self._children(definition.shape.section, key)
        elif kind == "sections" and (is_empty or isinstance(value, list)):
            self._fill_list(node, [] if is_empty else value)
        elif kind == "named" and (is_empty or isinstance(value, dict)):
            node.layout = "named"
            node.children = [self._variant((*key, name)) for name in ({} if is_empty else value)]
        elif kind in ("choice", "flag"):
            self._fill_choice(node, value)
        elif kind in ("section", "sections", "named"):
            node.removable = True  # it holds something else, such as the name of a file
        return node

    def _fill_list(self, node: Node, items: list[Any]) -> None:
        section = node.definition.shape.section
        assert section is not None
        keys = [(*node.key, str(position)) for position in range(len(items))]
        columns = {name: define(section, name) for name in keys_in_order(section)}
        is_flat = all(column.kind not in ("section", "sections", "prose") for column in columns.values())
        known = all(isinstance(item, dict) and item.keys() <= columns.keys() for item in items)
        node.layout = "table" if is_flat and known else "list"
        node.removable = node.held and not node.definition.required
        if not items and not node.definition.required:
            node.layout = "absent"
        shown = [
            name
            for name in columns
            if node.layout == "table"
            and (
                any(name in item for item in items) or any(self._applies((*key, name)) for key in keys[:1] + keys[-1:])
            )
        ]
        for number, key in enumerate(keys, 1):
            item = Node(key, Definition("section", f"{node.definition.label} {number}"), "group", True, removable=True)
            cells = [self._node((*key, name), columns[name]) for name in shown]
            item.children = cells if node.layout == "table" else self._children(section, key)
            node.children.append(item)

    def _variant(self, key: Key) -> Node:
        """A scenario: each value that it changes."""
        node = Node(key, Definition("section", in_words(key[-1])), "group", True, removable=True)
        change = value_at(self._tree, key)
        for inner, value in leaves(change if isinstance(change, dict) else {}):
            labels = [_label(inner[: n + 1]) for n in range(len(inner))]
            definition = Definition("text", " › ".join(labels[-2:]), default="left out" if value is None else "")
            node.children.append(Node((*key, *inner), definition, held=True, text=as_typed("text", value)))
        return node

    def _fill_choice(self, node: Node, value: Any) -> None:
        definition, key = node.definition, node.key
        if definition.kind == "flag":
            names = {"true": "Yes", "false": "No"}
        else:
            offered = [choice for choice in definition.shape.choices if self._rules.offers(key, choice)]
            names = {choice: definition.name_of(key, choice) for choice in (*offered, *definition.forms)}
        if isinstance(value, dict) and len(value) == 1 and (form := next(iter(value))) in definition.forms:
            own = Definition("free", f"{definition.name_of(key, form)}: its value")
            node.text, node.children = form, [Node((*key, form), own, held=True, text=as_typed("free", value[form]))]
        elif node.text:
            node.text = self._as_read(definition, node.text)
            names.setdefault(node.text, definition.name_of(key, node.text))
        default = self._default(node)
        if default in (*definition.shape.choices, "true", "false"):
            default = names.get(default) or definition.name_of(key, default)
            node.options = [("", f"{default} (default)"), *names.items()]
        else:
            blank = "Choose…" if definition.required else "Default" if default else "Not given"
            node.options = [("", blank), *names.items()]
        if definition.required and node.text:
            del node.options[0]
        node.definition = replace(definition, default=self._default(node))

    def _default(self, node: Node) -> str:
        """Where the default depends on other keys, the design knows it under the key's own name."""
        resolved = getattr(self._design, node.key[-1], None) if len(node.key) == 2 and not node.held else None
        is_choice = isinstance(resolved, str) and resolved in node.definition.shape.choices
        return str(resolved) if is_choice else node.definition.default

    @staticmethod
    def _as_read(definition: Definition, text: str) -> str:
        """The choice that a spelling stands for."""
        try:
            read = definition.shape.read.reader(text) if definition.shape.read else text
        except ValueError:
            return text
        return str(read).lower() if isinstance(read, bool) else read if isinstance(read, str) else text
