"""Time and memory of the tests on events, groups and series. Arguments name the parts."""

import numpy as np
import pandas as pd
import scipy.sparse as sp
from scipy.sparse.linalg import LinearOperator, eigsh

import harness
from benchmarks.tools import against, best_times, megabytes, run_parts, seconds, sized, table, timed
from dependent import team_events, write_groups

EVENTS, VERTICES = sized((1_000_000, 50000), (4000, 200))


def sparse_test(members, first, dim, replicates=999):
    """The same three statistics with scipy, from Z = H' S H X - diag(H's) X. Single precision and
    a loose basis are its fastest."""
    members = members.astype(np.float32)
    weights = (1 / (members.sum(1).A1 - 1)).astype(np.float32)
    by_vertex = members.T.tocsr()
    degrees = by_vertex @ np.ones(len(weights), np.float32)
    gains = (1 / np.sqrt(degrees + degrees.mean()))[:, None]

    def product(signed, x, sums):
        return by_vertex @ (signed[:, None] * sums) - (by_vertex @ signed)[:, None] * x

    def laplacian(v):
        x = gains * v.reshape(-1, 1)
        return gains * product(weights, x, members @ x)

    operator = LinearOperator((len(degrees),) * 2, laplacian, dtype=np.float32)
    x = gains * eigsh(operator, dim, tol=0.01)[1]
    sums, rng, statistics = members @ x, np.random.default_rng(0), []
    noise = by_vertex @ (weights ** 2 * (sums ** 2).sum(1)) + 1e-30
    for k in range(replicates + 1):
        coins = first if k == 0 else rng.integers(2, size=len(first), dtype=np.int8)
        z = product(weights * (2 * coins.astype(np.int8) - 1), x, sums)
        rows = np.einsum("ij,ij->i", z, z) / noise
        statistics.append((((x.T @ z) ** 2).sum(), rows.sum(), rows.max()))
    return np.array(statistics)


def block_edges(rng, vertices, count, moved=0):
    """About `count` edges, four fifths of them within four blocks."""
    first, second = rng.integers(vertices, size=(2, count))
    block = (first + (first < moved)) % 4
    return np.c_[first, np.where(rng.random(count) < 0.75, second // 4 * 4 + block, second)]


def write_edges(path, edges):
    pd.DataFrame(edges).to_csv(path, sep=" ", header=False, index=False)
    return path


def events(folder):
    made, rng = team_events(EVENTS, VERTICES), np.random.default_rng(1)
    first = rng.random(made.count) < 0.5
    paths = [folder / name for name in ("a.txt", "b.txt", "c.txt", "d.txt")]
    made.write(paths[0], first)
    made.write(paths[1], ~first)
    for path in paths[2:]:
        write_edges(path, block_edges(rng, VERTICES, made.count // 2))
    dim = harness.measure("test", *paths[:2])["dim"]

    def ours(*arguments):
        """A test that rejects would also describe the change, which the peer does not."""
        flags = ["--dim", dim, "--ties-by", "none"]
        return lambda: harness.measure("test", *arguments, *flags)["seconds"]["compute"]

    plain, scaled, edges = best_times(ours(*paths[:2]), ours(*paths[:2], "--scaled"),
                                      ours(*paths[2:]))
    members = made.incidence()
    joining = members.sum(1).A1 > 1
    peer, _ = timed(lambda: sparse_test(sp.csr_matrix(members[joining]), first[joining], dim), 1)
    row = table(f"999 replicates on {made.count:,} events with {members.nnz:,} members, d = {dim}",
                "test", "time", "against as many edges", "against scipy")
    row("as many edges", seconds(edges), "", "")
    row("events", seconds(plain), f"{plain / edges:.2f}", against(peer / plain, 20))
    row("events, --scaled", seconds(scaled), f"{scaled / edges:.2f}", against(peer / scaled, 20))
    row("sparse scipy", seconds(peer), "", "")


def scaling_row(row, name, edges, *arguments):
    found = harness.measure(*arguments)
    spent = found["seconds"]
    row(name, f"{edges:,}", seconds(spent["read"]), seconds(spent["compute"]),
        f"{1e9 * found['wall'] / edges:.0f} ns",
        megabytes(found["peak"]) + (" (over 2 GB)" if found["peak"] > 2e9 else ""))
    return found


COLUMNS = ("graphs", "rows", "reading", "computing", "in all, for each row", "peak memory")


def groups(folder):
    row, rng = table("compare: graphs of 300 vertices", *COLUMNS), np.random.default_rng(0)
    counts, edges, moved = sized(((250, 500, 1000), 20000, 3), ((24,), 2000, 60))
    paths = [write_edges(folder / f"g{k}.txt", block_edges(rng, 300, edges, moved * (k % 2)))
             for k in range(max(counts))]
    for count in counts:
        groups = write_groups(folder / "groups.csv", paths[:count], group=np.arange(count) % 2)
        found = scaling_row(row, count, edges * count, "compare", *paths[:count], "--groups",
                            groups)
        assert found["p_value"] <= 0.002


def series(folder):
    vertices, edges, moved = sized((200000, 10 ** 6, 10000), (200, 1000, 40))
    rng = np.random.default_rng(0)
    row = table(f"track: periods of a million edges on {vertices:,} vertices", *COLUMNS)
    paths = [write_edges(folder / f"p{k}.txt", block_edges(rng, vertices, edges, moved * (k >= 50)))
             for k in range(100)]
    for count in sized((25, 50, 100), (25,)):
        chosen = paths[50 - count // 2:][:count]
        found = scaling_row(row, f"{count} files", count * edges, "track", *chosen)
        assert found["changes"][0]["period"] == "p50"
    harness.shell("for k in $(seq 0 99); do sed \"s/$/ $k/\" p$k.txt; rm p$k.txt; done > timed.txt",
                  folder)
    found = scaling_row(row, "100, from one list", 100 * edges, "track", folder / "timed.txt",
                        "--every", 1)
    assert found["changes"][0]["period"] == "50"


def main(folder, arguments):
    run_parts((events, groups, series), folder, arguments)
