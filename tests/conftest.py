import os
import subprocess

import pytest

import harness


def pytest_runtest_setup(item):
    for mark in item.iter_markers("needs"):
        for part in mark.args:
            if part not in os.environ.get("PREDSUB_BUILT", part).split():
                pytest.skip(f"the build lacks the feature '{part}'")


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def data():
    if harness.DATA is None:
        pytest.skip("PREDSUB_DATA is not set")
    return harness.DATA


@pytest.fixture(scope="session")
def blocks(tmp_path_factory):
    """A block model large enough to be subsampled: its path and its true P."""
    folder = tmp_path_factory.mktemp("blocks")
    return harness.generate(folder, "blocks", "--vertices", 9001, "--blocks", 3, "--within", 0.012)


@pytest.fixture(scope="session")
def german(tmp_path_factory):
    """The environment of a locale that writes 1,5."""
    folder = tmp_path_factory.mktemp("locale")
    subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", folder / "de_DE.UTF-8"], check=True)
    return {**os.environ, "LOCPATH": str(folder), "LC_ALL": "de_DE.UTF-8"}
