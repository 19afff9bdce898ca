"""The figure of an amendment: from the old size to the new, one change at a time."""

from collections.abc import Sequence

from reportgen import formats as f
from reportgen.results.charts import Chart, Guide, Intervals, Row
from reportgen.study.vocabulary import capital

_MOST_STEPS = 24


def waterfall(unit: str, start: int, steps: Sequence[tuple[str, int]]) -> Chart:
    """`steps` are labels, each with the size after it."""
    end = steps[-1][1]
    if len(steps) > _MOST_STEPS:
        steps = [*steps[:_MOST_STEPS], ("the other changes", end)]
    rows, before = [Row("Before", start, f.count(start), (0, start), strong=True, bar=True)], start
    for label, size in steps:
        rows.append(Row(capital(label), size, f.signed(size - before), (before, size), bar=True))
        before = size
    rows.append(Row("After", end, f.count(end), (0, end), strong=True, bar=True))
    alt = f"Waterfall of the {unit}. " + "; ".join(f"{row.label}: {row.text}" for row in rows) + "."
    return Chart(alt, Intervals(capital(unit), tuple(rows), (Guide(start),), log=False))
