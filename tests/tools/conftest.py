"""These tests run PredSub beside other tools from PyPI. Each folder has its own requirements.

They test the build tree, or the folder in PREDSUB_PACKAGE, into which pip has installed a wheel.
"""

import os
import sys
from pathlib import Path

import pytest

import harness

INSTALLED = os.environ.get("PREDSUB_PACKAGE")
FOLDER = Path(INSTALLED or harness.BINDINGS["PYTHONPATH"]).resolve()
os.environ["MPLBACKEND"] = "Agg"
os.environ["NUMBA_DISABLE_JIT"] = "1"  # on data this small, compiling takes far longer than running


@pytest.fixture(scope="session")
def predsub():
    sys.path.insert(0, str(FOLDER))
    import predsub
    assert Path(predsub.__file__).is_relative_to(FOLDER)
    return predsub


@pytest.fixture
def shell(predsub, tmp_path):
    """Runs a script in which `predsub` is the command under test, and `python` has these tools."""
    programs = tmp_path / "programs"
    programs.mkdir()
    command = f"{sys.executable} -m predsub" if INSTALLED else harness.COMMAND
    for name, program in {"predsub": command, "python": sys.executable}.items():
        (programs / name).write_text(f'#!/bin/sh\nexec {program} "$@"\n')
        (programs / name).chmod(0o755)
    path = os.pathsep.join(filter(None, [str(FOLDER), os.environ.get("PYTHONPATH")]))
    return lambda script: harness.shell(script, PYTHONPATH=path,
                                        PATH=f"{programs}{os.pathsep}{os.environ['PATH']}")
