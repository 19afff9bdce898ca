"""Keeps a command from waiting for imports that it never uses."""

import sys
from importlib.util import LazyLoader, find_spec, module_from_spec

import numpy as np


def put_off_numpy_tools() -> None:
    """Importing scipy names every part of numpy, and so loads its Fortran wrapper and its aids to testing.

    That is a tenth of a `compute`. After this, each is loaded when something first looks inside it.
    """
    for name in ("f2py", "testing"):
        spec = None if f"numpy.{name}" in sys.modules else find_spec(f"numpy.{name}")
        if spec and spec.loader:
            spec.loader = LazyLoader(spec.loader)
            module = sys.modules[spec.name] = module_from_spec(spec)
            spec.loader.exec_module(module)
            setattr(np, name, module)
