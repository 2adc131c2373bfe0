"""How often the tests reject a true null. Arguments name the parts to run; the default is all."""

import harness
from benchmarks.tools import need_data, run_parts, table
from trials import band, paper_pairs, rejections, run_trials, thinned_pairs

# 19 replicates already make the level exactly 0.05, and the level does not depend on their number.
OTHERS = {
    f"{method}, {norm}": ["--method", method, "--norm", norm, "--replicates", 19]
    for method in ("predsub", "puresub", "ase", "estss")
    for norm in ("frobenius", "two-to-infinity")
}


def settings():
    graphs = harness.DATA / "graphs"
    for dim in (1, 10):
        flags = ["--dim", dim, "--size", 700, "--parts", 4]
        yield f"paper, d = {dim}", paper_pairs(2000, dim, 0.05), flags
    for name, file in [("BlogCatalog", "blogcatalog.csv.gz"),
                       ("Facebook", "facebook_edges.csv.gz")]:
        yield name, thinned_pairs(graphs / file), ["--dim", 5, "--size", 4000, "--parts", 8]


def cell(summaries):
    low, high = band(len(summaries))
    count = rejections(summaries)
    return f"{count}{'' if low <= count <= high else ' (outside)'}"


def anchored(folder):
    row = table(f"The default test: rejections in 400 trials, band {band(400)}", "pairs", "count")
    for name, make, flags in settings():
        row(name, cell(*run_trials(make, folder, 400, flags[:2] if "paper" in name else [])))


def others(folder):
    row = table("The swap null: rejections", "pairs", "trials", "band", *OTHERS)
    for name, make, flags in settings():
        trials = 1000 if name == "paper, d = 1" else 100
        found = run_trials(make, folder, trials, *(flags + more for more in OTHERS.values()))
        row(name, trials, "{} to {}".format(*band(trials)), *map(cell, found))


def scaled(folder):
    row = table("--scaled on thinnings to 70 % and 30 %, 200 trials", "graph", "rate")
    for file in ("blogcatalog.csv.gz", "facebook_edges.csv.gz"):
        make = thinned_pairs(harness.DATA / "graphs" / file, (0.7, 0.3))
        row(file, rejections(*run_trials(make, folder, 200, ["--scaled"])) / 200)


def bootstrap(folder):
    row = table("The paper's PredSubTest, 20 trials", "pairs", "rejections", "variance warnings")
    paper = ["--method", "predsub", "--null", "bootstrap", "--sampling", "uniform", "--refine", 0]
    for name, make, flags in settings():
        [found] = run_trials(make, folder, 20, [*paper, *flags, "--replicates", 39])
        row(name, rejections(found), sum("variance" in str(each["warnings"]) for each in found))


def main(folder, arguments):
    need_data("study")
    run_parts((anchored, others, scaled, bootstrap), folder, arguments)
