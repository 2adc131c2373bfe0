"""compare on the mice, and the coverage of the effect size's interval."""

import shutil

import numpy as np
import pandas as pd

import harness
from benchmarks.tools import data_file, is_toy, need_data, run_parts, sized, table
from dependent import (block_effect, block_series, covers, halves_of_a_strain, run_groups,
                       with_changed_vertices)
from trials import band, moved_pairs, rejections, run_trials


def mice(folder):
    data = data_file("groups/mice.csv.gz", folder, "$2 < 30 && $3 < 30").parent
    if is_toy():  # the two files must lie side by side
        shutil.copy(harness.DATA / "groups" / "mice-participants.csv", data)
    for flags in (["--weighted"], ["--weighted", "--transform", "rank"], []):
        found = harness.run("compare", data / "mice.csv.gz", "--groups",
                            data / "mice-participants.csv", *flags)
        row = table(f"Mice, {' '.join(flags) or 'unweighted'}: nearest of its own strain for "
                    f"{found['nearest_in_group']} of 32", "strains", "p", "adjusted", "effect size")
        for pair in found["pairs"]:
            row(" and ".join(pair["groups"]), pair["p_value"], f"{pair['p_adjusted']:.2g}",
                "{:.2f} ({:.2f} to {:.2f})".format(pair["effect_size"], *pair["effect_interval"]))
    trials = sized(400, 1)
    found = halves_of_a_strain(data, folder, trials)
    row = table(f"Four mice against four of the same strain, {trials} trials. The 35 ways to halve "
                "eight allow only the level 1/35", "band at 0.05", "at 1/35", "the test",
                "any vertex")
    row(band(trials), band(trials, 1 / 35), rejections(found), with_changed_vertices(found))


def intervals(folder):
    trials = sized(200, 1)
    row = table(f"95 % intervals that cover the true effect size, in {trials} trials, d = 4",
                "data", "truth", "median estimate", "covered")

    def show(name, found, truth):
        estimate = pd.Series([each["effect_size"] for each in found]).median()
        row(name, f"{truth:.3f}", f"{estimate:.3f}", covers(found, truth))

    for moved in sized((0, 20, 200), (20,)):
        [found] = run_trials(moved_pairs(np.arange(moved), 1000), folder, trials, ["--dim", 4])
        show(f"test: {moved} of 1,000 vertices move", found,
             block_effect(1000, moved, 0.1, 0.02, normalised=False))
    for graphs, moved in sized([(16, 0), (16, 20), (16, 100), (8, 100), (60, 20)], [(8, 100)]):
        found = run_groups(lambda rng: block_series(rng, graphs, moved=moved, at=graphs // 2),
                           np.arange(graphs) * 2 // graphs, folder, trials, "--dim", 4,
                           "--replicates", 999)
        show(f"compare: {graphs} graphs, {moved} of 400 move", found, block_effect(400, moved))
    for sizes, moved in sized([((6, 18), 20), ((6, 18), 100)], [((3, 5), 100)]):
        found = run_groups(lambda rng: block_series(rng, sum(sizes), moved=moved, at=sizes[0]),
                           np.repeat([0, 1], sizes), folder, trials, "--dim", 4,
                           "--replicates", 999)
        show("compare: {} and {} graphs, {} of 400 move".format(*sizes, moved), found,
             block_effect(400, moved))


def main(folder, arguments):
    need_data("study")
    run_parts((mice, intervals), folder, arguments)
