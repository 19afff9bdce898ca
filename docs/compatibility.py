"""Writes the table of what goes together into limits.md, from the methods' own rows."""

import re
from pathlib import Path

from reportgen.endpoints.table import TYPES
from reportgen.spec.features import REQUESTS

PAGE = Path(__file__).with_name("limits.md")
GENERATED = re.compile(r"(?<=<!-- compatibility.py -->\n).*(?=<!-- end -->)", re.S)


def tables():
    lines = ["| Type | Method | Scales | Goes with |", "| --- | --- | --- | --- |"]
    for kind, row in TYPES.items():
        for name, method in row.methods.items():
            features = ", ".join(feature.replace("_", " ") for feature in REQUESTS if feature in method.goes_with)
            lines.append(f"| `{kind}` | `{name}` | {', '.join(method.scales).replace('_', ' ')} | {features} |")
    lines += ["", "| Feature | Is | Why other methods refuse it |", "| --- | --- | --- |"]
    for feature, request in REQUESTS.items():
        methods = {name: method for row in TYPES.values() for name, method in row.methods.items()}
        own = [
            f" For `{name}`, {method.reasons[feature]}."
            for name, method in methods.items()
            if feature in method.reasons
        ]
        reason = request.reason[0].upper() + request.reason[1:]
        lines.append(f"| {feature.replace('_', ' ')} | {request.label} | {reason}.{''.join(own)} |")
    return "\n".join(["", *lines, "", ""])


def current_page():
    return GENERATED.sub(lambda _: tables(), PAGE.read_text("utf-8"))


if __name__ == "__main__":
    PAGE.write_text(current_page(), "utf-8", newline="\n")
