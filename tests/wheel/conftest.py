"""These tests take the wheel that ./dev wheel built last."""

import pytest

from harness import ROOT


@pytest.fixture(scope="session")
def wheel():
    path, = (ROOT / "build-wheel" / "dist").glob("*.whl")
    return path
