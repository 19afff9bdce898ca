"""Where figures are drawn and pages are set: in this process, or in a second one.

A second process loads WeasyPrint and matplotlib while the first reads and computes the design, which is
a fifth of a build. So this module, and what its jobs import, must stay clear of the rest of the package.
"""

import multiprocessing
import os
import platform
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any, TypeVar

from reportgen.render.pdf import harfbuzz_version, has_pango, no_pango, pango_version

if TYPE_CHECKING:
    from reportgen.results.charts import Chart

T = TypeVar("T")
NO_PANGO = "absent"  # what the record gives for its version
_LIBRARIES = "numpy scipy matplotlib weasyprint pydyf fonttools pillow pikepdf jinja2 python-docx pydantic ruamel.yaml"


@cache
def _installed() -> dict[str, str]:
    """Everything outside reportgen that can change a memo's bytes."""
    from importlib.metadata import version

    import numpy as np

    # The instruction set and the C library each choose how exp and log are worked out, and so a result's last bits.
    instructions = np.show_config("dicts")["SIMD Extensions"]
    processor = [platform.machine(), *(instructions.get("found") or instructions.get("baseline", []))[-1:]]
    text = {"Pango": pango_version(), "HarfBuzz": harfbuzz_version()} if has_pango() else {"Pango": NO_PANGO}
    system = [platform.system(), *platform.libc_ver()]
    found = {"Python": platform.python_version(), **{name: version(name) for name in _LIBRARIES.split()}}
    return found | text | {"system": " ".join(system).strip(), "processor": " ".join(processor)}


def environment() -> dict[str, str]:
    """The software that a PDF made here records. Raises `NoPangoError` if none can be made."""
    if not has_pango():
        raise no_pango()
    return _installed()


def draw(charts: Mapping[str, "Chart"]) -> dict[str, str]:
    """Each chart's SVG."""
    paint = import_module("reportgen.figures.paint").paint
    return {name: paint(chart) for name, chart in charts.items()}


class RenderWorker:
    """Takes jobs in turn. Without an executor, it does each at once."""

    def __init__(self, executor: Executor | None = None) -> None:
        self._executor = executor
        self.environment = self.submit(_installed)

    def submit(self, job: Callable[..., T], *arguments: Any) -> Future[T]:
        """Start a job."""
        if self._executor:
            return self._executor.submit(job, *arguments)
        future: Future[T] = Future()
        future.set_result(job(*arguments))
        return future


def _follow_parent() -> None:
    """Leave an interruption for the parent to report, and end with it, even if it is killed."""

    def wait_and_end() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=wait_and_end, daemon=True).start()


@contextmanager
def process_pool(workers: int, fresh: bool = False) -> Iterator[Executor]:
    """Worker processes, which are stopped when the block ends.

    Give them a job before starting any thread, or else ask for `fresh` ones, which are slower to start.
    """
    context = multiprocessing.get_context("fork" if sys.platform == "linux" and not fresh else "spawn")
    pool, before = (
        ProcessPoolExecutor(workers, context, _follow_parent),
        multiprocessing.active_children(),
    )
    try:
        yield pool
    except BaseException:
        for process in set(multiprocessing.active_children()) - set(before):
            process.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def second_process() -> Iterator[RenderWorker]:
    """A worker that starts on its slow imports at once."""
    with process_pool(1) as pool:
        worker = RenderWorker(pool)
        worker.submit(draw, {})
        yield worker
