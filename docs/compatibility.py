"""Writes the tables of what goes together into limits.md, from the methods' rows and the table of refusals."""

import re
from pathlib import Path

from reportgen.endpoints.table import TYPES
from reportgen.formats import series
from reportgen.spec.combinations import REFUSALS
from reportgen.spec.features import REQUESTS

PAGE = Path(__file__).with_name("limits.md")
GENERATED = re.compile(r"(?<=<!-- compatibility.py -->\n).*(?=<!-- end -->)", re.S)


def features_of(method):
    return ", ".join(feature.replace("_", " ") for feature in REQUESTS if feature in method.goes_with)


def in_layout(row, layout):
    if layout in row.refused_layouts:
        return f"Refused: {row.refused_layouts[layout]}."
    methods = row.layouts[layout].methods
    return f"{series((f'`{name}`' for name in methods), 'or')}: {features_of(next(iter(methods.values())))}"


def tables():
    lines = ["| Type | Method | Scales | Goes with |", "| --- | --- | --- | --- |"]
    for kind, row in TYPES.items():
        for name, method in row.methods.items():
            scales = ", ".join(method.scales).replace("_", " ")
            lines.append(f"| `{kind}` | `{name}` | {scales} | {features_of(method)} |")
    lines += ["", "| Layout | Type | Methods, and what they go with; or why it is refused |", "| --- | --- | --- |"]
    for layout in dict.fromkeys(name for row in TYPES.values() for name in row.layouts):
        lines += [f"| {layout} | `{kind}` | {in_layout(row, layout)} |" for kind, row in TYPES.items()]
    lines += ["", "| Feature | Is | Why other methods refuse it |", "| --- | --- | --- |"]
    for feature, request in REQUESTS.items():
        methods = {name: method for row in TYPES.values() for name, method in row.methods.items()}
        with_own = {name: method.reasons[feature] for name, method in methods.items() if feature in method.reasons}
        own = [
            f" For {series(f'`{name}`' for name in with_own if with_own[name] == why)}, {why}."
            for why in dict.fromkeys(with_own.values())
        ]
        reason = request.reason[0].upper() + request.reason[1:]
        lines.append(f"| {feature.replace('_', ' ')} | {request.label} | {reason}.{''.join(own)} |")
    lines += ["", "| Feature of the trial | Does not go with | Why |", "| --- | --- | --- |"]
    for feature, others, reason, _ in REFUSALS:
        clashing = series((other.label for other in others), "or")
        lines.append(f"| {feature.label} | {clashing} | {reason[0].upper()}{reason[1:]}. |")
    return "\n".join(["", *lines, "", ""])


def current_page():
    return GENERATED.sub(lambda _: tables(), PAGE.read_text("utf-8"))


if __name__ == "__main__":
    PAGE.write_text(current_page(), "utf-8", newline="\n")
