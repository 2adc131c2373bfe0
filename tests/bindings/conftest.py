import sys

import pytest

import harness


@pytest.fixture(scope="session")
def predsub():
    sys.path.insert(0, harness.BINDINGS["PYTHONPATH"])
    import predsub
    return predsub
