"""Which figures a design gets."""

from reportgen.figures.arms import arms_charts
from reportgen.figures.conduct import conduct_charts
from reportgen.figures.margins import margin_charts
from reportgen.figures.operating import operating_charts
from reportgen.figures.regions import region_charts
from reportgen.results.charts import Chart
from reportgen.study.results import Results

_OF_THE_INDEX = ("margin-families", "distributions", "index")
_OF_TWO_ARMS = ("events-over-time",)


def charts_of(results: Results) -> dict[str, Chart]:
    """Each by the name of its file. The results must hold their curves."""
    charts = dict(
        [
            *margin_charts(results),
            *results.own_charts.items(),
            *operating_charts(results),
            *arms_charts(results),
            *conduct_charts(results),
            *region_charts(results),
        ]
    )
    unwanted = [*(() if results.design.uses_index else _OF_THE_INDEX), *(_OF_TWO_ARMS if results.comparisons else ())]
    return {name: chart for name, chart in charts.items() if name not in unwanted}
