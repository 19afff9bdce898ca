"""The list of works that a document cites."""

from collections.abc import Iterable, Mapping
from urllib.parse import quote

from markupsafe import Markup, escape


def _entry(work: Mapping[str, str]) -> Markup:
    if "doi" not in work:
        return escape(work["full"])
    address = "https://doi.org/" + quote(work["doi"], safe="/():;")
    return Markup('{} <a href="{}">doi:{}</a>').format(work["full"], address, work["doi"])


def listed(works: Iterable[Mapping[str, str]]) -> list[Markup]:
    """Entries of references.toml in the order of their authors, each with its DOI as a link."""
    return [_entry(work) for work in sorted(works, key=lambda work: work["full"].casefold())]
