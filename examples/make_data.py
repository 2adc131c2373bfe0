"""Writes the made-up protein networks that the guide and the demonstration use.

Usage: python3 make_data.py FOLDER

There are 500 proteins in five pathways. Proteins of one pathway interact often, and most often if
they lie near each other along it. A few are hubs. Every edge is drawn by a coin of its own.
docs/guide.md says what each file holds.
"""

import csv
import math
import random
import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from pathlib import Path

SIZES = {"metabolism": 140, "signalling": 110, "transport": 100, "repair": 80, "splicing": 70}

# Only random() is promised to give the same numbers in every version of Python.
draw = random.Random(1).random

Edges = list[tuple[str, str]]


@dataclass(frozen=True)
class Protein:
    name: str
    pathway: str
    place: float  # along the pathway, which is a ring of length 1
    activity: float  # its number of partners is about proportional to this


def make_proteins() -> list[Protein]:
    pathways = sorted((name for name, size in SIZES.items() for _ in range(size)),
                      key=lambda _: draw())
    return [Protein(f"P{number:03}", pathway, draw(), min(4, 0.65 * (1 - draw()) ** -0.4))
            for number, pathway in enumerate(pathways, 1)]


def moved(proteins: list[Protein], count: int, source: str, target: str) -> list[Protein]:
    """The same proteins, but that the most active few of one pathway have joined another."""
    movers = sorted((each for each in proteins if each.pathway == source),
                    key=lambda each: -each.activity)[:count]
    return [replace(each, pathway=target) if each in movers else each for each in proteins]


def chance(a: Protein, b: Protein, coupled: Sequence[str]) -> float:
    """That two proteins interact. Those of the two `coupled` pathways do so more often."""
    if a.pathway == b.pathway:
        distance = min(abs(a.place - b.place), 1 - abs(a.place - b.place))
        rate = (8 + 40 * math.exp(-distance / 0.04)) / SIZES[a.pathway]
    else:
        rate = 0.02 if {a.pathway, b.pathway} == set(coupled) else 0.005
    return min(0.95, rate * a.activity * b.activity)


def networks(count: int, proteins: list[Protein], coupled: Sequence[str] = ()) -> list[Edges]:
    """So many independent draws."""
    pairs = [((a.name, b.name), chance(a, b, coupled)) for a, b in combinations(proteins, 2)]
    return [[pair for pair, probability in pairs if draw() < probability] for _ in range(count)]


def purifications(proteins: list[Protein], count: int) -> Iterator[tuple[int, str]]:
    """Each purification pulls down a random protein, and about four others of its pathway."""
    for event in range(1, count + 1):
        bait = proteins[int(draw() * len(proteins))]
        for each in proteins:
            if each is bait or (each.pathway == bait.pathway and draw() < 4 / SIZES[bait.pathway]):
                yield event, each.name


def traits(protein: Protein) -> tuple[str, str, str, str]:
    """A mass, which may not have been measured, a location, and two domains."""
    number, places = list(SIZES).index(protein.pathway), ["cytosol", "membrane", "nucleus"]
    mass = f"{(30 + 8 * number) * (0.5 + draw()):.1f}" if draw() < 0.9 else ""
    location = places[number % 3 if draw() < 0.6 else int(3 * draw())]
    domains = {2 * number + int(2 * draw()) if draw() < 0.4 else int(10 * draw()) for _ in "ab"}
    return protein.name, mass, location, "|".join(f"D{each}" for each in sorted(domains))


def write(path: Path, titles: str, rows: Iterable[Sequence[object]]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([titles.split(), *rows])


def main(folder: Path) -> None:
    proteins = make_proteins()
    write(folder / "proteins.csv", "name pathway", [(each.name, each.pathway) for each in proteins])
    treated = moved(proteins, 3, "transport", "splicing")
    write(folder / "control.csv", "source target", *networks(1, proteins))
    write(folder / "treated.csv", "source target", *networks(1, treated, ("signalling", "repair")))

    days = networks(9, proteins) + networks(7, moved(proteins, 4, "signalling", "transport"))
    write(folder / "days.csv", "source target time",
          [(*pair, f"2026-03-{day:02}") for day, edges in enumerate(days, 1) for pair in edges])

    patients = networks(6, proteins) + networks(6, moved(proteins, 2, "metabolism", "repair"),
                                                ("metabolism", "splicing"))
    names = [f"patient{number:02}" for number in range(1, 13)]
    # The ill are older, though age changes no network.
    ages = [34, 41, 29, 55, 47, 38, 58, 66, 49, 71, 62, 53]
    write(folder / "patients.csv", "patient diagnosis age",
          zip(names, 6 * ["healthy"] + 6 * ["ill"], ages))
    for name, edges in zip(names, patients):
        write(folder / "patients" / f"{name}.csv", "source target", edges)

    for name in "monday", "tuesday":
        write(folder / f"purified-{name}.csv", "event member", purifications(proteins, 600))

    write(folder / "traits.csv", "name mass location domains", map(traits, proteins))
    write(folder / "known.csv", "name pathway",
          [(proteins[0].name, "repair"), *((each.name, each.pathway) for each in proteins[1:60])])


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("usage: make_data.py FOLDER")
    main(Path(sys.argv[1]))
