"""Finding the library and the programs: in a build tree, in a wheel, or under a prefix."""

from __future__ import annotations

import os
import sys
from pathlib import Path
from typing import NamedTuple

from predsub._location import BINDIR, LIBDIR, PACKAGE

_DARWIN = sys.platform == "darwin"
LIBRARY = "libpredsub-1.0.0.dylib" if _DARWIN else "libpredsub-1.0.so.0"
_OWN = Path(__file__).resolve().parent / "_native"
BUNDLED = (_OWN / "lib").exists()  # the wheel has its own GLib, OpenBLAS and OpenMP


class Places(NamedTuple):
    library: Path
    typelibs: Path
    programs: Path


def find() -> Places | None:
    """None if the package has been moved away from the rest."""
    here = _OWN.parent
    build = here.parent.parent.parent
    libraries, programs = (here / os.path.relpath(each, PACKAGE) for each in (LIBDIR, BINDIR))
    candidates = [
        Places(_OWN / ("libpredsub.dylib" if _DARWIN else "libpredsub.so"), _OWN, _OWN),
        Places(build / "plugin" / LIBRARY, build / "bindings", build / "plugin/cli"),
        Places(libraries / LIBRARY, libraries / "girepository-1.0", programs)]
    return next((each for each in candidates if each.library.exists()), None)


def program(name: str) -> str:
    places = find()
    if not places or not (places.programs / name).exists():
        raise FileNotFoundError(f"this installation of PredSub has no {name}")
    return str(places.programs / name)
