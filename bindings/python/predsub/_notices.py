"""Warnings that point at the caller's own line."""

from __future__ import annotations

import inspect
import warnings

from ._library import Notice


def notify(text: str) -> None:
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "predsub":
        frame, level = frame.f_back, level + 1
    warnings.warn(text, Notice, stacklevel=level)
