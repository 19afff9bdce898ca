"""Runs the form on this computer's loopback address."""

import asyncio
import contextlib
import os
import secrets
import signal
import socket
from collections.abc import Callable
from pathlib import Path

import uvicorn

from reportgen.errors import refusal
from reportgen.inputs.text import read_bytes
from reportgen.web.app import create_app
from reportgen.web.session import Session, size_limit

_LOOPBACK = "127.0.0.1"


def _listen(port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise refusal("--port", f"{port} is not a port; write one up to 65535, or 0 for any that is free")
    try:
        listener = socket.create_server((_LOOPBACK, port))
    except OSError as error:
        reason = os.strerror(error.errno) if error.errno else error
        raise refusal("--port", f"{port} cannot be used ({reason}); choose another, or 0 for any") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # or each reply's body waits 40 ms for its headers
    return listener


class _Server(uvicorn.Server):
    """Drops the work under way as it stops, so that no request is left waiting for it."""

    session: Session

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        self.session.drop_work()
        await super().shutdown(sockets)


async def _serve(session: Session, file: Path | None, port: int, announce: Callable[[str], None]) -> None:
    content = read_bytes(file, size_limit(file.name)) if file else b""
    with _listen(port) as listener:
        session.prepare()
        if file:
            await session.open(file.name, content)
        port, token = listener.getsockname()[1], secrets.token_urlsafe(32)
        config = uvicorn.Config(
            create_app(session, port, token),
            log_level="error",
            access_log=False,  # each address holds the token
            lifespan="off",
            ws="none",
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=2,
        )
        server = _Server(config)
        server.session = session
        announce(f"http://{_LOOPBACK}:{port}/?token={token}")
        await server.serve([listener])


def run_server(path: Path, starters: Path, port: int, announce: Callable[[str], None]) -> bool:
    """Serve a file, or a folder's gallery, until interrupted. Returns whether changes were left unsaved."""
    file = None if path.is_dir() else path
    session = Session(file.parent if file else path, starters)
    usual_ending = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with contextlib.suppress(KeyboardInterrupt):
            asyncio.run(_serve(session, file, port, announce))
    finally:
        session.close()
        signal.signal(signal.SIGTERM, usual_ending)
    return bool(session.draft and session.draft.unsaved)
