"""The picture of a series."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from ._results import Result

_MOST_TICKS = 8


def steps(result: Result, ax: Any, color: Any, style: dict[str, Any]) -> None:
    periods = np.arange(len(result.period))
    ax.plot(periods, result.step, **{"marker": ".", "color": color, **style})
    for number, period in enumerate(periods[result.change > 0]):
        ax.axvline(period, color="C3", linestyle="--", label=None if number else "a change begins")
    if result.change.any():
        ax.legend(framealpha=1)
    # The step is the number of periods over _MOST_TICKS, rounded up.
    ticks = periods[::-(-len(periods) // _MOST_TICKS)]
    ax.set_xticks(ticks, result.period[ticks], rotation=30, ha="right")
    ax.set(ylabel="step from the period before", ylim=(0, 1.15 * np.nanmax(result.step) or 1),
           title="The series")
