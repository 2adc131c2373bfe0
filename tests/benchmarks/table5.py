"""The paper's Table 5 at n = 20,000, ours beside theirs."""

from scipy.stats import binomtest

import harness
from benchmarks.tools import size_for, sized, table
from trials import PAPER, paper_pairs, run_trials

VERTICES, DIM, RHO = sized((20000, 10, 0.01), (400, 2, 0.1))
EPSILONS = sized([0, 0.02, 0.04, 0.08, 0.16], [0])
THEIRS = {
    ("ase", None): [0, 0, 0, 1, 1],
    ("predsub", -0.25): [0.06, 0.29, 0.96, 1, 1],
    ("predsub", -0.125): [0, 0.03, 0.84, 1, 1],
    ("predsub", 0): [0, 0, 0.48, 1, 1],
    ("puresub", -0.125): [0, 0, 0, 0, 0],
    ("puresub", 0): [0, 0, 0, 0, 1],
    ("puresub", 0.125): [0, 0, 0, 0, 1],
}
# The paper uses 100. With 39, a test that rejects at 0.05 costs 2.5 times less.
REPLICATES = 39


def flags_for(method, b, positive):
    size = [] if b is None else ["--size", sized(size_for(VERTICES, b), 200)]
    return ["--method", method, "--null", "bootstrap", "--dim", DIM, "--positive", positive,
            "--replicates", REPLICATES, *PAPER, *size]


def rate(summaries):
    result = binomtest(sum(each["p_value"] <= 0.05 for each in summaries), len(summaries))
    low, high = result.proportion_ci()
    return f"{result.statistic:.2f} [{low:.2f}, {high:.2f}]"


def run(folder, trials=sized(22, 1)):
    positive = harness.run("generate", "--vertices", 100, "--dim", DIM)["positive"]
    tests = [flags_for(*key, positive) for key in THEIRS] + [[]]
    columns = [run_trials(paper_pairs(VERTICES, DIM, RHO, epsilon), folder, trials, *tests)
               for epsilon in EPSILONS]
    row = table(f"Table 5: rejection rate [95 % interval] in {trials} trials / the paper's",
                "method", "b", *(f"ε = {epsilon}" for epsilon in EPSILONS))
    for k, ((method, b), theirs) in enumerate(THEIRS.items()):
        cells = [f"{rate(column[k])} / {their:.2f}" for column, their in zip(columns, theirs)]
        row(method, "" if b is None else b, *cells)
    row("our default", "", *(rate(column[-1]) for column in columns))
