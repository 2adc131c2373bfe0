"""The wheel in a chroot that has only Debian's Python, and under other versions of Python."""

import json
import os
import shutil

import pytest

from harness import ROOT, shell

USE = """
import pickle, re, subprocess, sys, urllib.request
import numpy, predsub
cliques = [(a, b) for a in range(60) for b in range(a) if a // 20 == b // 20]
result = pickle.loads(pickle.dumps(predsub.cluster(cliques)))
assert result.group.reshape(3, 20).std(1).max() == 0 and result.groups == 3
assert numpy.allclose(predsub.embed(cliques, dim=3).eigenvalues, 19)
result.explore("page.html")
assert "<script" in open("page.html").read()
predsub.convert(cliques, "cliques.graphml")
server = subprocess.Popen(["predsub", "explore", "cliques.graphml"], stdout=subprocess.PIPE,
                          text=True)
address = next(filter(None, (re.search("http://127.0.0.1:\\\\S+", line) for line in server.stdout)))
page = urllib.request.build_opener(urllib.request.ProxyHandler({})).open(address[0]).read()
server.terminate()
print(b"<script" in page, sys.version_info[1], flush=True)
"""


@pytest.fixture(scope="module")
def bare(wheel, tmp_path_factory):
    """The root of a system, into which pip has put the wheel. numpy needs libstdc++."""
    root = tmp_path_factory.mktemp("bare") / "root"
    shell(f"""source {ROOT}/tools/packages.sh
        unpack_system {ROOT}/build-wheel/bare $(dpkg --print-architecture) python3 libstdc++6
        cp -a {ROOT}/build-wheel/bare/root {root} && mkdir -p {root}/{{dev,proc,tmp}}
        $python -m venv {root}/../env
        {root}/../env/bin/pip install -q --target {root}/site {wheel}
        sed -i '1s,.*,#!/usr/bin/python3,' {root}/site/bin/predsub""")
    (root / "tmp" / "use.py").write_text(USE)
    assert not [path for name in ("glib", "gomp", "xml2")
                for path in root.glob(f"**/lib{name}*.so*")]
    return root


def inside(root, command, mounts="dev proc"):
    """The mounts are in a namespace of their own, so they end with the command."""
    return shell(f"""unshare --mount {"--map-root-user" * (os.geteuid() != 0)} bash -euc '
        for folder in {mounts}; do mount --rbind /$folder {root}/$folder; done
        exec env -i PATH=/site/bin:/usr/bin PYTHONPATH=/site \\
            $(command -v unshare) --root {root} --wd /tmp {command}'""")


@pytest.mark.parametrize("mounts", ["dev proc", ""])
def test_python_the_command_and_the_explorer_need_nothing_else(bare, mounts):
    assert inside(bare, "python3 use.py", mounts).split()[0] == "True"


def test_the_readers_need_nothing_else(bare):
    import numpy as np
    import scipy.io
    scipy.io.savemat(bare / "tmp" / "clique.mat", {"a": 1 - np.eye(5)}, do_compression=True)
    shell("printf 'a b\\nb \\xe9\\n\\xe9 a\\n' | zstd >latin.txt.zst", bare / "tmp")
    for name, value in [("clique.mat", 4), ("latin.txt.zst", 2)]:
        summary = json.loads(inside(bare, f"predsub embed {name} --dim 1 --json"))
        assert summary["eigenvalues"] == [pytest.approx(value)]


@pytest.mark.skipif(not shutil.which("micromamba"), reason="other Pythons come by micromamba")
@pytest.mark.parametrize("minor", [10, 14])
def test_the_oldest_and_the_newest_python(wheel, minor):
    python = ROOT / "build-tools" / f"python3.{minor}"
    if not python.exists():
        shell(f"micromamba create -q -y -p {python} -c conda-forge python=3.{minor}")
    assert shell(f"""{python}/bin/python -m venv env && env/bin/pip install -q {wheel}
        PATH=$PWD/env/bin:$PATH && python -c "$USE" """, USE=USE).split() == ["True", str(minor)]
