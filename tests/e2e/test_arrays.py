"""Matrices from NumPy, scipy and MATLAB, against what those libraries wrote."""

from pathlib import Path

import h5py
import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from numpy.testing import assert_allclose

from checks import edges_read, matrix_of, pairs_of, refused, text_file
from harness import read_table

ARCS = np.random.default_rng(1).integers(0, 4, (7, 7)) * (1 - np.eye(7, dtype=int))


def assert_arcs(path, *flags, right=ARCS, first="0"):
    assert_allclose(matrix_of(path, "--weighted", "--directed", *flags, dim=7), right, atol=1e-9)
    assert read_table("x.csv").index[0] == first


@pytest.mark.parametrize("dtype", ["f8", ">f8", "f4", "f2", "i8", ">i2", "u1", "i1", "?"])
@pytest.mark.parametrize("order", "CF")
def test_npy(dtype, order):
    matrix = (-ARCS if dtype == "i1" else ARCS).astype(dtype, order)
    np.save("a.npy", matrix)
    assert_arcs("a.npy", right=matrix.astype(float))


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "dia"])
def test_npz(layout):
    sp.save_npz("a.npz", sp.csr_matrix(ARCS).asformat(layout), compressed=layout != "csc")
    assert_arcs("a.npz")


def test_other_npz():
    rows = sp.csr_matrix(ARCS)
    np.savez("a.npz", adj_data=rows.data, adj_indices=rows.indices, adj_indptr=rows.indptr,
             adj_shape=rows.shape, labels=np.arange(7))
    assert_arcs("a.npz")
    np.savez("a.npz", before=ARCS.T, after=ARCS)
    refused("embed", "a.npz", says=["'before.npy'", "--member"])
    assert_arcs("a.npz", "--member", "after")


@pytest.mark.parametrize("names", [[3, 5, 8, 9, 11], list("abcdé"),
                                   [2 ** 62 + k for k in range(5)]])
def test_arrays_of_edges(names):
    edges = np.array(list(zip(names, names[1:])))
    for array in (edges, edges.T):
        np.save("a.npy", array)
        assert edges_read("a.npy")[0] == pairs_of(edges)


@pytest.mark.parametrize("compress", [False, True])
@pytest.mark.parametrize("form", [np.asarray, np.uint8, sp.csc_matrix, sp.csc_matrix.astype])
def test_mat(form, compress):
    logical = form is sp.csc_matrix.astype
    matrix = sp.csc_matrix(ARCS > 0) if logical else form(ARCS.astype(float))
    scipy.io.savemat("a.mat", {"network": matrix, "group": np.ones((7, 3)), "n": 7, "note": "text"},
                     do_compression=compress)
    assert_arcs("a.mat", right=ARCS > 0 if logical else ARCS, first="1")


def test_mat_variables():
    scipy.io.savemat("a.mat", {"Problem": {"name": "x", "A": sp.csc_matrix(ARCS * 1.0)}})
    assert_arcs("a.mat", first="1")
    scipy.io.savemat("a.mat", {"A": ARCS.T, "B": ARCS, "E": [[1, 2], [2, 3], [3, 9]]})
    refused("embed", "a.mat", says=["'A' (7 by 7), 'B' (7 by 7)", "--member"])
    assert_arcs("a.mat", "--member", "B", first="1")
    read, summary = edges_read("-", "--member", "E", input=Path("a.mat").read_bytes())
    assert read == pairs_of(["12", "23", "39"]) and summary["read"][0]["member"] == "E"
    scipy.io.savemat("a.mat", {f"A{k}": ARCS for k in range(15)})
    refused("embed", "a.mat", says="'A11' (7 by 7) and 3 more")


def test_mat_version_7_3():
    with h5py.File("a.mat", "w", userblock_size=512) as file:
        file["A"] = ARCS.T.astype(float)
        word = h5py.h5t.C_S1.copy()  # as MATLAB writes it, which h5py's own attributes are not
        word.set_size(6)
        h5py.h5a.create(file["A"].id, b"MATLAB_class", word,
                        h5py.h5s.create(h5py.h5s.SCALAR)).write(np.array(b"double"), word)
    with open("a.mat", "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(116) + bytes(8) + b"\0\2IM")
    assert_arcs("a.mat", first="1")
    assert edges_read("-", input=Path("a.mat").read_bytes())[1]["vertices"] == 7


def test_damaged_files_are_refused():
    np.save("a.npy", ARCS)
    sp.save_npz("a.npz", sp.csr_matrix(ARCS))
    scipy.io.savemat("a.mat", {"A": ARCS}, do_compression=True)
    scipy.io.savemat("b.mat", {"A": ARCS})
    for name in ("a.npy", "a.npz", "a.mat", "b.mat"):
        refused("embed", text_file(Path(name).read_bytes()[:-30]), says=[])
    np.savez("a.npz", data=[1], indices=[9], indptr=[0, 1, 1], shape=[2, 2], format="csr")
    refused("embed", "a.npz", says="do not fit")


@pytest.mark.parametrize("array, says", [
    (np.zeros((2, 2, 3, 3)), "three dimensions"), (np.zeros(9), "two dimensions"),
    (np.eye(3) * 1j, "real numbers"), (np.array([[{}]]), "pickled"),
    (np.ones((9, 7)), "--bipartite"), (np.full((3, 3), np.inf), "finite"),
])
def test_arrays_that_are_no_graph(array, says):
    np.save("a.npy", array)
    refused("embed", "a.npy", "--weighted", says=says)
