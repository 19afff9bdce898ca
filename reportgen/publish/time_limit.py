"""Runs the templates that came in a PDF in a process that can be stopped.

Neither a signal nor a thread can stop a single long operation such as 9**9**9, and Windows has no alarm signal.
"""

import faulthandler
import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from importlib import import_module
from typing import Any, TypeVar

from reportgen import limits
from reportgen.errors import TimeLimitError
from reportgen.publish.worker import RenderWorker, process_pool
from reportgen.render.pages import write_pages_with

T = TypeVar("T")
_GRACE = 10  # seconds


def _load() -> None:
    import_module("reportgen.publish.build")


def _with_watchdog(seconds: float, job: Callable[..., T], *arguments: Any) -> T:
    """Do a job in a worker that ends by itself, should its parent be killed before it can stop it."""
    with open(os.devnull, "w") as nowhere:
        faulthandler.dump_traceback_later(seconds, exit=True, file=nowhere)
        try:
            return job(*arguments)
        finally:
            faulthandler.cancel_dump_traceback_later()


class _TimedStudio(RenderWorker):
    """Waits for each job, but no longer than its limit."""

    def __init__(self, pool: Executor, templates: Iterable[str]) -> None:
        self._pool, self._place = pool, ", ".join(templates)
        super().__init__()

    def submit(self, job: Callable[..., T], *arguments: Any) -> Future[T]:
        seconds = limits.TEMPLATE_SECONDS if job is write_pages_with else limits.LAYOUT_SECONDS
        future = self._pool.submit(_with_watchdog, seconds + _GRACE, job, *arguments)
        try:
            future.result(seconds)
        except TimeoutError:
            raise self._stopped(f"ran past the time limit of {seconds:,} seconds") from None
        except (BrokenProcessPool, MemoryError):
            raise self._stopped("used up the memory, or ended the process that ran them") from None
        return future

    def _stopped(self, reason: str) -> TimeLimitError:
        advice = "ask its author for one built without them"
        return TimeLimitError.at(self._place, f"the templates that the memo carries {reason}; {advice}")


@contextmanager
def timed_worker(templates: Iterable[str]) -> Iterator[RenderWorker]:
    """A worker whose jobs raise `TimeLimitError`, naming these templates, if they take too long."""
    with process_pool(1, fresh=True) as pool:
        pool.submit(_load).result()  # starting up does not count against the templates
        yield _TimedStudio(pool, templates)
