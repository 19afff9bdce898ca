"""Where a design came from: enough to point at a line, to print it as typed, and to load it again."""

import io
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from ruamel.yaml import YAML

from reportgen.errors import Problem
from reportgen.inputs.text import decode
from reportgen.inputs.tree import Key


@dataclass(frozen=True)
class Origin:
    """`tree` is the design after overrides, with its tables read in. `prefix` places a scenario or an endpoint."""

    name: str
    typed: bytes | Mapping[str, Any]
    overrides: tuple[str, ...] = ()
    tree: Any = None
    files: dict[str, bytes] = field(default_factory=dict)
    places: dict[Key, tuple[str, int | None]] = field(default_factory=dict)
    prefix: Key = ()

    @property
    def content(self) -> bytes:
        """The file's own bytes; for a mapping, its YAML."""
        if isinstance(self.typed, bytes):
            return self.typed
        stream, yaml = io.BytesIO(), YAML(typ="safe", pure=True)
        yaml.default_flow_style, yaml.width = None, 100
        yaml.representer.sort_base_mapping_type_on_output = False
        yaml.dump(self.typed, stream)
        return stream.getvalue()

    @property
    def text(self) -> str:
        """The design as typed."""
        return decode(self.content, self.name)

    def within(self, *key: str) -> "Origin":
        """The origin of a part that is treated as a design of its own."""
        return replace(self, prefix=(*self.prefix, *key))

    def problem(self, key: str | Key, message: str) -> Problem:
        """A problem at a key, or at the nearest thing around it that was written."""
        path = (*self.prefix, *(key.split(".") if isinstance(key, str) else key))
        known = next((path[:n] for n in range(len(path), 0, -1) if path[:n] in self.places), None)
        file, line = self.places[known] if known else (self.name, 1 if isinstance(self.typed, bytes) else None)
        return Problem(file, line, ".".join(path), message)
