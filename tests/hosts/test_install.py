"""Installing from an archive and from a clone, and using what is left once those are deleted.

Both take the last commit, not the working tree. Only the clone is built with the features.
"""

import functools
import json
import os
import sys

import pytest

from harness import ROOT, mpirun, shell

FETCH = {
    "archive": f"""
        git clone -q file://{ROOT} clone && meson setup clone/build clone -Dauto_features=disabled
        meson dist -C clone/build --no-tests --formats gztar
        mkdir source && tar xf clone/build/meson-dist/*.tar.gz -C source --strip-components 1
        rm -rf clone""",
    "clone": f"git clone -q file://{ROOT} source",
}
FEATURES = ["introspection", "python", "r", "explorer", "mpi"]
BUILT = os.environ.get("PREDSUB_BUILT", " ".join(FEATURES)).split()
with_features = pytest.mark.parametrize("installed", ["clone"], indirect=True)


@pytest.fixture(scope="module", params=FETCH)
def installed(request, tmp_path_factory):
    """A function that runs a script beside the prefix, with no variable of ours set."""
    if not (ROOT / ".git").exists():
        pytest.skip("this is not a git checkout")
    return install_from(request.param, tmp_path_factory.getbasetemp())


@functools.cache  # pytest would install again each time the parameter changes
def install_from(origin, parent):
    folder = parent / f"from-{origin}"
    folder.mkdir()
    options = "--prefix $PWD/prefix --libdir lib -Doptimization=0"
    lacking = " ".join(f"-D{name}=disabled" for name in FEATURES if name not in BUILT)
    install = (f"source/dev install {options} {lacking}" if origin == "clone" else
               f"meson setup build source {options} -Dauto_features=disabled\n"
               "meson install -C build")
    shell(f"""{FETCH[origin]}
        {install}
        cp source/examples/*.c . && rm -rf source build
        printf 'a b\\nb c\\nc a\\n' >triangle.txt""", folder)
    start = ("unset LD_LIBRARY_PATH GI_TYPELIB_PATH; PATH=$PWD/prefix/bin:$PATH\n"
             "export PKG_CONFIG_PATH=$PWD/prefix/lib/pkgconfig\n"
             "export PYTHONPATH=$(find $PWD/prefix -type d -name '*-packages')\n")
    return lambda script: shell(start + script, folder)


def test_the_command(installed):
    summary = json.loads(installed("predsub embed triangle.txt --json"))
    assert summary["eigenvalues"] == [pytest.approx(2)]
    assert "--min-degree" in installed("MANWIDTH=100 man -M prefix/share/man predsub")
    assert not installed("man --warnings -M prefix/share/man predsub 2>&1 >/dev/null")


@pytest.mark.parametrize("line, words", [
    ("predsub em", "embed"), ("predsub test --repl", "--replicates"),
    ("predsub embed g --sampling u", "uniform"), ("predsub embed tri", ""),
])
def test_completion(installed, line, words):
    assert installed(f"""source prefix/share/bash-completion/completions/predsub.bash
        COMP_WORDS=({line}) && COMP_CWORD={line.count(" ")} && set +e && _predsub
        echo "${{COMPREPLY[@]}}" """).strip() == words


def test_the_example_host(installed):
    lines = installed("""
        cc host.c -o host $(pkg-config --cflags --libs predsub-1.0 igraph) \\
            -Wl,-rpath,$PWD/prefix/lib
        ./host""").splitlines()
    assert "6.7257 and 4.9771" in lines[2] and lines[-34].split() == ["0", "0.921930", "0.863062"]


@pytest.mark.needs("python")
@with_features
def test_python(installed):
    script = "import predsub; print(round(predsub.embed('triangle.txt').eigenvalues[0], 9))"
    assert installed(f'{sys.executable} -c "{script}"') == "2.0\n"


@pytest.mark.needs("r")
@with_features
def test_r(installed):
    script = 'cat(attr(predsub::predsub_embed("triangle.txt"), "eigenvalues"))'
    assert installed(f"R_LIBS=prefix/lib/R/site-library Rscript -e '{script}'") == "2"


@pytest.mark.needs("r")
@with_features
def test_r_cmd_check_is_clean(installed):
    log = installed(f"""
        cp -r {ROOT}/bindings/r package && R CMD build package
        # An empty local repository, or the check would ask CRAN about cycles of dependencies.
        mkdir -p src/contrib && touch src/contrib/PACKAGES
        echo "options(repos = c(CRAN = 'file://$PWD'))" >profile
        R_PROFILE_USER=$PWD/profile R CMD check --no-manual predsub_*.tar.gz 2>&1""")
    assert "Status: OK" in log, log


@pytest.mark.needs("explorer", "mpi")
@with_features
def test_the_other_hosts_are_found(installed):
    assert "Wrote" in installed("predsub explore triangle.txt --out page.html")
    assert "2 ranks" in installed(f"{' '.join(mpirun(2))} predsub embed triangle.txt --stream")


BUILD_MODULES = """
    mkdir -p modules && export PREDSUB_PLUGIN_PATH=$PWD/modules
    cc -shared -fPIC module.c -o modules/degree.so $(pkg-config --cflags --libs predsub-1.0)
    sed 's/{PREDSUB_MODULE_ABI/{999/; s/degree/future/g; s/Degree/Future/g' module.c >future.c
    cc -shared -fPIC future.c -o modules/future.so $(pkg-config --cflags --libs predsub-1.0)
"""


def test_a_third_party_module_appears_and_a_wrong_abi_is_refused(installed):
    listed = installed(BUILD_MODULES + "predsub list 2>&1")
    assert "Count the edges" in listed and "future.so: refused" in listed and "ABI 999" in listed
    assert "  future" not in listed
    assert installed(BUILD_MODULES + "predsub degree triangle.txt --scale 2 --out -").split() == [
        "name,degree", "a,4", "b,4", "c,4"]


def test_an_operation_with_an_unknown_output_is_refused(installed):
    listed = installed("""
        mkdir -p odd && sed 's/PREDSUB_OUTPUT_VERTICES/99/' module.c >odd.c
        cc -shared -fPIC odd.c -o odd/odd.so $(pkg-config --cflags --libs predsub-1.0)
        PREDSUB_PLUGIN_PATH=$PWD/odd predsub list 2>&1""")
    assert "'degree' is not a PredsubOutput" in listed and "Count the edges" not in listed


@pytest.mark.needs("python")
@with_features
def test_a_third_party_module_appears_in_python(installed):
    script = "import predsub; print(predsub.degree([(0, 1), (1, 2)], scale=3).degree)"
    assert installed(f'{BUILD_MODULES}{sys.executable} -c "{script}"') == "[3. 6. 3.]\n"
