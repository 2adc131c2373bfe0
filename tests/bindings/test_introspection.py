"""The typelib, from PyGObject and from GJS."""

import json
import sys
from pathlib import Path

import numpy as np
import pytest

from checks import embedded
from harness import BUILD, TYPELIB, shell

pytestmark = pytest.mark.needs("introspection")
HERE = Path(__file__).parent


@pytest.mark.parametrize("program", [f"{sys.executable} {HERE}/introspected.py",
                                     f"gjs -m {HERE}/introspected.js"], ids=["python", "gjs"])
def test_graphs_results_progress_async_cancelling_and_errors(program, blocks):
    seen = json.loads(shell(f"{program} {blocks[0]}", **TYPELIB))
    assert seen["operations"] == ["embed", "cluster", "layout", "test", "compare", "track",
                                  "predict", "links", "generate", "convert", "classify", "similar"]
    assert np.float32(seen["first"]) == np.float32(embedded(blocks[0], "--dim", 2)[1].x2.iloc[0])
    assert seen["async"] == pytest.approx([2 ** 0.5, -2 ** 0.5])
    assert seen["phases"][0] == "starting" and seen["cancelled"] is True and seen["usage"] is True


def test_nothing_is_hidden_from_other_languages_by_accident():
    hidden = shell(f"grep -B2 'introspectable=\"0\"' {BUILD}/bindings/PredSub-1.0.gir"
                   " | grep -oP '<(method|function|constructor|record) name=\"\\K\\w+'")
    assert set(hidden.split()) == {"Adjacency", "get_adjacency", "add_option", "stream_edges",
                                   "Peers", "get_peers", "set_peers", "Events", "get_events",
                                   "Part",
                                   "get_part"}
