"""Which figures a design gets."""

from reportgen.figures.chart import Chart
from reportgen.figures.conduct import conduct_charts
from reportgen.figures.margins import margin_charts
from reportgen.figures.operating import operating_charts
from reportgen.study.results import Results


def charts_of(results: Results) -> dict[str, Chart]:
    """Each by the name of its file. The results must hold their curves."""
    return dict([*margin_charts(results), *operating_charts(results), *conduct_charts(results)])
