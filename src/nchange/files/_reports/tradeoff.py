"""What each limit on changes costs, as a table and as a curve."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from nchange.roster._result import Result

WIDTH, HEIGHT = 460, 230
LEFT, RIGHT, TOP, BOTTOM = 40, WIDTH - 30, 28, HEIGHT - 44


class Point(NamedTuple):
    """A limit's place in the drawing. `y` is `None` where it has no roster."""

    x: float
    y: float | None
    limit: int | None
    label: str


def figure(value: float | None, places: int = 2) -> int | float | None:
    """A penalty or a bound as it is shown: whole where it is whole."""
    if value is None or not math.isfinite(value):
        return None
    return round(value) if round(value, places) == round(value) else round(value, places)


def tradeoff_table(results: Sequence[Result]) -> list[list[object]]:
    """Headings, then a row for each limit. The objective shows only where changes have a price."""
    rows: list[list[object]] = [["Limit", "Penalty", "Objective", "Bound", "Changes", "Status"]]
    for result in results:
        limit = "none" if result.max_changes is None else result.max_changes
        changes = sum(result.changes.values()) if result.roster else None
        figures = figure(result.objective), figure(result.bound)
        rows.append([limit, result.penalty, *figures, changes, result.status])
    if all(result.penalty == result.objective for result in results):
        return [row[:2] + row[3:] for row in rows]
    return rows


def curve(results: Sequence[Result]) -> list[Point]:
    """The penalty against the limit, scaled to the drawing. Every point carries its value."""
    penalties = [result.penalty for result in results if result.penalty is not None]
    low, high = min(penalties, default=0), max(penalties, default=0)
    step = (RIGHT - LEFT) / max(1, len(results) - 1)
    points = []
    for index, result in enumerate(results):
        x = round(LEFT + index * step, 1)
        if result.penalty is None:
            points.append(Point(x, None, result.max_changes, "none"))
        else:
            y = BOTTOM - 14 - (result.penalty - low) / (high - low or 1) * (BOTTOM - 14 - TOP)
            points.append(Point(x, round(y, 1), result.max_changes, str(result.penalty)))
    return points
