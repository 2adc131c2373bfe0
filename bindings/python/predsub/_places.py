"""Finding the library and the programs: in a build tree, in a wheel, or under a prefix."""

from __future__ import annotations

import os
from pathlib import Path
from typing import NamedTuple

from predsub._location import BINDIR, LIBDIR, PACKAGE


class Places(NamedTuple):
    library: Path
    typelibs: Path
    programs: Path


def find() -> Places | None:
    """None if the package has been moved away from the rest."""
    here = Path(__file__).resolve().parent
    build, own = here.parent.parent.parent, here / "_native"
    libraries, programs = (here / os.path.relpath(each, PACKAGE) for each in (LIBDIR, BINDIR))
    candidates = [
        Places(own / "libpredsub.so", own, own),
        Places(build / "plugin/libpredsub-1.0.so.0", build / "bindings", build / "plugin/cli"),
        Places(libraries / "libpredsub-1.0.so.0", libraries / "girepository-1.0", programs)]
    return next((each for each in candidates if each.library.exists()), None)


def program(name: str) -> str:
    places = find()
    if not places or not (places.programs / name).exists():
        raise FileNotFoundError(f"this installation of PredSub has no {name}")
    return str(places.programs / name)
