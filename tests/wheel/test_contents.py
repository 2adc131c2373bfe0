"""What the wheel holds and promises."""

import re
import zipfile

import pytest

from harness import shell

# For each bundled library, the name of its licence's file.
PROJECTS = {"glib|gio|gobject|gmodule": "glib2.0", "json-glib": "json-glib", "gomp": "gcc-12",
            "scipy_openblas": "openblas", "mount|blkid": "util-linux", "selinux": "libselinux",
            "ffi": "libffi", "pcre2": "pcre2", "lzma": "xz-utils", "zstd": "libzstd", "lz4": "lz4",
            "bz2": "bzip2", "nghttp2": "nghttp2"}
LINKED_IN = ["libxml2", "libarchive", "libsoup3", "libmatio", "hdf5", "libaec", "preact", "d3-zoom"]


@pytest.fixture
def files(wheel):
    return {name: zipfile.ZipFile(wheel).read(name) for name in zipfile.ZipFile(wheel).namelist()}


def test_one_small_wheel_serves_every_python_with_numpy_alone(wheel, files):
    assert wheel.name.endswith("-py3-none-manylinux_2_34_x86_64.whl")
    assert wheel.stat().st_size < 50e6
    about = next(text for name, text in files.items() if name.endswith("/METADATA")).decode()
    assert re.findall(r"^Requires-Dist: ([^;\n]*)$", about, re.MULTILINE) == ["numpy"]
    assert re.search(r"^Requires-Python: >= ?3.10$", about, re.MULTILINE)


def test_it_has_the_licence_of_each_library_and_no_library_that_it_need_not(files):
    licences = {re.sub(r".*/|\.txt$", "", name): text for name, text in files.items()
                if ".dist-info/licenses/" in name}
    for library in [name for name in files if re.search(r"/lib/lib|\.libs/lib", name)]:
        project, = (project for names, project in PROJECTS.items()
                    if re.search(f"/libpredsub-({names})[-.]", library))
        assert len(licences[project]) > 500
    assert all(len(licences[project]) > 500 for project in LINKED_IN)
    assert b"GNU GENERAL PUBLIC LICENSE" in licences["COPYING"]


def test_every_symbol_of_a_library_has_a_name_of_our_own(wheel):
    zipfile.ZipFile(wheel).extractall()
    listing = shell("nm -D --defined-only $(find predsub -name '*.so*')")
    names = re.findall(r"^\w+ [^A] (\w+)", listing, re.MULTILINE)
    assert "bundled_g_free" in names and "predsub_operation_new" in names
    assert {name for name in names if not name.startswith(("bundled_", "predsub_", "_"))} == set()


def test_no_file_names_the_folder_that_it_was_built_in(wheel, files):
    assert [name for name, content in files.items() if bytes(wheel.parents[2]) in content] == []
