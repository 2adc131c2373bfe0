"""Times polars as it reads two columns of names into whole numbers over one dictionary.

Usage: polars_names.py FILE WAY. It runs in the environment of tests/requirements.txt.
"""

import json
import sys
import time

import polars as pl


def typed(path):
    schema = {"source": pl.Categorical, "target": pl.Categorical}
    return pl.read_csv(path, schema=schema).select(pl.all().to_physical())


def cast(path):
    return pl.read_csv(path, infer_schema=False).select(pl.all().cast(pl.Categorical).to_physical())


def streamed(path):
    codes = pl.all().cast(pl.Categorical).to_physical()
    return pl.scan_csv(path, infer_schema=False).select(codes).collect(engine="streaming")


def joined(path):
    rows = pl.read_csv(path, infer_schema=False).lazy()
    ends = pl.concat([rows.select(name="source"), rows.select(name="target")])
    names = ends.unique().collect(engine="streaming").with_row_index().lazy()
    for end in "source", "target":
        rows = rows.join(names, left_on=end, right_on="name").drop(end).rename({"index": end})
    return rows.collect(engine="streaming")


def main(path, way):
    start = time.perf_counter()
    codes = {each.__name__: each for each in (typed, cast, streamed, joined)}[way](path)
    elapsed = time.perf_counter() - start
    names = pl.concat([codes["source"], codes["target"]]).n_unique()
    print(json.dumps({"seconds": elapsed, "names": names}))


if __name__ == "__main__":
    # The dictionary lives only while something refers to it.
    dictionary = pl.Categories()
    main(*sys.argv[1:])
