"""Prints docs/c-api.md from the introspection data, which is made from the headers' comments.

Usage: write_c_api.py PredSub-1.0.gir
"""

import re
import sys
from collections.abc import Iterator
from xml.etree.ElementTree import Element, parse

CORE, C, GLIB = (f"{{http://www.gtk.org/introspection/{name}/1.0}}"
                 for name in ("core", "c", "glib"))
CALLABLES = [CORE + tag for tag in ("constructor", "function", "method")]

START = """# The C API

Include `predsub.h`, and link with `pkg-config --cflags --libs predsub-1.0`.
[Hosts and modules](extending.md) shows how the parts fit together. The bridge to igraph is in
`predsub-igraph.h`, which documents its two functions.

The caller releases a result that is *given*, and must not release one that is *lent*. A function
that takes a `GError` returns `NULL` or `FALSE` when it fails.

`./dev docs` makes this page from the comments in the headers."""


def text_of(element: Element) -> str:
    """Its comment, with gtk-doc's marks for names turned into Markdown's."""
    text = element.findtext(CORE + "doc", "")
    return re.sub(r"(?<![\w`])(?:[@%#](\w+(?:::\w+)?)|(\w+\(\)))",
                  lambda found: f"`{found[1] or found[2]}`", text)


def cell_of(element: Element) -> str:
    return " ".join(text_of(element).split()).replace("|", "\\|")


def declared(element: Element, name: str) -> str:
    """Such as "const char *name"."""
    kind = next(each for each in element if each.tag in (CORE + "type", CORE + "array"))
    return re.sub(r"(\w)(\**)$", r"\1 \2", kind.get(C + "type", "")) + name


def remarks(value: Element) -> str:
    """Who owns a parameter or a result, and whether it may be absent."""
    is_result = value.tag == CORE + "return-value" or value.get("direction") == "out"
    given = value.get("transfer-ownership") != "none"
    words = []
    if "*" in declared(value, "") and (is_result or given):
        words.append(("given" if given else "lent") if is_result else "taken over")
    if value.get("nullable") or value.get("optional"):
        words.append("may be `NULL`")
    return f" ({'; '.join(words)})" if words else ""


def table(title: str, rows: list[tuple[str, str]]) -> Iterator[str]:
    if rows:
        yield "\n".join([f"| {title} | |", "|---|---|", *(f"| {a} | {b} |" for a, b in rows)])


def describe_callable(function: Element, name: str) -> Iterator[str]:
    parameters = function.findall(f"{CORE}parameters/*")
    result = next(function.iter(CORE + "return-value"))
    listed = [declared(each, each.get("name", "")) for each in parameters]
    listed += ["GError **error"] * bool(function.get("throws"))
    one_line = f"{declared(result, name)}({', '.join(listed) or 'void'});"
    yield f"### {name}"
    yield "```c\n" + (one_line if len(one_line) <= 100 else
                      one_line.replace("(", "(\n    ").replace(", ", ",\n    ")) + "\n```"
    yield text_of(function)
    rows = [(f"`{each.get('name')}`", cell_of(each) + remarks(each)) for each in parameters
            if each.tag == CORE + "parameter"]
    rows += [("returns", cell_of(result) + remarks(result))] * bool(cell_of(result))
    yield from table("", rows)


def describe_type(kind: Element) -> Iterator[str]:
    name = kind.get(C + "type") or kind.get(GLIB + "type-name")
    yield f"## {name}"
    yield text_of(kind)
    yield from table("value", [(f"`{each.get(C + 'identifier')}`", cell_of(each))
                               for each in kind.findall(CORE + "member")])
    yield from table("field", [(f"`{each.get('name')}`", cell_of(each))
                               for each in kind.findall(CORE + "field") if cell_of(each)])
    for signal in kind.findall(GLIB + "signal"):
        yield f"### The signal {signal.get('name')}"
        yield text_of(signal)
        yield from table("", [(f"`{each.get('name')}`", cell_of(each))
                              for each in signal.findall(f"{CORE}parameters/*")])
    for function in (each for tag in CALLABLES for each in kind.findall(tag)):
        yield from describe_callable(function, function.get(C + "identifier", ""))


def describe(namespace: Element) -> Iterator[str]:
    kinds = [each for tag in ("class", "record", "enumeration", "bitfield")
             for each in namespace.findall(CORE + tag)
             if text_of(each) or each.findall(CORE + "method")]
    names = [kind.get(C + "type", "") for kind in kinds]
    yield START
    yield ", ".join(f"[{name}](#{name.lower()})" for name in [*names, "Functions", "Constants"])
    for kind in kinds:
        yield from describe_type(kind)
    yield "## Functions"
    for function in namespace.findall(CORE + "function") + namespace.findall(CORE + "callback"):
        if not function.get("moved-to"):
            name = function.get(C + "identifier", function.get(C + "type", ""))
            yield from describe_callable(function, name)
    yield "## Constants"
    yield from table("name", [(f"`{each.get(C + 'type')}`", f"{each.get('value')}. {cell_of(each)}")
                              for each in namespace.findall(CORE + "constant")])


if __name__ == "__main__":
    whole = next(parse(sys.argv[1]).iter(CORE + "namespace"))
    print("\n\n".join(filter(None, describe(whole))))
