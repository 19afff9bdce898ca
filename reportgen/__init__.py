"""Design memos for non-inferiority trials.

The public API is the names in `__all__`; every submodule is internal. They are imported on first use, so
that `reportgen --help` and `compute` do not pay for what only `build` needs.
"""

from importlib import import_module

from reportgen.version import __version__

TYPE_CHECKING = False  # as typing's own, which type checkers treat alike, without the import
if TYPE_CHECKING:
    from reportgen.errors import DesignError
    from reportgen.publish.build import build
    from reportgen.spec.design import Design
    from reportgen.spec.loading import load
    from reportgen.study.compute import compute
    from reportgen.study.results import Results
else:
    _HOMES = {
        "Design": "spec.design",
        "DesignError": "errors",
        "Results": "study.results",
        "build": "publish.build",
        "compute": "study.compute",
        "load": "spec.loading",
    }

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'reportgen' has no attribute {name!r}")
        return getattr(import_module(f"reportgen.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return list(__all__)


__all__ = ["Design", "DesignError", "Results", "__version__", "build", "compute", "load"]
