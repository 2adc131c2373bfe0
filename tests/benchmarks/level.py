"""How often the tests reject a true null. Arguments name the parts to run; the default is all."""

import harness
from benchmarks.tools import need_data, run_parts, sized, table
from trials import band, paper_pairs, rejections, run_trials, thinned_pairs

# 19 replicates already make the level exactly 0.05, and the level does not depend on their number.
OTHERS = {
    f"{method}, {norm}": ["--method", method, "--norm", norm, "--replicates", 19]
    for method in ("predsub", "puresub", "ase", "estss")
    for norm in ("frobenius", "two-to-infinity")
}
GRAPHS = sized({"BlogCatalog": "graphs/blogcatalog.csv.gz",
                "Facebook": "graphs/facebook_edges.csv.gz"},
               {"email-Eu-core": "labelled/email-eu-core.txt.gz"})


def settings():
    for dim in sized((1, 10), (1,)):
        flags = ["--dim", dim, "--size", sized(700, 250), "--parts", 4]
        yield f"paper, d = {dim}", paper_pairs(sized(2000, 500), dim, 0.05), flags
    for name, file in GRAPHS.items():
        flags = ["--dim", 5, "--size", sized(4000, 500), "--parts", sized(8, 2)]
        yield name, thinned_pairs(harness.DATA / file), flags


def cell(summaries):
    low, high = band(len(summaries))
    count = rejections(summaries)
    return f"{count}{'' if low <= count <= high else ' (outside)'}"


def anchored(folder):
    trials = sized(400, 1)
    row = table(f"The default test: rejections in {trials} trials, band {band(trials)}", "pairs",
                "count")
    for name, make, flags in settings():
        row(name, cell(*run_trials(make, folder, trials, flags[:2] if "paper" in name else [])))


def others(folder):
    row = table("The swap null: rejections", "pairs", "trials", "band", *OTHERS)
    for name, make, flags in settings():
        trials = sized(1000 if name == "paper, d = 1" else 100, 1)
        found = run_trials(make, folder, trials, *(flags + more for more in OTHERS.values()))
        row(name, trials, "{} to {}".format(*band(trials)), *map(cell, found))


def scaled(folder):
    trials = sized(200, 1)
    row = table(f"--scaled on thinnings to 70 % and 30 %, {trials} trials", "graph", "rate")
    for path in (harness.DATA / file for file in GRAPHS.values()):
        make = thinned_pairs(path, (0.7, 0.3))
        row(path.name, rejections(*run_trials(make, folder, trials, ["--scaled"])) / trials)


def bootstrap(folder):
    trials = sized(20, 1)
    row = table(f"The paper's PredSubTest, {trials} trials", "pairs", "rejections",
                "variance warnings")
    paper = ["--method", "predsub", "--null", "bootstrap", "--sampling", "uniform", "--refine", 0]
    for name, make, flags in settings():
        [found] = run_trials(make, folder, trials, [*paper, *flags, "--replicates", 39])
        row(name, rejections(found), sum("variance" in str(each["warnings"]) for each in found))


def main(folder, arguments):
    need_data("study")
    run_parts((anchored, others, scaled, bootstrap), folder, arguments)
