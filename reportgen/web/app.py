"""The addresses that the page uses."""

import asyncio
from collections.abc import Callable
from pathlib import Path, PurePosixPath
from typing import Annotated, Literal

from pydantic import BaseModel, Field, ValidationError
from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, Response
from starlette.routing import Route
from starlette.types import ASGIApp

from reportgen import limits
from reportgen.errors import DesignError, refusal
from reportgen.formats import series
from reportgen.render.resources import FACES, font_file
from reportgen.web.answers import Documents
from reportgen.web.draft import Draft
from reportgen.web.guard import Guard
from reportgen.web.product import takes_table
from reportgen.web.session import STAGES, Session, SupersededError, size_limit
from reportgen.web.views import Views

_STATIC = Path(__file__).with_name("static")
# Not from `mimetypes`, which on Windows believes whatever the registry says.
_MEDIA = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml", ".pdf": "application/pdf"}
_MEDIA |= {".html": "text/html"}
_MEMO_POLICY = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:"
_EDIT_BYTES = 8 * limits.DESIGN_BYTES  # room for a whole design, escaped as JSON


class Edit(BaseModel):
    """One thing that the user did, to the revision that the page was showing."""

    revision: int
    action: Literal["type", "add", "remove", "paste", "write", "keep", "undo", "save"]
    key: Annotated[tuple[str, ...], Field(max_length=limits.NESTING)] = ()
    text: str = ""

    def apply(self, draft: Draft) -> str | None:
        """Do it, and return anything that the user should be told."""
        if self.action in ("type", "add", "remove", "paste") and not self.key:
            raise refusal("The request", "names no key; reload the page")
        match self.action:
            case "type":
                draft.type_in(self.key, self.text)
            case "add":
                draft.add(self.key)
            case "remove":
                draft.remove(self.key)
            case "paste":
                return self.fill_table(draft, self.text.encode(), "The pasted table")
            case "write":
                draft.write(self.text)
            case "keep":
                draft.keep(self.text)
            case "undo":
                draft.undo()
            case "save":
                draft.save(self.text)
        return None

    def fill_table(self, draft: Draft, data: bytes, name: str) -> str:
        """Put a table at its key, and say what was left out of it."""
        if not takes_table(self.key):
            raise refusal(".".join(self.key), "cannot be read from a table; type it in")
        left_out = series(f"“{heading}”" for heading in draft.fill_table(self.key, data, name))
        return left_out and f"Not read from the table: {left_out}. To use a column, give it a name from the list."


async def _body(request: Request, limit: int, name: str) -> bytes:
    body = bytearray()
    async for chunk in request.stream():
        # The rest is read and dropped, or the browser would report a lost connection and not the reason.
        body += chunk if len(body) <= limit else b""
    if len(body) > limit:
        raise refusal(name, f"is larger than the limit of {limit:,} bytes for this kind of file")
    return bytes(body)


def _file_name(request: Request) -> str:
    return PurePosixPath(request.query_params.get("name", "").replace("\\", "/").replace("\0", "")).name[-120:]


def _revision(request: Request) -> int:
    text = request.query_params.get("revision", "")
    return int(text) if text.isdecimal() and len(text) < 12 else -1


