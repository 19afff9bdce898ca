"""check.R: a second program for the power, in R. Its fragments are in `templates/check/<type>/<method>.R`.

In a layout other than parallel arms, the row's variant takes the place of the method.
"""

from functools import cache

from jinja2 import Environment, FileSystemLoader, StrictUndefined, TemplateNotFound

from reportgen.render.resources import TEMPLATES
from reportgen.study.checked import checks_every_arm
from reportgen.study.results import Results


def _as_r(value: object) -> object:
    return f"{value + 0.0:.10g}" if isinstance(value, float) else value


def _comment(text: str) -> str:
    """A user's text, in printable ASCII, so that it cannot leave its comment in any locale."""
    return text.encode("unicode_escape").decode("ascii")


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES / "check"),
        undefined=StrictUndefined,
        finalize=_as_r,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["comment"] = _comment
    return environment


def _left_out(r: Results) -> list[str]:
    design = r.design
    adjusts_by_name = design.analysis.given("covariates", "strata")
    items = {
        "the interim analyses": design.interim,
        "the other endpoints": design.further,
        "every test arm but one, which is tested at the procedure's strictest level": (
            design.arms.tests and not checks_every_arm(design)
        ),
        "the later claims in the testing sequence": design.hierarchy,
        "the re-estimation of the size": design.reestimation,
        "any effect of the covariates and strata that the assumptions do not give": adjusts_by_name,
        "how the margin was derived: it is taken from the memo": r.margin.source in ("history", "index"),
        "how the historical effect was derived: it is taken from the memo": design.tests_retention,
        "the type I error": True,
    }
    return [item for item, applies in items.items() if applies]


def write_check_script(r: Results) -> str | None:
    """None where R has nothing to check: there is no fragment, or it sets `can_check` to false for this design."""
    if r.checked is None:
        return None
    design = r.design
    name = "arms" if checks_every_arm(design) else design.kind.variant or design.method
    try:
        template = _environment().get_template(f"{design.endpoint.type}/{name}.R")
    except TemplateNotFound:
        return None
    names = {"d": r.leading_design, "r": r, "higher": design.higher_is_better, "left_out": _left_out(r)}
    names |= {name: getattr(r, name) for name in ("assumed", "checked", "history", "margin", "size")}
    script = template.make_module(names)
    return str(script) if getattr(script, "can_check", True) else None
