"""Edge lists that are long enough for several threads, with odd rows among the plain ones."""

import html
import re
from collections import Counter
from pathlib import Path

import numpy as np
import pytest

from checks import QUICKLY, refused, text_file, warned
from harness import read_table, run

ROWS = 40000


def weights_read(path, *flags):
    """The weight of each arc by the names of its ends, and the summary."""
    summary = run("embed", path, "--directed", *QUICKLY, "--out", "g.gml", *flags)
    text = Path("g.gml").read_text()
    names = [html.unescape(name) for name in re.findall(r'label "(.*?)"', text)]
    arcs = re.findall(r"source (\d+) target (\d+)(?: weight (\S+))?", text)
    return {(names[int(u)], names[int(v)]): float(weight or 1) for u, v, weight in arcs}, summary


def plain_rows(separator):
    """Rows as text, and as the arcs that they stand for. The names are of every kind and length."""
    spellings = [("{}",) * 2, ("v{}",) * 2, ('"a, {}"', "a, {}"), ("{}123456789",) * 2,
                 ("à{}à",) * 2, ("an-address-longer-than-a-vector/{}",) * 2, ('"{}"', "{}")]
    ends = np.random.default_rng(1).integers(1, 5000, (ROWS, 2)) * 2 + [0, 1]
    for row, pair in enumerate(ends.tolist()):
        written, meant = zip(*([form.format(k) for form in spellings[k % 7]] for k in pair))
        weight = 1 + row % 8 / 4
        yield separator.join([*written, f"{weight:g}"]), (*meant, weight)


@pytest.mark.parametrize("separator, newline", [(",", "\n"), (" ", "\r\n"), ("\t", "\n")])
def test_odd_rows_mean_the_same_on_any_number_of_threads(separator, newline):
    inside = "\n".join(["opens", *(f"p{k}|q|1" for k in range(15000)), "closes"])
    odd = [("", None), ("# a comment", None), ("source|target|weight", None), ("x|y|0", None),
           (" lead|trail |2", ("lead", "trail", 2)), ("a\u00a0|\u00a0b|3", ("a", "b", 3)),
           ('"say ""hi"""|c|1|', ('say "hi"', "c", 1)),
           ("NA|d|1", None), ('"NA"|e|1', ("NA", "e", 1)),
           ('"one\nf|g|1\ntwo"|h|1', ("one\nf|g|1\ntwo", "h", 1)), ("7|007|1", ("7", "007", 1)),
           (f'"{inside}"|i|1', (inside, "i", 1))]
    rows = list(plain_rows(separator))
    for k, (text, arc) in enumerate(odd):
        rows.insert(3000 * (k + 1), (text.replace("|", separator),
                                     arc and (arc[0].replace("|", separator), *arc[1:])))
    lines = [separator.join(["source", "target", "weight"]), *(text for text, _ in rows)]
    path = text_file(newline.join(lines))
    right = Counter()
    for source, target, weight in filter(None, (arc for _, arc in rows)):
        right[source, target] += weight
    for threads in 1, 2, 7:
        weights, summary = weights_read(path, "--weighted", "--missing", "NA", "--threads", threads)
        assert weights == right
        assert summary["vertices"] == len({name for arc in right for name in arc} | {"x", "y"})
        assert warned(summary, "1 row with a missing end") and warned(summary, "1 row of weight 0")


@pytest.mark.parametrize("first, second, says", [
    (b"a,\xff,1", b"lonely", "not UTF-8"), (b"lonely", b"a,\xff,1", "1 field"),
    (b"a,b\0,1", b"\xff,b,1", "NUL byte"), (b"a,b,heavy", b"a,,1", "'heavy'")])
def test_the_first_fault_is_named_with_its_line(first, second, says):
    lines = [text.encode() for text, _ in plain_rows(",")]
    lines[25000:25000] = [b'"two', b'lines",a,1', b"", b"b,c,1", first, second]
    for threads in 1, 5:
        refused("embed", text_file(b"\n".join(lines)), "--weighted", "--threads", threads,
                says=["line 25005:", says])


def test_a_weight_too_small_for_a_double_is_no_edge_in_any_row():
    summary = run("embed", text_file("from to weight\n1 2 1e-400\n2 3 1e-3\n 3 4 1e-400\n"))
    assert summary["edges"] == 1


def test_names_come_in_the_order_of_numbers_and_then_of_bytes():
    rng = np.random.default_rng(1)
    stems = ["", "0", "7", "12345678", "é", "sixteen-letters-", "long" * 70]
    names = {stem + "".join(rng.choice(list("019az"), rng.integers(1, 12)))
             for stem in stems for _ in range(1500)} | set(stems[1:])
    shuffled = rng.permutation(sorted(names))
    path = text_file("source,target\n" + "".join(f"7,{name}\n" for name in shuffled))
    run("embed", path, *QUICKLY, "--out", "x.csv")
    numbers = sorted((name for name in names if re.fullmatch("0|[1-9][0-9]*", name)), key=int)
    assert list(read_table("x.csv").index) == numbers + sorted(names - set(numbers), key=str.encode)
