"""Renders the page, and the parts of it that change. Every value is escaped."""

from pathlib import Path
from typing import Any
from urllib.parse import quote

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from reportgen.errors import DesignError
from reportgen.render.resources import FACES
from reportgen.web.session import Session

_DOWNLOADS = {
    "memo.pdf": "The memo",
    "memo.html": "The memo, as a web page",
    "protocol.docx": "The protocol section, for Word",
    "check.R": "A check of the figures, for R",
}


class Views:
    """A part goes by the id of the element that it fills."""

    def __init__(self, session: Session, token: str) -> None:
        self._session, self._token = session, token
        loader = FileSystemLoader(Path(__file__).with_name("templates"))
        self._templates = Environment(
            loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
        )
        self._templates.globals |= {"session": session, "url": self._url, "faces": FACES, "downloads": _DOWNLOADS}

    def _url(self, path: str) -> str:
        return f"{quote(path)}?token={self._token}"

    def render(self, template: str, **values: Any) -> str:
        """One template."""
        return self._templates.get_template(template).render(draft=self._session.draft, **values)

    def _form_parts(self) -> dict[str, str]:
        form = self._session.form()
        return {name: self.render(f"{name}.html", form=form) for name in ("form", "problems")}

    def state(self) -> dict[str, Any]:
        """All that follows at once from the text."""
        session, draft = self._session, self._session.draft
        assert draft is not None
        return {
            "revision": session.revision,
            "parts": self._form_parts() | {"heading": self.render("heading.html")},
            "text": draft.text,
            "name": draft.name,
            "isNew": draft.on_disk is None,
            "canUndo": draft.can_undo,
            "stale": bool(session.problems),
            "notice": session.notice,
        }

    def stage(self, stage: str, result: Any) -> dict[str, Any]:
        """What a stage of the work adds. With no result, the last good answer stands."""
        session, failure = self._session, result if isinstance(result, DesignError) else None
        if stage in ("numbers", "figures"):
            parts = {name: self.render(f"{name}.html") for name in ("headlines", "details", "scenarios")}
            if stage == "figures":
                parts["figures"] = self.render("figures.html")
            is_outdated = stage == "figures" and session.draft is not None and session.draft.reconsider()
            if failure or is_outdated:
                parts |= self._form_parts()
        else:
            parts = {stage: self.render(f"{stage}.html", result=None if failure else result, failure=failure)}
        return {"revision": session.revision, "parts": parts, "stale": bool(session.problems)}
