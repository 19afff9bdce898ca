"""The memo and the protocol section as HTML. The protocol is rendered once, and both documents take it."""

import datetime
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from markupsafe import Markup

from reportgen.render.context import context_of
from reportgen.render.outline import Outline, row
from reportgen.render.templates import Templates, templates_for
from reportgen.results.charts import Chart
from reportgen.spec.design import Design
from reportgen.study.results import Results


class Page(NamedTuple):
    """What stands around the text of a document: its properties, paper, header and footer."""

    title: str
    running: str
    authors: tuple[str, ...] = ()
    date: datetime.date | None = None
    paper: str = "a4"
    confidentiality: str | None = None

    @classmethod
    def of(cls, design: Design) -> "Page":
        """Those of a design's documents."""
        study, document = design.study, design.document
        running = study.id + (f", version {study.version}" if study.version else "")
        return cls(study.title, running, study.authors, study.date, document.paper, document.confidentiality)


class Pages(NamedTuple):
    """The memo is a whole page of HTML; the protocol is a fragment."""

    memo: str
    protocol: str
    furniture: list[str]  # running heads, and the table headings that repeat after a page break


def write_pages(
    templates: Templates, results: Results, charts: Mapping[str, Chart], record: Mapping[str, Any]
) -> Pages:
    """`record` is the audit record: hashes, overrides, versions and the profile."""
    page = Page.of(results.design)
    page = page._replace(paper="letter") if record["profile"] == "submission" else page
    context = context_of(results, list(charts), record) | {"page": page}
    section, memo = Outline({}, "10-"), Outline(charts)
    protocol = templates.render("protocol/section.html", context, section)
    references = templates.render("protocol/references.html", context, section)
    memo.cited.update(section.cited)
    try:
        protocol = Markup(section.resolve(protocol))
        body = templates.render("memo/body.html", context | {"protocol": protocol}, memo)
        front = templates.render("memo/front.html", context, memo)
        html = memo.resolve(_framed(templates, context, front + body))
    except KeyError as error:
        raise templates.blame(error) from None
    heads = (Markup(head.replace("</th>", " ")).striptags() for head in re.findall("<thead>(.*?)</thead>", html, re.S))
    return Pages(html, str(protocol + references), [page.running, page.confidentiality or "", *heads])


def write_pages_with(
    house: Mapping[str, str], results: Results, charts: Mapping[str, Chart], record: Mapping[str, Any]
) -> Pages:
    """As `write_pages`, from the text of overriding templates, which can be sent to another process."""
    return write_pages(templates_for(house), results, charts, record)


def write_report(templates: Templates, name: str, context: Mapping[str, Any], charts: Mapping[str, Chart]) -> str:
    """A document other than the memo, from a single template. The context holds its `page` and `record`."""
    outline = Outline(charts)
    return outline.resolve(_framed(templates, context, templates.render(name, {**context, "row": row}, outline)))


def _framed(templates: Templates, context: Mapping[str, Any], body: Markup) -> str:
    """A body inside the frame that every PDF shares."""
    return str(templates.render("page.html", {**context, "body": body}, Outline({})))
