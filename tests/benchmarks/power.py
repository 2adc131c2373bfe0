"""How often the default test finds a difference that is there."""

from benchmarks.tools import sized, table
from trials import moved_pairs, paper_pairs, rejections, run_trials

TRIALS = sized(50, 1)
MOVED = sized([17, 600, 1234], [17, 60, 123])


def main(folder, arguments):
    vertices = sized(20000, 1500)
    row = table(f"n = {vertices:,}, d = 10, ρ = 0.01, default options, {TRIALS} trials", "ε",
                "power", "mean effect size", "true relative change")
    for epsilon in (0.0025, 0.005):
        [found] = run_trials(paper_pairs(vertices, 10, 0.01, epsilon), folder, TRIALS, [])
        effect = sum(each["effect_size"] for each in found) / TRIALS
        change = sum(each["edges_b"] / each["edges_a"] - 1 for each in found) / TRIALS
        row(epsilon, rejections(found) / TRIALS, f"{effect:.4f}", f"{change:.4f}")

    vertices = sized(2000, 600)
    row = table(f"3 of {vertices:,} vertices change block, {TRIALS} trials", "rejected",
                "the three head the list")
    [found] = run_trials(moved_pairs(MOVED, vertices), folder, TRIALS, [])
    heads = [{int(vertex["name"]) for vertex in each["most_changed"][:3]} for each in found]
    row(rejections(found), heads.count(set(MOVED)))
