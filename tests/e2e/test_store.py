"""A store gives what its text gives, and a damaged one gives an error."""

import gzip
import os
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import stores
from harness import ROOT, call, positions, read_table, run

FIXTURES = ROOT / "tests" / "fixtures"
PAPER = ["--dim", 2, "--refine", 0, "--subsample", "s.txt"]


def outcome(*arguments):
    """A run's table, and its summary without what tells of the files."""
    summary = run(*arguments, "--out", "out.csv")
    for key in ("read", "seconds", "warnings"):
        del summary[key]
    return Path("out.csv").read_text(), str(summary).replace(".psg", ".csv")


def write_list(name, seed=1, rows=3000, vertices=120, **columns):
    """Rows in two blocks, with loops and repeats. A column is a function of the generator."""
    rng = np.random.default_rng(seed)
    source = rng.integers(vertices, size=rows)
    target = rng.integers(vertices // 2, size=rows) * 2 + (source + (rng.random(rows) < 0.1)) % 2
    frame = pd.DataFrame({"source": source, "target": target,
                          **{title: draw(rng, rows) for title, draw in columns.items()}})
    frame.to_csv(f"{name}.csv", index=False)
    return frame


def weights(rng, rows):
    return rng.integers(1, 9, rows) / 4


def seconds(rng, rows):
    return 1704067200 + rng.integers(60 * 86400, size=rows)


def dates(rng, rows):
    return pd.to_datetime(seconds(rng, rows), unit="s")


def refusal(*arguments):
    done = call(*arguments)
    assert done.returncode in (1, 2) and not done.stdout, done.stdout + done.stderr
    return done.stderr


@pytest.mark.parametrize("flags", [[], ["--weighted", "--directed"], ["--bipartite"]], ids=str)
def test_every_operation_gives_what_the_text_gives(flags):
    Path("v.csv").write_text("name,kind\n" + "".join(f"{k},k{k % 3}\n" for k in range(120)))
    Path("s.txt").write_text("".join(f"{k}\n" for k in range(60)))
    Path("groups.txt").write_text("a,x\nb,x\nc,y\nd,y\n")
    reading = [*flags, "--labels", "v.csv"]
    for seed, name in enumerate("abcd"):
        write_list(name, seed, weight=weights)
        run("convert", f"{name}.csv", *reading, "--out", f"{name}.psg")
    for operation, names, *more in [
            ("embed", "a"), ("embed", "a", *PAPER), ("embed", "a", "--kind", "features"),
            ("cluster", "a"), ("layout", "a"), ("test", "ab", "--replicates", 19),
            ("track", "abcd", "--replicates", 19),
            ("compare", "abcd", "--groups", "groups.txt", "--replicates", 19)]:
        assert outcome(operation, *(f"{name}.psg" for name in names), *more) == outcome(
            operation, *(f"{name}.csv" for name in names), *more, *reading), operation

    write_list("new", vertices=130, weight=weights)
    run("convert", "new.csv", *flags, "--out", "new.psg")
    run("embed", "a.csv", *flags, "--save", "text.model")
    run("embed", "a.psg", "--save", "store.model")
    assert Path("text.model").read_bytes() == Path("store.model").read_bytes()
    assert outcome("predict", "text.model", "new.psg") == outcome("predict", "text.model",
                                                                  "new.csv")


@pytest.mark.parametrize("flags", [[], ["--weighted", "--directed"], ["--bipartite"]], ids=str)
def test_a_streamed_store_gives_the_run_in_memory(flags):
    write_list("a", rows=150000, vertices=3000, weight=weights)
    Path("s.txt").write_text("".join(f"{k}\n" for k in range(0, 3000, 3)))
    run("convert", "a.csv", *flags, "--out", "a.psg")
    for more in (PAPER, ["--dim", 2, "--method", "ase", "--tol", 1e-9]):
        run("embed", "a.psg", *more, "--out", "held.csv")
        done = call("embed", "a.psg", "--stream", *more, "--out", "streamed.csv",
                    env={**os.environ, "TMPDIR": "/no/such/folder"})
        assert "Streamed in" in done.stdout and "copy" not in done.stdout + done.stderr
        np.testing.assert_allclose(positions(read_table("streamed.csv")),
                                   positions(read_table("held.csv")), atol=1e-7)


@pytest.mark.parametrize("time, window, every", [
    (seconds, "2024-01-10..2024-01-12", "week"), (dates, "2024-02..", "2 weeks"),
    (lambda rng, rows: rng.integers(1, 50, rows), "10..12", "7")], ids=["unix", "dates", "frames"])
def test_times_serve_windows_periods_and_units(time, window, every):
    for seed, name in enumerate("ab"):
        write_list(name, seed, weight=weights, time=time)
        run("convert", f"{name}.csv", "--weighted", "--out", f"{name}.psg")
    for operation, names, *more in [
            ("embed", "a", "--window", window), ("track", "a", "--every", every),
            ("test", "ab"), ("test", "ab", "--unit", "event"), ("test", "ab", "--unit", "hour")]:
        more += ["--replicates", 19] if operation != "embed" else []
        assert outcome(operation, *(f"{name}.psg" for name in names), *more) == outcome(
            operation, *(f"{name}.csv" for name in names), *more, "--weighted"), more
    assert "no edge lies in --window" in refusal("embed", "a.psg", "--window", "..0")
    for name in ("a.csv", "a.psg"):
        run("convert", name, "--weighted", "--window", window, "--out", f"{name}.tsv")
    assert Path("a.csv.tsv").read_text() == Path("a.psg.tsv").read_text()


@pytest.mark.parametrize("kind", ["events", "members"])
def test_events_are_kept(kind):
    for seed, name in enumerate("ab"):
        frame = write_list(name, seed, rows=900, event=lambda rng, n: rng.integers(300, size=n))
        frame["time"] = 1704067200 + 9000 * frame["event"]
        if kind == "members":
            frame = frame[["event", "source", "time"]].rename(columns={"source": "vertex"})
        frame.to_csv(f"{name}.csv", index=False)
        run("convert", f"{name}.csv", "--weighted", "--out", f"{name}.psg")
    assert run("test", "a.psg", "b.psg", "--replicates", 19)["unit"] == "event"
    for operation, names, *more in [
            ("embed", "a"), ("embed", "a", "--window", "..2024-01-09"), ("test", "ab"),
            ("test", "ab", "--unit", "day"), ("test", "ab", "--unit", "edge"),
            ("track", "a", "--every", "week")]:
        more += ["--replicates", 19] if operation != "embed" else []
        assert outcome(operation, *(f"{name}.psg" for name in names), *more) == outcome(
            operation, *(f"{name}.csv" for name in names), *more, "--weighted"), more


def test_layers_are_kept_when_their_column_is_named():
    write_list("a", layer=lambda rng, rows: rng.choice(["p", "q", "r", "s"], rows))
    run("convert", "a.csv", "--columns", "layer=3", "--out", "a.psg")
    for operation, *more in [("embed", "--layer", "Q"), ("track", "--replicates", 19)]:
        assert outcome(operation, "a.psg", *more) == outcome(operation, "a.csv", *more)
    assert "the layers are" in refusal("embed", "a.psg", "--layer", "t")


@pytest.fixture
def small():
    write_list("a", rows=400, vertices=40, weight=weights)
    run("convert", "a.csv", "--weighted", "--out", "a.psg")
    return Path("a.psg").read_bytes()


def test_a_store_is_known_by_its_content(small):
    expected = call("embed", "a.psg", "--out", "-").stdout
    Path("a.txt").write_bytes(small)
    Path("a.gz").write_bytes(gzip.compress(small))
    with zipfile.ZipFile("a.zip", "w") as archive:
        archive.write("a.psg")
    for name in ("a.txt", "a.gz", "a.zip"):
        assert call("embed", name, "--out", "-").stdout == expected
        assert run("embed", name, "--stream")["read"][0]["format"] == "psg"
    assert call("embed", "-", "--out", "-", input=small).stdout.decode() == expected
    assert "this is not a store" in refusal("embed", "a.csv", "--format", "psg")


def test_flags_that_a_store_cannot_serve_are_refused(small):
    for flags, words in [(["--directed"], "not directed"), (["--bipartite"], "not bipartite"),
                         (["--window", "1..2"], "needs times"), (["--layer", 1], "needs layers"),
                         (["--stream", "a.csv"], "name it alone")]:
        assert words in refusal("embed", "a.psg", *flags)
    assert "does not change a store" in run("embed", "a.psg", "--columns", "2,1")["warnings"][0]
    assert "would overwrite the input" in refusal("convert", "a.psg", "--out", "a.psg")
    assert Path("a.psg").read_bytes() == small


def test_the_fixtures_open_whole():
    """They were written by the first release that had stores, and must never be written again."""
    path = FIXTURES / "version-1.psg"
    summary = run("convert", path, "--out", "g.csv", "--out-vertices", "v.csv", "--out", "g.psg")
    assert [summary[key] for key in ("vertices", "edges", "directed", "weighted")] == [
        5, 4, True, True]
    assert Path("g.csv").read_text() == (
        'source,target,weight,time,event,layer\n"Zoë",7,1.5,2024-01-15,e1,mail\n'
        '"Zoë","007",2,2024-01-15,e1,mail\n7,"a b",-0.25,2024-02-01T09:05:00Z,NA,call\n'
        '7,"Zoë",3,2024-02-09,e2,mail\n"Zoë",7,1,2024-03-01,e3,call\n# vertex: alone\n')
    assert Path("v.csv").read_text() == (
        'name,team,age\n7,red,30\n"007",blue,41.5\n"Zoë",red,\n"a b",,22\nalone,blue,7\n')
    assert stores.load(path)("weights").tolist() == [3, -0.25, 2.5, 2, 2.5, 2, 3, -0.25]
    assert run("convert", path, "--window", "2024-02..", "--layer", "call")["edges"] == 2

    run("convert", FIXTURES / "version-1-two-mode.psg", "-o", "g.csv", "--out-vertices", "v.csv")
    assert Path("g.csv").read_text() == "source,target\na,a\na,x\nb,x\n"
    assert Path("v.csv").read_text() == (
        "name,side,id\nx,right,n0\nb,left,n1\na,right,n2\na,left,n3\n")
    run("convert", FIXTURES / "version-1-members.psg", "--out", "g.csv")
    assert Path("g.csv").read_text() == "event,vertex,time\nx,a,3\nx,b,3\ny,b,5\ny,c,5\n"


@pytest.mark.parametrize("kernels", ["", "portable"])
def test_damage_anywhere_is_an_error(kernels):
    whole = (FIXTURES / "version-1.psg").read_bytes()
    places = stores.load(FIXTURES / "version-1.psg").places.values()
    for at in [0, 4, 12, *places, *(place - 1 for place in places), *range(-5, -60, -9)]:
        changed = bytearray(whole)
        changed[at] ^= 4
        Path("a.psg").write_bytes(changed)
        done = call("convert", "a.psg", env={**os.environ, "PREDSUB_KERNELS": kernels})
        assert done.returncode == 1 and "a.psg: the store is damaged" in done.stderr, at


def test_a_cut_or_newer_store_is_refused(small):
    for content in [*(small[:size] for size in (0, 3, 4, 8, 16, 40, 1024, -16, -8, -1)), small * 2,
                    small + b"\n", small.replace(b"\r\n", b"\n")]:
        Path("b.psg").write_bytes(content)
        assert "b.psg: the store is damaged" in refusal("embed", "b.psg")
    store = stores.load("a.psg")
    stores.save("b.psg", store._replace(version=2))
    assert "version 2, which is newer" in refusal("embed", "b.psg")
    stores.save("b.psg", store, later=np.arange(5.0))
    assert outcome("embed", "b.psg") == outcome("embed", "a.psg"), "unknown sections are ignored"


def test_wrong_content_under_right_checksums_is_refused():
    write_list("a", rows=400, vertices=40, weight=weights, time=seconds)
    run("convert", "a.csv", "--weighted", "--out", "a.psg")
    store = stores.load("a.psg")
    targets, offsets = store("targets"), store("offsets")

    def changed(name, at, value):
        values = store(name).copy()
        values[at] = value
        return {name: values}

    gap = np.flatnonzero(np.diff(targets[:offsets[1]]) > 1)[0]
    for change in [
            changed("targets", offsets[1] - 1, 40), changed("targets", 0, -1),
            changed("targets", 0, 0), changed("targets", [0, 1], targets[[1, 0]]),
            changed("targets", gap, targets[gap] + 1), changed("weights", 3, 99),
            {"weights": store("weights") * np.inf}, changed("offsets", 1, -5),
            changed("offsets", -1, offsets[-1] + 2), changed("name", 0, "z"), {"name": None},
            {"order": np.zeros(40, np.int32)}, {"side": (np.arange(40) >= 20).astype(np.uint8)},
            {"label": np.arange(40.0)}, changed("row_ends", 5, 40), {"clock": None},
            {"row_times": np.zeros(3)}, {"row_events": np.ones(400, np.int32)}]:
        stores.save("b.psg", store, **change)
        assert "the store is damaged" in refusal("convert", "b.psg"), change


@pytest.mark.parametrize("stream", [[], ["--stream"]], ids=str)
def test_the_papers_estimator_reads_only_the_lists_of_its_subsample(stream):
    write_list("a")
    Path("s.txt").write_text("".join(f"{k}\n" for k in range(60)))
    run("convert", "a.csv", "--out", "a.psg")
    store, whole = stores.load("a.psg"), Path("a.psg").read_bytes()
    expected = outcome("embed", "a.psg", *PAPER, *stream)
    first, last = store.places["targets"] + 4 * store("offsets")[[60, 120]]
    Path("a.psg").write_bytes(whole[:first] + b"\x7f" * (last - first) + whole[last:])
    assert outcome("embed", "a.psg", *PAPER, *stream) == expected
    for command in (["embed"], ["cluster"], ["embed", *PAPER, "--save", "m.model"] if not stream
                    else ["convert", "--out", "b.psg"], ["embed", "--refine", 0]):
        assert "a.psg: the store is damaged" in refusal(*command, "a.psg", *stream), command
    Path("a.psg").write_bytes(whole[:first - 4] + b"\x7f" + whole[first - 3:])
    assert "a.psg: the store is damaged" in refusal("embed", "a.psg", *PAPER, *stream)
