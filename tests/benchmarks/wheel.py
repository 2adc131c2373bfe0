"""The self-contained wheel beside the build on the system's libraries, in turns. From Python it is
timed after PyTorch has been imported, whose OpenMP and BLAS are then in the process too."""

import json
import os
import subprocess
import sys
from functools import partial

import harness
from benchmarks.real import LARGEST, prepare
from benchmarks.tools import (against, best_times, command_medians, is_toy, leave_out, name_of,
                              need_data, seconds, sized, table)

JOBS = {"embed": ["embed"], "features": ["embed", "--kind", "features"], "cluster": ["cluster"]}
IN_PYTHON = """
import json, sys, time
import {neighbour}, predsub
graph = predsub.convert(sys.argv[1]).graph
def timed():
    start = time.perf_counter()
    predsub.embed(graph)
    return time.perf_counter() - start
print(json.dumps(sorted(timed() for _ in range(5))[2]))
"""


def python_time(package, path):
    python, neighbour = sized((harness.NEWEST_PYTHON, "torch"), (sys.executable, "scipy"))
    return json.loads(subprocess.run(
        [python, "-W", "ignore", "-c", IN_PYTHON.format(neighbour=neighbour), path], check=True,
        stdout=subprocess.PIPE, env={**os.environ, "PYTHONPATH": str(package)}).stdout)


def command_time(package, *arguments):
    own = {"program": package / "bin" / "predsub", "prefix": ["env", f"PYTHONPATH={package}"]}
    return command_medians(3, *arguments, **own if package == harness.WHEEL_PACKAGE else {})["wall"]


def main(folder, arguments):
    need_data("benchmark")
    packages = [harness.BUILD / "bindings" / "python", harness.WHEEL_PACKAGE]
    if is_toy():
        leave_out("the wheel")
        packages[1] = packages[0]
    row = table("From the start of the command to its end, and in Python", "graph", "work",
                "the build", "the wheel", "ratio")
    for file in LARGEST:
        path = prepare(folder, file)[1]
        jobs = {name: [partial(command_time, each, *job, path) for each in packages]
                for name, job in JOBS.items()}
        jobs["embed, in Python"] = [partial(python_time, each, path) for each in packages]
        for name, rivals in jobs.items():
            build, wheel = best_times(*rivals)
            row(name_of(file), name, seconds(build), seconds(wheel), against(build / wheel, 1))
