"""These tests run on the newest packages of PyPI, in an environment that has no PyGObject."""

import sys

import pytest

import harness


@pytest.fixture(scope="session")
def predsub():
    sys.path.insert(0, harness.BINDINGS["PYTHONPATH"])
    import predsub
    return predsub
