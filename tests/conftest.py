import gc
import logging
import os

import pytest
import reportgen

# As the command does, and before numpy is imported: BLAS threads would only spin on the other workers' cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from support import TYPED


def pytest_configure():
    """Imports and page layout make many objects and little garbage, so look for it seldom."""
    gc.set_threshold(300_000, 5, 5)


def pytest_collection_finish():
    gc.freeze()


@pytest.fixture
def write(tmp_path):
    """Writes a file in the test's own folder, and returns its path."""

    def write_file(content=TYPED, name="trial.yaml"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write_file


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The folder of one plain build. Tests must not change it."""
    folder = tmp_path_factory.mktemp("built")
    (folder / "trial.yaml").write_text(TYPED)
    return reportgen.build(reportgen.load(folder / "trial.yaml"), folder)


@pytest.fixture(autouse=True)
def _no_rendering_complaints(caplog):
    """WeasyPrint only logs a missing glyph, a broken figure or a bad style."""
    yield
    records = caplog.get_records("call")
    assert not [r.getMessage() for r in records if r.name == "weasyprint" and r.levelno >= logging.WARNING]
