"""The build that is forced to do without Linux's own calls, and the source against macOS's headers.

./dev runs the tests of tests/unit and tests/e2e on that build too.
"""

import json
import os
import re
import shlex
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from harness import BUILD, ROOT, shell

PORTABLE = ROOT / "build-portable"
BINARIES = ["libpredsub-1.0.so", "operations/predsub-operations.so", "cli/predsub",
            "explorer/predsub-explore", "predsub-read-mat"]
LINUX_ONLY = {"qsort_r", "sched_getaffinity", "sched_setaffinity", "sched_getcpu", "memfd_create",
              "memrchr", "sigtimedwait", "sync_file_range", "mallopt", "sendfile", "sendfile64",
              "getrandom", "sem_init", "blas_memory_alloc"}
# The headers of other libraries that lie among glibc's own.
OTHER_HEADERS = ["archive*.h", "bzlib.h", "lapack*.h", "lz4*.h", "lzma*", "matio*.h", "zconf.h",
                 "zlib.h", "zstd*.h"]


def imports(build):
    listing = shell(f"nm -D --undefined-only {' '.join(BINARIES)}", build / "plugin")
    return set(re.findall(r"^ +[Uw] (\w+)", listing, re.MULTILINE))


def test_it_calls_nothing_that_only_linux_has():
    assert "qsort_r" in imports(BUILD)
    assert not imports(PORTABLE) & LINUX_ONLY


@pytest.mark.parametrize("start", ["links/predsub", "PATH=nowhere:links predsub"])
def test_the_command_finds_the_explorer_by_its_own_name(start):
    assert "Wrote" in shell(f"""mkdir links && ln -s {PORTABLE}/plugin/cli/predsub links
        printf 'a b\\nb c\\nc a\\n' >triangle.txt
        {start} explore triangle.txt --out page.html""")


def macos_flags():
    """macOS's C library, with the other libraries as Debian has them."""
    system, = (ROOT / "build-tools/zig").glob("lib/*/site-packages/ziglang/lib/libc/include/"
                                              "any-darwin-any")
    others = Path("include").resolve()
    others.mkdir()
    for header in [path for each in OTHER_HEADERS for path in Path("/usr/include").glob(each)]:
        (others / header.name).symlink_to(header)
    # Debian's libxml2 names two of ICU's types. ICU's own headers need a newer clang for macOS.
    (others / "unicode").mkdir()
    (others / "unicode/ucnv.h").write_text(
        "typedef struct UConverter UConverter;\ntypedef unsigned short UChar;\n")
    # There, int64_t is a long long, and so is gint64.
    config = Path(shell("pkg-config --variable=libdir glib-2.0").strip()) / "glib-2.0/include"
    text = re.sub(r"long (gu?int64;)", r"long long \1", (config / "glibconfig.h").read_text())
    text = re.sub(r'(G_GU?INT64_(FORMAT|MODIFIER) ")l', r"\1ll", text)
    (others / "glibconfig.h").write_text(text)
    blas = Path(shell("pkg-config --variable=includedir openblas").strip())
    (others / "cblas.h").write_text((blas / "cblas.h").read_text().replace("_OS_LINUX", "_NOT"))
    return ["-target", "arm64-apple-macos12", "-nostdlibinc", "-isystem", system, "-isystem",
            others, "-D_DARWIN_C_SOURCE", "-D_REENTRANT", "-std=c11", "-fopenmp", "-fsyntax-only",
            "-isystem", blas, "-Werror"]


def test_the_source_compiles_against_the_headers_of_macos():
    flags = macos_flags()

    def complaints(entry):
        own = [word for word in shlex.split(entry["command"])
               if re.match(r"-I|-isystem/|-DPREDSUB|-DG_LOG|-DPS_NEON", word)]
        return subprocess.run(["clang", *flags, *own, entry["file"]], cwd=entry["directory"],
                              stderr=subprocess.PIPE, text=True).stderr

    entries = [each for each in json.loads((BUILD / "compile_commands.json").read_text())
               if re.search(r"/(core|plugin)/", each["file"]) and "avx" not in each["file"]]
    entries.append({"command": "-Icore -DPS_NEON", "file": "core/kernels/neon.c",
                    "directory": ROOT})
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        found = "".join(pool.map(complaints, entries))
    assert len(entries) > 300 and not found, found
