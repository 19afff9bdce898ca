"""Where pages are set: in this process, or in a second one.

A second process loads WeasyPrint and compiles templates while the first reads and computes the design. So this
module, and what its jobs import, must stay clear of the rest of the package.
"""

import multiprocessing
import os
import platform
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import ExitStack, contextmanager
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from reportgen.render.pdf import blank_figure, harfbuzz_version, has_pango, laid_out, no_pango, pango_version, write_pdf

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


class Setting(NamedTuple):
    """What a memo's PDF is made from, but for its figures."""

    html: str
    style: str
    resources: Mapping[str, bytes]
    variant: str
    whole_fonts: bool

    def with_figures(self, figures: Mapping[str, str]) -> tuple[Any, ...]:
        """The arguments of `write_pdf`. Compression is left to the sealing."""
        return self.html, self.style, self.resources, figures, self.variant, False, self.whole_fonts


class RenderWorker:
    """Does each job at once, in this process."""

    def __init__(self) -> None:
        self.environment = self.submit(_installed)

    def submit(self, job: Callable[..., T], *arguments: Any) -> Future[T]:
        """Start a job."""
        future: Future[T] = Future()
        future.set_result(job(*arguments))
        return future

    def compiled_templates(self) -> Mapping[str, bytes]:
        """Any that it has had time to compile."""
        return {}

    def start_pdf(self, setting: Setting, charts: Mapping[str, "Chart"]) -> tuple[dict[str, str], Future[bytes]]:
        """The figures, and the PDF that is being made with them."""
        figures = self.submit(draw, charts).result()
        return figures, self.submit(write_pdf, *setting.with_figures(figures))


class _Unfinished:
    """The pages that a second process has laid out, and holds until their figures come."""

    _held = ExitStack()
    _write: Callable[[Mapping[str, str]], bytes]

    @classmethod
    def lay_out(cls, *arguments: Any) -> None:
        cls._held.close()  # pages whose figures failed
        cls._write = cls._held.enter_context(laid_out(*arguments))

    @classmethod
    def finish(cls, figures: Mapping[str, str]) -> bytes:
        with cls._held:
            return cls._write(figures)


def _compile_usual() -> dict[str, bytes]:
    from reportgen.render.compiling import compile_usual

    return compile_usual()


class _SecondProcess(RenderWorker):
    """Lays the pages out around blanks, while the first process draws the figures."""

    def __init__(self, pool: Executor) -> None:
        self._pool = pool
        super().__init__()
        self._compiling = self.submit(_compile_usual)

    def submit(self, job: Callable[..., T], *arguments: Any) -> Future[T]:
        return self._pool.submit(job, *arguments)

    def compiled_templates(self) -> Mapping[str, bytes]:
        return self._compiling.result()

    def start_pdf(self, setting: Setting, charts: Mapping[str, "Chart"]) -> tuple[dict[str, str], Future[bytes]]:
        from reportgen.results.charts import WIDTH

        blanks = {name: blank_figure(WIDTH, chart.height) for name, chart in charts.items()}
        layout = self.submit(_Unfinished.lay_out, *setting.with_figures(blanks))
        figures = draw(charts)
        layout.result()
        return figures, self.submit(_Unfinished.finish, figures)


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
        yield _SecondProcess(pool)
