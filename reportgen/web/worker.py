"""Does one job at a time in another process, which is killed if its job is no longer wanted."""

import asyncio
import multiprocessing
import os
import signal
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from importlib import import_module
from typing import Any

from reportgen.errors import DesignError, lack_of_room, refusal

_JOBS, _WARM = "reportgen.web.jobs", "reportgen.web.warm"
_FORKS = sys.platform == "linux"
# Seconds for which an unwanted job may still finish: about what it costs to replace its process.
_GRACE = 0.03 if _FORKS else 1.0


@cache
def _context() -> Any:
    """On Linux each worker is a copy of one process that has done the slow imports."""
    # Python starts its helpers with the working folder on their path, where any file could pose as a module.
    os.environ |= {"PYTHONSAFEPATH": "1", "PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    if not _FORKS:
        return multiprocessing.get_context("spawn")
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload([_WARM])
    return context


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _outcome(job: str, arguments: tuple[Any, ...]) -> Any:
    try:
        return getattr(import_module(_JOBS), job)(*arguments)
    except DesignError as error:
        return DesignError(error.problems)
    except Exception as error:
        fault = f"met a fault in reportgen itself ({error!r}); please report it with the design"
        return lack_of_room(error) or refusal("The work", fault)


def _take_jobs(connection: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    while True:
        try:
            connection.send(_outcome(*connection.recv()))
        except (EOFError, OSError):
            return


class Worker:
    """Jobs are functions of `jobs`, given by name so that the server never imports what they need."""

    def __init__(self) -> None:
        self._context = _context()
        self._thread = ThreadPoolExecutor(1)
        self._process: Any = None
        self._connection: Any = None
        self._closed = False

    async def run(self, job: str, *arguments: Any) -> Any:
        """The job's result, or its `DesignError`. Cancelling this stops the job."""
        unwanted = threading.Event()
        try:
            return await asyncio.wrap_future(self._thread.submit(self._exchange, unwanted, job, arguments))
        finally:
            unwanted.set()

    def prepare(self) -> None:
        """Start the process before its first job."""
        self._thread.submit(self._exchange, threading.Event(), "warm_up", ())

    def close(self) -> None:
        """Stop for good."""
        self._closed = True
        self._thread.shutdown(cancel_futures=True)
        self._kill()

    def _start(self) -> None:
        self._connection, theirs = self._context.Pipe()
        process = self._context.Process(target=_take_jobs, args=(theirs,), daemon=True)
        process.start()
        self._process = process
        theirs.close()

    def _kill(self) -> None:
        if self._process:
            self._process.kill()
            self._process.join()
            self._connection.close()
            self._process = None

    def _exchange(self, unwanted: threading.Event, job: str, arguments: tuple[Any, ...]) -> Any:
        try:
            if not (self._process and self._process.is_alive()):
                self._kill()
                self._start()
            self._connection.send((job, arguments))
            last_wanted = time.monotonic()
            while not self._connection.poll(0.01):
                if not unwanted.is_set():
                    last_wanted = time.monotonic()
                if self._closed or time.monotonic() - last_wanted > _GRACE:
                    return self._kill()
            outcome = self._connection.recv()
        except (EOFError, OSError):
            self._kill()
            raise refusal("The work", "ended unfinished, perhaps for lack of memory; reload to try again") from None
        if isinstance(outcome, DesignError):
            raise outcome
        return outcome
