import gc
import hashlib
import logging
import os
import pickle
import pkgutil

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


@pytest.fixture(scope="session")
def answers():
    return {}


@pytest.fixture
def remember(answers, monkeypatch):
    """Has a slow, pure function, given by its dotted name, reuse what it gave any test for the very same arguments.

    It is not for a test of whether two runs agree, or one that patches something inside the function.
    """

    def remember_answers(name):
        function = pkgutil.resolve_name(name)

        def remembering(*arguments):
            key = name, hashlib.sha1(pickle.dumps(arguments)).digest()
            if key not in answers:
                answers[key] = function(*arguments)
            return answers[key]

        monkeypatch.setattr(name, remembering)

    return remember_answers


@pytest.fixture(autouse=True)
def _no_rendering_complaints(caplog):
    """WeasyPrint only logs a missing glyph, a broken figure or a bad style.

    Its notice that fontTools stands in for HarfBuzz-Subset is about the computer, and not about the document.
    """
    yield
    records = caplog.get_records("call")
    logged = [r.getMessage() for r in records if r.name == "weasyprint" and r.levelno >= logging.WARNING]
    assert not [message for message in logged if not message.startswith("Using fontTools instead of HarfBuzz-Subset")]
