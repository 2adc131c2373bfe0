"""The picture of a series."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from ._results import Result

_MOST_TICKS = 8


def _title(summary: dict[str, Any]) -> str:
    traits = ["drifts"] if summary.get("drifts") else []
    if summary.get("cycle"):
        traits.append(f"has a rhythm of {summary['cycle']} periods" if summary["rhythm"] == "other"
                      else f"has a {summary['rhythm']} rhythm")
    doubt = "" if summary.get("trusted", True) else "\n(the p-values cannot be trusted)"
    return f"The series {' and '.join(traits)}".strip() + doubt


def steps(result: Result, ax: Any, color: Any, style: dict[str, Any]) -> None:
    periods = np.arange(len(result.period))
    ax.plot(periods, result.step, **{"marker": ".", "color": color, **style})
    for number, period in enumerate(periods[result.change > 0]):
        ax.axvline(period, color="C3", linestyle="--", label=None if number else "a change begins")
    # A result that an older version stored has no such column.
    odd = periods[getattr(result, "odd", 0 * periods) > 0]
    for number, period in enumerate(odd):
        ax.axvspan(period - 0.5, period + 0.5, color="C1", alpha=0.35, linewidth=0.8,
                   label=None if number else "an odd period")
    for number, title in enumerate(result.summary.get("divides", [])):
        ax.axvline(list(result.period).index(title), color="0.4", linestyle=":",
                   label=None if number else "the drift divides best")
    if ax.get_legend_handles_labels()[0]:
        ax.legend(framealpha=1)
    # The step is the number of periods over _MOST_TICKS, rounded up.
    ticks = periods[::-(-len(periods) // _MOST_TICKS)]
    ax.set_xticks(ticks, result.period[ticks], rotation=30, ha="right")
    ax.set(ylabel="step from the period before", ylim=(0, 1.15 * np.nanmax(result.step) or 1),
           title=_title(result.summary))
