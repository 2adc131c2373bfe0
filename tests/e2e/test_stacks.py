"""Stacks of matrices from NumPy and MATLAB, against the same matrices in a table of layers."""

import struct
from pathlib import Path

import h5py
import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from numpy.testing import assert_allclose

from checks import matrix_of, refused, table_file, text_file, warned
from harness import run

ARCS = np.random.default_rng(1).random((6, 7, 7)) * (1 - np.eye(7))
STACK = ARCS + ARCS.transpose(0, 2, 1)
LAST = STACK.transpose(1, 2, 0)
CUBE = np.concatenate([STACK, STACK[:1] ** 2])
DESIGN = np.arange(12.0).reshape(6, 2)


def cells(matrices):
    array = np.empty(len(matrices), object)
    array[:] = list(matrices)
    return array


def save_mat(**variables):
    scipy.io.savemat("a.mat", variables, do_compression=True)
    return "a.mat"


def save_hdf5(**variables):
    """Version 7.3, as hdf5storage writes it."""
    with h5py.File("a.mat", "w", userblock_size=512) as file:
        for name, array in variables.items():
            file.create_dataset(name, data=array.T).attrs["MATLAB_class"] = np.bytes_("double")
    with open("a.mat", "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(116) + bytes(8) + b"\0\2IM")
    return "a.mat"


def save_npy(array):
    np.save("a.npy", array)
    return "a.npy"


def save_npz(*unnamed, **named):
    np.savez_compressed("a.npz", *unnamed, **named)
    return "a.npz"


def compared(*arguments, **options):
    groups = table_file(zip(range(1, 7), "aaabbb"), "graph,group")
    return run("compare", *arguments, "--groups", groups, "--weighted", "--dim", 2, **options)


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    folder = tmp_path_factory.mktemp("layers")
    rows = [(k + 1, u, v, repr(float(STACK[k, u, v]))) for k, u, v in np.argwhere(np.triu(STACK))]
    return run("compare", table_file(rows, "layer,from,to,weight", folder / "all.csv"), "--groups",
               table_file(zip(range(1, 7), "aaabbb"), "graph,group", folder / "groups.csv"),
               "--weighted", "--dim", 2)["distances"]


@pytest.mark.parametrize("save", [
    lambda: save_npy(STACK + np.diag([np.inf, np.nan, -np.inf, 1, 0, 0, 0])),
    lambda: save_npy(np.ascontiguousarray(LAST)),
    lambda: save_npy(np.asfortranarray(STACK[:, None])),
    lambda: save_npz(design=DESIGN, conn=LAST, ages=np.arange(6)),
    lambda: save_mat(design=DESIGN, conn=LAST + np.diag([np.inf] * 7)[:, :, None], mean=STACK[0]),
    lambda: save_hdf5(design=DESIGN, conn=STACK),
    lambda: save_mat(A=cells([sp.csc_matrix(STACK[0]), *STACK[1:]])),
    lambda: save_mat(S=np.array([(DESIGN, each) for each in STACK], [("xy", "O"), ("A", "O")])),
])
def test_every_form_of_a_stack_gives_the_same_graphs(save, expected):
    assert_allclose(compared(save())["distances"], expected)


def test_a_stack_from_a_pipe(expected):
    assert_allclose(compared("-", input=Path(save_npy(STACK)).read_bytes())["distances"], expected)


def test_two_stacks_are_told_apart_by_their_files(expected):
    np.save("ill.npy", STACK[:3])
    np.save("well.npy", STACK[3:])
    groups = table_file([(f"{file}:{k}", file) for file in ("ill", "well") for k in (1, 2, 3)])
    summary = run("compare", "ill.npy", "well.npy", "--groups", groups, "--weighted", "--dim", 2)
    assert_allclose(summary["distances"], expected)


def periods(path, *flags):
    summary = run("track", path, "--weighted", "--out", "periods.csv", *flags)
    return [row.split(",")[0] for row in Path("periods.csv").read_text().split()[1:]], summary


def test_numbered_variables_are_a_series():
    path = save_npz(**{f"week{k}": STACK[k % 6] for k in (10, 9, 11, 2)})
    assert periods(path)[0] == ["week2", "week9", "week10", "week11"]
    assert_allclose(matrix_of(path, "--weighted", "--layer", 2, dim=7), STACK[3], atol=1e-9)


def test_an_empty_cell_keeps_its_number():
    path = save_mat(A=cells([STACK[0], np.empty((0, 0)), *STACK[2:]]))
    names, summary = periods(path)
    assert names == list("13456") and warned(summary, "number 2")
    refused("embed", path, "--layer", 2, says="from '1' to '6'")
    for flags in (("--layer", 3), ("--member", "A{3}")):
        assert_allclose(matrix_of(path, "--weighted", *flags, dim=7), STACK[2], atol=1e-9)


def test_what_is_not_read_is_named():
    path = save_mat(conn=LAST, design=DESIGN)
    refused("embed", path, says=["'conn' (7 by 7 by 6)", "--layer 1"])
    refused("track", path, "--every", 2, says="has none", status=2)
    assert warned(run("embed", path, "--layer", 1), "'design' (6 by 2)")
    summary = run("embed", save_mat(conn=LAST, mean=STACK[0], z=np.eye(2, 3) * 1j))
    assert summary["read"][0]["member"] == "mean"
    assert warned(summary, "'conn' (7 by 7 by 6) and 'z' (complex, 2 by 3)")
    refused("embed", "a.mat", "--member", "z", says="complex")
    refused("embed", save_mat(conn=LAST, design=DESIGN[:2]), says=["'conn'", "'design'"])
    refused("embed", save_mat(conn=np.ones((7, 7, 2, 3)), design=DESIGN), says="7 by 7 by 2 by 3")


def test_attributes_beside_a_graph():
    path = save_mat(network=STACK[0], features=sp.csc_matrix(ARCS[0, :, :3]))
    summary = run("embed", path, "--weighted", "--kind", "features", "--attributes", path)
    assert warned(summary, "read 'features', and not 'network'")


def test_objects_are_named():
    def element(kind, content):
        return struct.pack("<II", kind, len(content)) + content + bytes(-len(content) % 8)

    graph = element(14, element(6, struct.pack("<II", 17, 0)) + element(1, b"G")
                    + element(1, b"MCOS") + element(1, b"graph") + element(14, b""))
    content = Path(save_mat(design=DESIGN)).read_bytes()
    assert warned(run("embed", text_file(content + graph)), "1 object")
    refused("embed", text_file(content[:128] + graph), says="adjacency(G")


@pytest.mark.parametrize("cube, flags, right", [
    (CUBE, (), STACK[1]), (CUBE.transpose(1, 2, 0), (), STACK[1]),
    (np.triu(CUBE).transpose(1, 2, 0), (), np.triu(STACK[1])),
    (np.triu(CUBE + CUBE ** 2 @ CUBE * np.eye(7)).transpose(1, 2, 0), ("--stack-axis", "last"),
     np.triu(STACK[1])),
])
def test_the_axis_of_a_cube(cube, flags, right):
    flags = ("--weighted", "--directed", "--layer", 2, *flags)
    assert_allclose(matrix_of(save_npy(cube), *flags, dim=7), right, atol=1e-9)


def test_an_axis_in_doubt_is_refused():
    refused("track", save_npy(np.random.default_rng(0).random((5, 5, 5))), says="--stack-axis")
    refused("track", save_npy(LAST), "--bipartite", says="--stack-axis")
    refused("track", save_npy(STACK[:, :4]), says="--bipartite")
    assert len(periods("a.npy", "--bipartite")[0]) == 6
    assert len(periods(save_mat(A=LAST[:4]), "--bipartite")[0]) == 6


def test_blocks_of_a_sparse_matrix():
    matrix = np.pad(ARCS[0] * (ARCS[0] > 0.7), (0, 5))
    sp.save_npz("a.npz", sp.bsr_matrix(matrix, blocksize=(2, 3)))
    assert_allclose(matrix_of("a.npz", "--weighted", "--directed", dim=12), matrix, atol=1e-9)


def test_a_stored_false_is_no_arc():
    matrix = sp.csc_matrix(ARCS[0] > 0.5)
    matrix.data[:3] = False
    assert run("embed", save_mat(A=matrix), "--directed")["edges"] == matrix.count_nonzero()
