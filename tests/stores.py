"""The store's format in numpy, from docs/store.md alone: to check files, and to forge them."""

import struct
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

MARK = b"\x89PSG\r\n\x1a\n"
ENTRY = struct.Struct("<16sIIQQII")
TYPES = {0: "<f8", 1: "<i4", 2: "u1", 4: "<i8"}
TEXT = 3


class Store(NamedTuple):
    version: int
    flags: int
    sections: list[tuple[str, Any]]  # an array, or a list of strings
    places: dict[str, int]  # the byte at which each section starts

    def __call__(self, name: str) -> Any:
        return dict(self.sections)[name]


def mix(words: Any) -> Any:
    x = np.array(words, np.uint32, ndmin=1)
    x = (x ^ x >> 16) * np.uint32(0x85ebca6b)
    x = (x ^ x >> 13) * np.uint32(0xc2b2ae35)
    return x ^ x >> 16


def checksum(data: bytes) -> int:
    words = np.frombuffer(data, "<u4")
    places = np.arange(1, len(words) + 1, dtype=np.uint32)
    return int(mix(words + places * np.uint32(0x9e3779b9)).sum(dtype=np.uint32))


def list_checksums(offsets: Any, targets: Any, weights: Any = None) -> Any:
    words = targets.astype(np.uint32) + np.uint32(1)
    if weights is not None:
        low, high = np.frombuffer(weights.tobytes(), "<u4").reshape(-1, 2).T
        words = words + mix(low + mix(high))
    sums = np.r_[np.zeros(1, np.uint32), np.cumsum(mix(words), dtype=np.uint32)]
    return np.diff(sums[offsets]).view(np.int32)


def load(path: Any) -> Store:
    """Reads a store, and checks every checksum."""
    data = Path(path).read_bytes()
    assert data[:8] == data[-8:] == MARK
    count, stated = struct.unpack("<II", data[-16:-8])
    directory = data[-16 - count * ENTRY.size:-16]
    assert checksum(data[:16] + directory) == stated
    version, flags = struct.unpack("<II", data[8:16])
    store, at = Store(version, flags, [], {}), 16
    for title, kind, columns, rows, size, stated, _ in ENTRY.iter_unpack(directory):
        name, end = title.rstrip(b"\0").decode(), at + size + -size % 8
        assert stated == (0 if name in ("targets", "weights") else checksum(data[at:end]))
        values: Any = (data[at:at + size].decode().split("\0")[:-1] if kind == TEXT else
                       np.frombuffer(data[at:at + size], TYPES[kind]).copy())
        store.sections.append((name, values.reshape(rows, columns) if columns else values))
        store.places[name], at = at, end
    assert at + len(directory) + 16 == len(data)
    assert np.array_equal(store("checksums"), list_checksums(
        store("offsets"), store("targets"), dict(store.sections).get("weights")))
    return store


def save(path: Any, store: Store, **changes: Any) -> None:
    """Writes a store with some sections replaced, added or (by None) left out. The checksums are
    right, whatever the content."""
    known = dict(store.sections)
    own = {**known, **changes}
    if {"targets", "weights"} & set(changes):
        changes["checksums"] = list_checksums(own["offsets"], own["targets"], own.get("weights"))
    sections = [(name, changes.get(name, values)) for name, values in store.sections]
    head, body, directory = MARK + struct.pack("<II", store.version, store.flags), b"", b""
    for name, values in sections + [each for each in changes.items() if each[0] not in known]:
        if values is None:
            continue
        if isinstance(values, list):
            kind, columns, data = TEXT, 0, "".join(text + "\0" for text in values).encode()
        else:
            kind = next(code for code, dtype in TYPES.items() if values.dtype == dtype)
            columns, data = values.shape[1] if values.ndim > 1 else 0, values.tobytes()
        padded = data + bytes(-len(data) % 8)
        directory += ENTRY.pack(name.encode(), kind, columns, len(values), len(data),
                                0 if name in ("targets", "weights") else checksum(padded), 0)
        body += padded
    tail = struct.pack("<II", len(directory) // ENTRY.size, checksum(head + directory)) + MARK
    Path(path).write_bytes(head + body + directory + tail)
