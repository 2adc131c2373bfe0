"""Copies into a wheel the shared libraries that it needs, with their licences.

Usage: bundle.py WORK_FOLDER WHEEL OUT_FOLDER

A process may hold another GLib, OpenMP or OpenBLAS, and may have made its symbols global, as
PyGObject and PyTorch do. So each copy gets a file name of its own, and all its symbols a prefix.
"""

import json
import re
import shutil
import subprocess
import sys
import tempfile
from importlib.metadata import distribution
from pathlib import Path

PREFIX = "bundled_"  # _library.py knows it too
# Every manylinux system has these.
SYSTEM = re.compile(r"ld-linux|lib(c|m|dl|rt|pthread|resolv|z|gcc_s)\.so")
# The Debian packages of the libraries that are linked statically; see libraries.sh.
STATIC = {"libaec-dev", "libhdf5-dev", "libmatio-dev"}


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def is_binary(path: Path) -> bool:
    return path.is_file() and path.read_bytes()[:4] == b"\x7fELF"


def libraries_of(binaries: list[Path], blas: Path) -> dict[str, Path]:
    """All that the binaries load from outside the wheel, by the names that they ask for."""
    found: dict[str, str] = {}
    for binary in binaries:
        listing = output_of("env", f"LD_LIBRARY_PATH={blas}:{binaries[0].parent}", "ldd", binary)
        if "not found" in listing:
            sys.exit(f"{binary.name} lacks a library:\n{listing}")
        found.update(re.findall(r"(\S+) => (\S+)", listing))
    own = {binary.name for binary in binaries}
    return {name: Path(path) for name, path in found.items()
            if name not in own and not SYSTEM.match(name)}


def symbols_of(library: Path) -> set[str]:
    """What a library exports, without the names of its versions and the linker's own marks."""
    rows = [line.split() for line in output_of("nm", "-D", "--defined-only", library).splitlines()]
    return {name.partition("@")[0] for _, kind, name in rows if kind != "A"} - {
        "_init", "_fini", "_end", "_edata", "__bss_start"}


def new_name(name: str) -> str:
    return "libpredsub-" + name.removeprefix("lib")


def bundle(native: Path, libraries: dict[str, Path], binaries: list[Path], scratch: Path) -> None:
    (native / "lib").mkdir()
    copies = [Path(shutil.copy(path, native / "lib" / new_name(name)))
              for name, path in libraries.items()]
    symbols = sorted(set[str]().union(*map(symbols_of, copies)))
    (scratch / "symbols").write_text("".join(f"{each} {PREFIX}{each}\n" for each in symbols))
    replacements = [word for name in libraries
                    for word in ("--replace-needed", name, new_name(name))]
    for path in [*copies, *binaries]:
        # The same search path suits every folder. It must, as without /proc there is only one
        # $ORIGIN for all programs.
        output_of("patchelf", "--rename-dynamic-symbols", scratch / "symbols", path)
        output_of("patchelf", *replacements, path)
        output_of("patchelf", "--force-rpath", "--set-rpath",
                  "$ORIGIN:$ORIGIN/lib:$ORIGIN/..:$ORIGIN/../lib", path)
        if path in copies:
            output_of("patchelf", "--set-soname", path.name, path)


def debian_package(library: Path) -> str:
    file = library.resolve()
    return output_of("dpkg-query", "--search", f"*/{file.parent.name}/{file.name}").split(":")[0]


def add_licences(folder: Path, packages: set[str], work: Path) -> None:
    """A file for each bundled project, and an index with the version of its source."""
    folder.mkdir(parents=True, exist_ok=True)
    index = ["The wheel holds these projects. `apt-get source NAME=VERSION` fetches Debian's.\n"]
    for package in sorted(packages):
        source, version = output_of("dpkg-query", "--show", "--showformat",
                                    "${source:Package} ${source:Version}\n", package).split()[:2]
        shutil.copy(f"/usr/share/doc/{package}/copyright", folder / f"{source}.txt")
        index.append(f"{source} {version}, from Debian")
    for tree in sorted(work.glob("sources/*/debian")):
        source, version = (tree / "changelog").read_text().split()[:2]
        shutil.copy(tree / "copyright", folder / f"{source}.txt")
        index.append(f"{source} {version.strip('()')}, from Debian")
    shutil.copy(Path(__file__).parents[2] / "COPYING", folder)
    shutil.copytree("/usr/share/common-licenses", folder / "common-licenses")
    blas = distribution("scipy-openblas32")
    (folder / "openblas.txt").write_text(blas.read_text("licenses/LICENSE.txt") or sys.exit(
        "scipy-openblas32 has no licence"))
    index.append(f"openblas {blas.version}, from PyPI's scipy-openblas32")
    for manifest in sorted(work.glob("meson/plugin/explorer/web/node_modules/*/package.json")):
        about = json.loads(manifest.read_text())
        if about["name"] != "esbuild":  # which only builds the page
            shutil.copy(next(manifest.parent.glob("LICENSE*")), folder / f"{about['name']}.txt")
            index.append(f"{about['name']} {about['version']}, from npm")
    (folder / "INDEX.txt").write_text("\n".join(dict.fromkeys(index)) + "\n")


def main(work: Path, wheel: Path, out: Path) -> None:
    blas = Path(str(distribution("scipy-openblas32").locate_file("scipy_openblas32/lib")))
    with tempfile.TemporaryDirectory() as scratch:
        output_of("wheel", "unpack", "--dest", Path(scratch) / "wheel", wheel)
        tree, = (Path(scratch) / "wheel").iterdir()
        native = tree / "predsub" / "_native"
        binaries = sorted(filter(is_binary, native.rglob("*")), key=lambda path: len(path.parts))
        libraries = libraries_of(binaries, blas)
        bundle(native, libraries, binaries, Path(scratch))
        packages = {debian_package(path) for path in libraries.values() if path.parent != blas}
        add_licences(next(tree.glob("*.dist-info")) / "licenses", packages | STATIC, work)
        output_of("wheel", "pack", "--dest-dir", out, tree)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
