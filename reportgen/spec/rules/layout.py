"""Rules for the layout, which every endpoint shares."""

from reportgen.endpoints.layouts import LAYOUTS
from reportgen.formats import series
from reportgen.inputs.rules import Violations
from reportgen.spec.design import Design


def rules(design: Design) -> Violations:
    """Only this layout's keys, and its own rules between them."""
    layout = design.layout_row
    for path in dict.fromkeys(path for row in LAYOUTS.values() for path in row.own_keys):
        name, key = path.split(".")
        section = getattr(design, name)
        if section and section.given(key) and path not in layout.own_keys:
            owners = [name for name, row in LAYOUTS.items() if path in row.own_keys]
            remedy = f"give size.{layout.size_keys[0]} in its place" if name == "size" else "delete it"
            yield path, f"has no effect unless layout.type is {series(owners, 'or')}; {remedy}"
    yield from layout.rules(design)