class _Routes:
    def __init__(self, session: Session, views: Views) -> None:
        self.session, self.views = session, views

    async def page(self, request: Request) -> Response:
        if self.session.draft is None:
            return await self.gallery(request)
        async with self.session.turn:
            await self.session.change(Draft.check)  # a table or a logo may have changed on disk
            self.session.retry()
        return HTMLResponse(self.views.render("editor.html"))

    async def gallery(self, request: Request) -> Response:
        return HTMLResponse(self.views.render("gallery.html"))

    async def static(self, request: Request) -> Response:
        name = request.path_params["name"]
        if name == "fonts.css":
            return Response(self.views.render(name), media_type="text/css")
        if name in [file for *_, file in FACES]:
            return Response(font_file(name), media_type="font/ttf", headers={"Cache-Control": "private, max-age=86400"})
        if name not in [path.name for path in _STATIC.iterdir()]:
            raise HTTPException(404)
        return Response((_STATIC / name).read_bytes(), media_type=_MEDIA[Path(name).suffix])

    async def open(self, request: Request) -> Response:
        session, name, origin = self.session, _file_name(request), request.path_params["origin"]
        uploaded = await _body(request, size_limit(name), name)
        async with session.turn:
            if origin == "starter":
                session.start_from(name)
            elif origin == "folder" and name in session.folder.designs():
                await session.open(name, session.folder.read(name))
            elif origin == "upload":
                await session.open(name, uploaded)
            else:
                raise refusal(name, "is not in the folder; reload the page")
        return JSONResponse({})

    async def state(self, request: Request) -> Response:
        async with self.session.turn:
            return await self._state()

    async def _state(self, error: str = "", status: int = 200) -> Response:
        if self.session.draft is None:
            raise refusal("The form", "has no design open; reload the page")
        return JSONResponse(await asyncio.to_thread(self.views.state) | {"error": error}, status)

    async def _change(self, revision: int, edit: Callable[[Draft], str | None]) -> Response:
        async with self.session.turn:
            if revision != self.session.revision or self.session.draft is None:
                error = "The design was changed in another tab. It is shown here now, without your last change."
                return await self._state(error, 409)
            await self.session.change(edit)
            return await self._state()

    async def edit(self, request: Request) -> Response:
        edit = Edit.model_validate_json(await _body(request, _EDIT_BYTES, "The text"))
        return await self._change(edit.revision, edit.apply)

    async def table(self, request: Request) -> Response:
        name, edit = _file_name(request), Edit.model_validate_json(request.query_params.get("edit", ""))
        data = await _body(request, limits.TABLE_BYTES, name)
        return await self._change(edit.revision, lambda draft: edit.fill_table(draft, data, name))

    async def stage(self, request: Request) -> Response:
        stage, revision = request.path_params["stage"], _revision(request)
        if stage not in STAGES:
            raise HTTPException(404)
        result = await self.session.result(stage, revision)
        async with self.session.turn:
            if revision != self.session.revision:
                raise SupersededError
            return JSONResponse(await asyncio.to_thread(self.views.stage, stage, result))

    async def _documents(self, request: Request) -> Documents:
        documents = await self.session.result("documents", _revision(request))
        if not isinstance(documents, Documents):
            raise HTTPException(404)
        return documents

    async def file(self, request: Request) -> Response:
        name, files = PurePosixPath(request.path_params["name"]), (await self._documents(request)).files
        if str(name) not in files:
            raise HTTPException(404)
        is_shown = "show" in request.query_params and name.suffix in (".pdf", ".html")
        headers = {"Content-Disposition": f'{"inline" if is_shown else "attachment"}; filename="{name.name}"'}
        if name.suffix == ".html":
            headers["Content-Security-Policy"] = _MEMO_POLICY
        return Response(
            files[str(name)], media_type=_MEDIA.get(name.suffix, "application/octet-stream"), headers=headers
        )

    async def picture(self, request: Request) -> Response:
        number, pages = request.path_params["number"], (await self._documents(request)).pages
        if not 1 <= number <= len(pages):
            raise HTTPException(404)
        return Response(pages[number - 1], media_type="image/png")


def _refused(request: Request, error: Exception) -> Response:
    if isinstance(error, SupersededError):
        status = 200 if "stage" in request.path_params else 410  # for a stage it is the usual thing, and no failure
        return JSONResponse({"error": "The design has changed since; reload the page.", "superseded": True}, status)
    if isinstance(error, DesignError):
        return JSONResponse({"error": str(error)}, 422)
    return JSONResponse({"error": "The request cannot be read; reload the page."}, 400)


def create_app(session: Session, port: int, token: str) -> ASGIApp:
    """The whole application, behind its guard."""
    to = _Routes(session, Views(session, token))
    routes = [
        Route("/", to.page),
        Route("/gallery", to.gallery),
        Route("/static/{name}", to.static),
        Route("/open/{origin}", to.open, methods=["POST"]),
        Route("/state", to.state),
        Route("/edit", to.edit, methods=["POST"]),
        Route("/table", to.table, methods=["POST"]),
        Route("/stage/{stage}", to.stage),
        Route("/files/{name:path}", to.file),
        Route("/pages/{number:int}", to.picture),
    ]
    handlers = dict.fromkeys((DesignError, SupersededError, ValidationError), _refused)
    return Guard(Starlette(routes=routes, exception_handlers=handlers), port, token)
