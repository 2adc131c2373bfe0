"""Arrays of three dimensions in Python and R, against the same matrices in a list."""

import numpy as np
import pytest

from checks import text_file
from harness import BINDINGS, shell

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.mark.needs("python")
@pytest.mark.parametrize("count", [6, 8])
def test_python_finds_the_axis(predsub, count):
    def distances(graphs, **options):
        return predsub.compare(graphs, groups=list("ab") * (count // 2), weighted=True, dim=2,
                               **options).second.distance

    arcs = np.random.default_rng(0).random((count, 8, 8))
    stack = arcs + arcs.transpose(0, 2, 1)
    expected, cells = distances(list(stack)), np.empty((1, count), object)
    stack += np.diag([np.inf] * 8)
    cells[0, :] = list(stack)
    for form in (stack, stack.transpose(1, 2, 0), cells):
        assert np.allclose(distances(form), expected)
    assert np.allclose(distances(arcs.transpose(1, 2, 0), stack_axis="last", directed=True),
                       distances(list(arcs), directed=True))
    with pytest.raises(TypeError, match="stack of matrices"):
        predsub.embed(stack)


@pytest.mark.needs("r")
def test_r_finds_the_axis():
    script = text_file("""
        library(predsub)
        steps <- function(x, ...) predsub_track(x, weighted = TRUE, seed = 1, ...)$table$step
        for (count in c(6, 8)) {
          arcs <- array(runif(64 * count), c(8, 8, count))
          stack <- arcs + aperm(arcs, c(2, 1, 3))
          expected <- steps(lapply(seq_len(count), function(k) stack[, , k]))
          for (k in 1:8) stack[k, k, ] <- Inf
          stopifnot(
            length(expected) == count, all.equal(steps(stack), expected),
            all.equal(steps(aperm(stack, c(3, 1, 2))), expected),
            all.equal(steps(aperm(arcs, c(3, 1, 2)), stack_axis = "first"), steps(arcs))
          )
        }
        tryCatch(predsub_embed(stack), error = function(e) cat(conditionMessage(e)))
    """, "script.R")
    assert "stack of matrices" in shell(f"Rscript {script}", **BINDINGS)
