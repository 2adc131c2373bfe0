"""Signatures and docstrings for the operations' functions, from each operation's description.

So an option is declared once, in C. tools/write_stub.py writes the same for editors to read.
"""

from __future__ import annotations

import inspect
import os
import textwrap
import typing
from inspect import Parameter
from typing import Any, Callable, Iterable, Literal, Optional, TypeVar, Union

from ._library import in_keywords
from ._reading import reading_options
from ._running import Progress, describe, list_operations, new_operation

Function = TypeVar("Function", bound=Callable[..., Any])


def _type_of(option: dict[str, Any]) -> Any:
    if option.get("output"):
        return Union[bool, str, os.PathLike[str]]
    if option["type"] == "choice":
        return Literal[tuple(option["choices"])]
    if option["type"] == "list":
        return Union[str, os.PathLike[str], Iterable[Any], None]
    plain: Any = {"boolean": bool, "integer": int, "number": float}.get(option["type"], Any)
    return Union[plain, Literal["auto"]] if option.get("auto") else plain


def _default_of(option: dict[str, Any]) -> Any:
    text = option["default"]
    if text is None or text == "auto" or option["type"] not in ("boolean", "integer", "number"):
        return text
    return text == "true" if option["type"] == "boolean" else (
        int(text) if option["type"] == "integer" else float(text))


def _entries(options: dict[str, dict[str, Any]]) -> str:
    lines = []
    for name, option in options.items():
        choices = " | ".join(map(repr, option.get("choices", []))) or option["type"]
        lines += [f"{name} : {choices}, default {_default_of(option)!r}",
                  textwrap.fill(in_keywords(option["help"]) + ".", 88, initial_indent="    ",
                                subsequent_indent="    ")]
    return "\n".join(lines)


def with_options(name: str) -> Callable[[Function], Function]:
    """Spells out a function's **options as the keywords of the operation, and of its reader."""
    def decorate(function: Function) -> Function:
        if name not in list_operations():  # its module is missing, as a call will say
            return function
        description = describe(new_operation(name))
        own, reading = description["options"], {}
        if any(each["type"] in ("PredsubGraph", "GListModel") or "or_graph" in each
               for each in description["inputs"]):
            reading = {key: option for key, option in reading_options().items()
                       if key not in own and not option.get("host")}
        hints, signature = typing.get_type_hints(function), inspect.signature(function)
        parameters = {key: each.replace(annotation=hints.get(key, Parameter.empty))
                      for key, each in signature.parameters.items()
                      if each.kind != Parameter.VAR_KEYWORD}
        for key, option in {**own, **reading}.items():
            # A reading option may be a tuple with a value for each graph, so its type is Any.
            kind = _type_of(option) if key in own else Any if option["type"] != "boolean" else bool
            parameters.setdefault(key, Parameter(key, Parameter.KEYWORD_ONLY, annotation=kind,
                                                 default=_default_of(option)))
        parameters["progress"] = Parameter("progress", Parameter.KEYWORD_ONLY, default=None,
                                           annotation=Optional[Progress])
        setattr(function, "__signature__", signature.replace(
            parameters=list(parameters.values()), return_annotation=hints["return"]))
        function.__annotations__ = {"return": hints["return"], **{
            key: each.annotation for key, each in parameters.items()
            if each.annotation is not Parameter.empty}}
        function.__doc__ = "\n\n".join(filter(None, [
            inspect.cleandoc(function.__doc__ or description["summary"] + "."),
            "Parameters\n----------\n" + _entries(own),
            "progress : function, default None\n"
            "    Is called with the phase, the fraction done and the seconds left.",
            "Tables\n------\n" + "\n".join(f"{each['name']}\n    {in_keywords(each['help'])}."
                                           for each in description["tables"]),
            "Other Parameters\n----------------\n" + _entries(reading) if reading else ""]))
        return function
    return decorate
