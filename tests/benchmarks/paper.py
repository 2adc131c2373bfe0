"""The paper's experiments, ours beside theirs. Arguments name parts; the default is all."""

import warnings

import numpy as np
from scipy.linalg import orthogonal_procrustes

import harness
from benchmarks import table5
from benchmarks.published import TABLES
from benchmarks.tools import need_data, package, sanremo_file, seconds, size_for, sized, table
from trials import PAPER

DRAWS, MOST_DRAWS = sized((3, 30), (1, 1))
CLOSE = 0.009  # a cell within this of the paper's does not differ
ALGORITHM_1 = {"sampling": "uniform", "refine": 0}


def estimate_of(result):
    return np.asarray(result.x), harness.signs(result.summary)


def errors_of(setting, dim, rho, draw, methods=slice(None)):
    """For one draw of B and of the graph: the error of each published method, and of ours."""
    predsub = package()
    drawn = predsub.generate(model=setting.model, vertices=setting.vertices, dim=dim, rho=rho,
                             seed=draw, model_seed=draw)
    known = {"dim": dim, "positive": drawn.positive, "seed": draw, **ALGORITHM_1}
    sizes = [size_for(setting.vertices, b) for b in setting.exponents]
    runs = [{**known, "method": "ase"}, *({**known, "size": size} for size in sizes)]
    if setting.model == "rdpg":
        runs += [{**known, "method": "estss", "size": size} for size in sizes[1:]]
    return [harness.relative_error(estimate_of(predsub.embed(drawn.graph, **options)),
                                   estimate_of(drawn))
            for options in [*runs, {"seed": draw}][methods]]


def differs(errors, theirs):
    return abs(errors.mean() - theirs) > CLOSE


def cell(errors, theirs):
    """The mean, with the range of the draws where the paper's figure differs from it."""
    spread = f" ({errors.min():.2f}–{errors.max():.2f})" if differs(errors, theirs) else ""
    return f"{errors.mean():.3f}{spread} / {theirs:.2f}"


def likest_draw(setting, dim, rho):
    """The first draw of B that gives the paper's error of ASE to its two digits, or the nearest."""
    misses = {}
    for draw in range(1, MOST_DRAWS + 1):
        misses[draw] = abs(errors_of(setting, dim, rho, draw, slice(1))[0]
                           - setting.cells[dim, rho][0])
        if misses[draw] < 0.005:
            break
    return min(misses, key=misses.get)


def explain(number, setting, titles, rows):
    """The paper does not give its B. If that is why a row differs, then a B chosen to match one
    cell must also match the others, and the row of the other ρ."""
    row = table(f"Table {number} on one B, chosen by its first cell", "d", "ρ", "draw", *titles)
    draws = {}
    for dim, rho in rows:
        if dim not in draws:
            draws[dim] = likest_draw(setting, dim, rho)
        ours = errors_of(setting, dim, rho, draws[dim], slice(-1))
        row(dim, rho, draws[dim],
            *(f"{own:.3f} / {their:.2f}" for own, their in zip(ours, setting.cells[dim, rho])))


def shrunk(setting):
    """A table's first row alone, on a small graph, with subsamples that fit in it."""
    return setting._replace(vertices=2000, exponents=(-1, -0.75, -0.5),
                            cells=dict([*setting.cells.items()][:1]))


def tables(folder):
    for number, published in TABLES.items():
        setting = sized(published, shrunk(published))
        titles = ["ASE", *(f"b = {b}" for b in setting.exponents),
                  *(f"estSS, b = {b}" for b in setting.exponents[1:] if setting.model == "rdpg")]
        row = table(f"Table {number}: n = {setting.vertices:,}", "d", "ρ", *titles, "our defaults")
        differing = []
        for (dim, rho), theirs in setting.cells.items():
            ours = np.array([errors_of(setting, dim, rho, draw) for draw in range(1, DRAWS + 1)]).T
            row(dim, rho, *map(cell, ours, theirs), f"{ours[-1].mean():.3f}")
            if any(map(differs, ours, theirs)):
                differing.append((dim, rho))
        if differing:
            explain(number, setting, titles, differing)


def rates(folder):
    """Both theorems bound the error by a multiple of m^-1/2, where the signal is strong."""
    predsub, sizes = package(), sized([500, 1000, 2000, 4000, 8000], [300, 600, 1200])
    vertices = sized(20000, 3000)
    drawn = predsub.generate(vertices=vertices, blocks=3, within=0.3, between=0.05)
    errors = np.empty((len(sizes), sized(5, 1), 2))
    for k, seed in np.ndindex(errors.shape[:2]):
        x = predsub.embed(drawn.graph, dim=3, size=sizes[k], seed=seed, **ALGORITHM_1).x
        rows = np.linalg.norm(x @ orthogonal_procrustes(x, drawn.x)[0] - drawn.x, axis=1)
        errors[k, seed] = rows.max(), np.linalg.norm(rows)
    row = table(f"The error of the positions, n = {vertices:,}", "norm",
                *(f"m = {m:,}" for m in sizes), "slope (theory −0.5)")
    for name, means in zip(["2→∞ (Theorem 1)", "Frobenius (Theorem 2)"], errors.mean(1).T):
        slope = np.polyfit(np.log(sizes), np.log(means), 1)[0]
        row(name, *(f"{mean:.3g}" for mean in means), f"{slope:.2f}")
        assert abs(slope + 0.5) < 0.1


def sanremo(folder):
    """The paper's comparison on DBLP and Cannes, which are not at hand, on a graph like Cannes."""
    need_data("study")
    layers = ["test", sanremo_file(folder), "--layer", 1, "--layer", 2, "--vertices", "common"]
    dims = sized((5, 10, 20), (2,))
    row = table("Sanremo retweets against mentions: p-value, time", "method", "b",
                *(f"d = {dim}" for dim in dims))

    def outcome(*flags):
        summary = harness.run(*layers, *flags)
        return f"{summary['p_value']:.3f}, {seconds(summary['seconds']['compute'])}"

    for method, exponents in [("ase", [None]), ("predsub", [-0.25, 0, 0.25]),
                              ("puresub", [-0.125, 0.125, 0.375]), ("estss", [0, 0.25])]:
        for b in sized(exponents, exponents[:1]):
            flags = ["--method", method, "--null", "bootstrap", "--replicates", 19, *PAPER,
                     *([] if b is None else ["--size", sized(size_for(28551, b), 300)])]
            row(method, "" if b is None else b,
                *(outcome(*flags, "--dim", dim, "--positive", dim) for dim in dims))
    row("our default", "", *(outcome("--dim", dim) for dim in dims))


def main(folder, arguments):
    warnings.simplefilter("ignore", package().Notice)
    parts = {"tables": tables, "rates": rates, "sanremo": sanremo, "table5": table5.run}
    for name in arguments or parts:
        parts[name](folder)
