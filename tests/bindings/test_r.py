"""The R package."""

import json
import os
import signal
import subprocess

import numpy as np
import pytest

import harness
from checks import embedded, text_file
from harness import BINDINGS, shell

pytestmark = pytest.mark.needs("r")


def test_r_gives_the_commands_numbers_in_any_locale(blocks, german):
    path = blocks[0]
    summary, table = embedded(path, "--dim", 4, "--seed", 5)
    half = text_file("".join(path.read_text().splitlines(True)[::2]), "half.txt")
    script = text_file(f"""
        library(predsub)
        edges <- read.table("{path}")
        graph <- igraph::graph_from_data_frame(edges, FALSE)
        for (form in list("{path}", edges, graph, igraph::as_adjacency_matrix(graph))) {{
          x <- predsub_embed(form, 4, seed = 5)
          cat(sprintf("%.17g", x[c("0", "9000"), ]), "\\n")
        }}
        cat(sprintf("%.17g", predsub_test(graph, "{half}", scaled = TRUE, seed = 1)$null.sample))
    """, "script.R")
    lines = shell(f"Rscript {script}", **{**german, **BINDINGS}).splitlines()
    numbers = [json.loads(f"[{','.join(line.split())}]") for line in lines]
    assert np.array_equal(np.float32(numbers[:4]),
                          np.float32([np.ravel(harness.positions(table)[[0, 9000]], "F")] * 4))
    assert numbers[4] == harness.run("test", path, half, "--scaled")["null_sample"]


def test_an_interrupt_stops_the_run_and_not_the_session():
    script = text_file("""
        library(predsub)
        ring <- cbind(1:60000, c(2:60000, 1))
        cat(tryCatch({
          cat("ready\\n")
          predsub_embed(ring, 5, tol = 1e-12)
        }, interrupt = function(condition) "interrupted"), nrow(predsub_embed(cbind(1:3, 2:4))))
    """, "script.R")
    with subprocess.Popen(["Rscript", script], stdout=subprocess.PIPE, text=True,
                          env={**os.environ, **BINDINGS}) as process:
        assert process.stdout.readline() == "ready\n"
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(2)
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=60)[0] == "interrupted 4"


def test_a_stored_embedding_opens():
    """saveRDS of predsub_embed(igraph::make_graph("Zachary"), 3, model = TRUE)."""
    script = text_file(f"""
        library(predsub)
        x <- readRDS("{harness.ROOT}/tests/fixtures/version-1.rds")
        cat(max(abs(predict(x, cbind("copy", c(1, 7, 11))) - x[5, ])) < 1e-7)""", "script.R")
    assert shell(f"Rscript {script}", **BINDINGS) == "TRUE"


@pytest.mark.parametrize("script", sorted((harness.ROOT / "bindings/r/tests").glob("*.R")),
                         ids=lambda path: path.name)
def test_the_packages_own_tests(script):
    """Each stops with an error at its first failure. R CMD check runs them too."""
    shell(f"Rscript {script}", **BINDINGS)
