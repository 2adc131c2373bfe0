"""What programs may rely on. A line may join interface.txt, and may never leave it."""

import json
import platform
import re
import sys
from pathlib import Path

import pytest

from harness import BINDINGS, BUILD, ROOT, TYPELIB, call, shell

RECORD = Path(__file__).with_name("interface.txt")
DESCRIBE = """
from predsub._library import PredSub
import predsub, json
operations = [PredSub.Operation.new(name) for name in PredSub.list_operations()]
described = [json.loads(each.describe()) for each in [PredSub.Reader.new(), *operations]]
print(json.dumps([described, predsub.__all__]))
"""


def interface():
    symbols = shell(f"nm -D --defined-only -j {BUILD}/plugin/libpredsub-1.0.so").split()
    yield from (f"symbol {name}" for name in symbols)
    operations, names = json.loads(shell(f"{sys.executable} -c '{DESCRIBE}'", **BINDINGS,
                                         **TYPELIB))
    for operation in operations:
        for each in operation["inputs"] + operation["options"]:
            yield f"property {operation['name']} {each['name']} {each['type']}"
            for choice in each.get("choices", []):
                yield f"choice {operation['name']} {each['name']} {choice}"
    for command in [each["name"] for each in operations[1:]] + ["explore"]:
        for flag in re.findall(r"^ +(?:-\w, )?(--[\w-]+)", call(command, "--help").stdout, re.M):
            yield f"flag {command} {flag}"
    yield from (f"python {name}" for name in names)
    exported = re.findall(r"export\((.*?)\)", (ROOT / "bindings/r/NAMESPACE").read_text(), re.S)
    yield from (f"r {name}" for name in re.findall(r"[\w.]+", ",".join(exported)))


@pytest.mark.needs("python")
def test_the_interface_is_the_recorded_one():
    found, recorded = set(interface()), set(RECORD.read_text().splitlines())
    assert not recorded - found, "these have disappeared"
    assert not found - recorded, "these are new: hide them, or record them for good"


@pytest.mark.skipif(platform.libc_ver() != ("glibc", "2.36"), reason="the wheel is built on 2.36")
def test_nothing_needs_a_newer_c_library_than_the_wheel_promises():
    """The wheel itself takes too long to build in every run."""
    binaries = f"$(find {BUILD}/plugin -type f -name '*predsub*' -perm -u+x)"
    versions = re.findall(r"(\w+)@GLIBC_2\.(\d+)", shell(f"nm -D --undefined-only {binaries}"))
    assert versions and [name for name, minor in versions if int(minor) > 34] == []
