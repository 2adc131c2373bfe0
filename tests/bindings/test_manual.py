"""The manual: the output of its examples, its generated pages, and its links."""

import re
import shutil
import sys
from pathlib import Path

import pytest

from harness import BUILD, COMMAND, ROOT, shell
from manual import PAGES, has_examples, make_data, run_examples

NUMBER = re.compile(r"(?<![\w.])(\d+(?:\.\d+)?)")


@pytest.fixture(scope="module")
def example_data(tmp_path_factory):
    make_data(folder := tmp_path_factory.mktemp("demo"))
    return folder


@pytest.mark.needs("python", "r")
@pytest.mark.parametrize("page", filter(has_examples, PAGES), ids=lambda page: page.name)
def test_examples_run_and_print_what_the_page_shows(page, example_data):
    shutil.copytree(example_data, ".", dirs_exist_ok=True)
    shown, printed = NUMBER.split(page.read_text()), NUMBER.split(run_examples(page, "."))
    assert shown[::2] == printed[::2], "./dev docs renews the output"
    # Another processor rounds in another way, which can move a result that rests on a sample.
    assert [*map(float, shown[1::2])] == pytest.approx([*map(float, printed[1::2])], rel=0.1)


def test_the_demonstration_finds_what_was_planted():
    said = shell(f"PATH={Path(COMMAND).parent}:$PATH {ROOT}/examples/demo.sh demo")
    for answer in ("Found 5 groups", "The graphs differ", "3 vertices changed", "The groups differ",
                   "2 vertices differed", "Change 1 begins in '2026-03-10'", "4 vertices changed",
                   "Moved most: 'P146'", "no evidence that the graphs differ",
                   "no evidence that the graphs change with age", "4 moves stand out"):
        assert answer in said


@pytest.mark.needs("introspection")
def test_the_page_of_the_c_api_is_current():
    gir = BUILD / "bindings" / "PredSub-1.0.gir"
    expected = shell(f"{sys.executable} {ROOT}/tools/write_c_api.py {gir}")
    assert (ROOT / "docs/c-api.md").read_text() == expected


def test_the_reference_page_is_current():
    expected = shell(f"{BUILD}/plugin/cli/write-manual markdown")
    assert (ROOT / "docs/reference.md").read_text() == expected


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w-]", "", text.lower().replace(" ", "-"))
                              for text in headings]
