"""compare on the mice, and the coverage of the effect size's interval."""

import numpy as np
import pandas as pd

import harness
from benchmarks.tools import need_data, run_parts, table
from dependent import (block_effect, block_series, covers, halves_of_a_strain, run_groups,
                       with_changed_vertices)
from trials import band, moved_pairs, rejections, run_trials


def mice(folder):
    data = harness.DATA / "groups"
    for flags in (["--weighted"], ["--weighted", "--transform", "rank"], []):
        found = harness.run("compare", data / "mice.csv.gz", "--groups",
                            data / "mice-participants.csv", *flags)
        row = table(f"Mice, {' '.join(flags) or 'unweighted'}: nearest of its own strain for "
                    f"{found['nearest_in_group']} of 32", "strains", "p", "adjusted", "effect size")
        for pair in found["pairs"]:
            row(" and ".join(pair["groups"]), pair["p_value"], f"{pair['p_adjusted']:.2g}",
                "{:.2f} ({:.2f} to {:.2f})".format(pair["effect_size"], *pair["effect_interval"]))
    found = halves_of_a_strain(data, folder, 400)
    row = table("Four mice against four of the same strain, 400 trials. The 35 ways to halve eight "
                "allow only the level 1/35", "band at 0.05", "at 1/35", "the test", "any vertex")
    row(band(400), band(400, 1 / 35), rejections(found), with_changed_vertices(found))


def intervals(folder):
    row = table("95 % intervals that cover the true effect size, in 200 trials, d = 4",
                "data", "truth", "median estimate", "covered")

    def show(name, found, truth):
        estimate = pd.Series([each["effect_size"] for each in found]).median()
        row(name, f"{truth:.3f}", f"{estimate:.3f}", covers(found, truth))

    for moved in (0, 20, 200):
        [found] = run_trials(moved_pairs(np.arange(moved), 1000), folder, 200, ["--dim", 4])
        show(f"test: {moved} of 1,000 vertices move", found,
             block_effect(1000, moved, 0.1, 0.02, normalised=False))
    for graphs, moved in [(16, 0), (16, 20), (16, 100), (8, 100), (60, 20)]:
        found = run_groups(lambda rng: block_series(rng, graphs, moved=moved, at=graphs // 2),
                           np.arange(graphs) * 2 // graphs, folder, 200, "--dim", 4,
                           "--replicates", 999)
        show(f"compare: {graphs} graphs, {moved} of 400 move", found, block_effect(400, moved))


def main(folder, arguments):
    need_data("study")
    run_parts((mice, intervals), folder, arguments)
