"""pip's build and the Debian package, each from the last commit and used away from it."""

import json
import os
import sys

import pytest

from harness import ROOT, shell

pytestmark = pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is not a git checkout")
USE = """
import pickle, predsub
result = pickle.loads(pickle.dumps(predsub.embed('triangle.txt')))
result.explore('page.html')
print(round(result.eigenvalues[0], 9), predsub.__file__)"""


def in_folder(script):
    return shell("unset LD_LIBRARY_PATH GI_TYPELIB_PATH PYTHONPATH\n"
                 "printf 'a b\\nb c\\nc a\\n' >triangle.txt\n" + script)


SOURCES = {
    "git": f"source=git+file://{ROOT}",
    "sdist": f"""git clone -q file://{ROOT} clone
        {sys.executable} -m venv maker && maker/bin/pip install -q build
        maker/bin/python -m build --sdist --outdir dist clone >/dev/null && rm -rf clone
        source=$(echo dist/*.tar.gz)""",
}


@pytest.mark.needs("python", "explorer")
@pytest.mark.parametrize("source", SOURCES)
def test_pip_installs_the_source_in_a_plain_virtual_environment(source):
    in_folder(f"""{SOURCES[source]}
        {sys.executable} -m venv env && env/bin/pip install -q $source""")
    value, path = in_folder(f'env/bin/python -c "{USE}"').split()
    assert value == "2.0" and path.startswith(os.getcwd() + "/env/")
    assert json.loads(in_folder("env/bin/predsub cluster triangle.txt --json"))["groups"] == 1
    assert "Requires: numpy\n" in in_folder("env/bin/python -m pip show predsub")


@pytest.mark.needs("python", "r", "explorer", "mpi")
def test_the_debian_package_runs_and_names_what_it_needs():
    in_folder(f"""
        git clone -q file://{ROOT} source
        mv "$(source/dev package -Doptimization=0)" predsub.deb && rm -rf source
        dpkg-deb --extract predsub.deb root""")
    depends = in_folder("dpkg-deb --field predsub.deb Depends")
    assert all(name in depends for name in ("libigraph", "libmatio", "libsoup", "python3-numpy"))
    in_folder("dpkg-checkbuilddeps -I -d \"$(dpkg-deb --field predsub.deb Depends)\" /dev/null")
    assert "./usr/lib/R/site-library/predsub/libs" in in_folder("dpkg-deb --contents predsub.deb")
    assert in_folder("PYTHONPATH=root/usr/lib/python3/dist-packages "
                     f'{sys.executable} -c "{USE}"').split()[0] == "2.0"
    assert json.loads(in_folder("root/usr/bin/predsub embed triangle.txt --json"))["dim"] == 1
