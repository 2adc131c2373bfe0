"""Prints the stub of the Python package, from which editors learn each function's keywords.

Run it with build-test/bindings/python on PYTHONPATH, into bindings/python/predsub/__init__.pyi.
"""

import importlib
import inspect
import re
import textwrap
import types
import typing
from typing import Any

HEAD = '''# Written by tools/write_stub.py, from the options that the operations declare.

import os
from typing import Any, Callable, Iterable, Literal

from ._library import DataError as DataError, Error as Error, Notice as Notice
from ._library import UsageError as UsageError
from ._results import Comparison as Comparison, Embedding as Embedding, Graph as Graph
from ._results import Model as Model, Result as Result
from ._table import Table as Table
from .estimator import AdjacencySpectralEmbed as AdjacencySpectralEmbed

__version__: str

def __getattr__(name: str) -> Any: ...'''


def text_of(annotation: Any) -> str:
    """The same text in every version of Python, which differ in how they print a union."""
    parts = getattr(annotation, "__args__", ())
    if typing.get_origin(annotation) in (typing.Union, types.UnionType):
        return " | ".join(sorted(map(text_of, parts), key=lambda text: (text == "None", text)))
    plain = annotation.__name__ if type(annotation) is type else str(annotation)
    return re.sub(r"typing\.|collections\.abc\.", "", plain).replace("NoneType", "None")


def stub_of(function: Any) -> str:
    signature, words, kind = inspect.signature(function, eval_str=True), [], None
    for each in signature.parameters.values():
        if kind == each.POSITIONAL_ONLY != each.kind:
            words.append("/")
        if each.kind == each.KEYWORD_ONLY and kind not in (each.KEYWORD_ONLY, each.VAR_POSITIONAL):
            words.append("*")
        kind = each.kind
        stars = "*" if kind == each.VAR_POSITIONAL else "**" if kind == each.VAR_KEYWORD else ""
        default = "" if each.default is each.empty else f" = {each.default!r}"
        words.append(f"{stars}{each.name}: {text_of(each.annotation)}{default}")
    listed = "".join(f"\n    {word}," for word in words) + "\n" * bool(words)
    summary = textwrap.indent(f'"""{function.__doc__.splitlines()[0]}"""', "    ")
    returned = text_of(signature.return_annotation)
    return f"def {function.__name__}({listed}) -> {returned}:\n{summary}"


def main() -> None:
    package = importlib.import_module("predsub")
    functions = filter(inspect.isfunction, (getattr(package, name) for name in package.__all__))
    print(HEAD, *map(stub_of, functions), sep="\n\n")


if __name__ == "__main__":
    main()
