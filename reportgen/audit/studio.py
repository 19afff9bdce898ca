"""Where figures are drawn and the Word file is written: here, or in a second process while the memo is laid out."""

import gc
import multiprocessing
import signal
import sys
from collections.abc import Callable
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from typing import TYPE_CHECKING, Any, ParamSpec, TypeVar

if TYPE_CHECKING:
    from reportgen.figures.chart import Chart

P = ParamSpec("P")
T = TypeVar("T")


class Inline(Executor):
    """Does each job at once, in this process."""

    def submit(self, fn: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> Future[T]:
        future: Future[T] = Future()
        future.set_result(fn(*args, **kwargs))
        return future


def draw(chart: "Chart") -> str:
    """Imports matplotlib in whichever process does the drawing."""
    from reportgen.figures.paint import paint

    return paint(chart)


def write_word(*arguments: Any) -> bytes:
    """Likewise for python-docx."""
    from reportgen.render.word import write_docx

    return write_docx(*arguments)


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent reports an interruption, once
    gc.set_threshold(200_000)


def _warm_up() -> None:
    import reportgen.figures.paint
    import reportgen.render.word  # noqa: F401


def process_pool(workers: int) -> ProcessPoolExecutor:
    """Worker processes. Start them before any thread."""
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    return ProcessPoolExecutor(workers, context, _start_worker)


def second_process() -> Executor:
    """One worker, which starts on its slow imports at once."""
    pool = process_pool(1)
    pool.submit(_warm_up)
    return pool
