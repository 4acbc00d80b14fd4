"""The sketch that opens each lesson. None is to scale, and their labels are symbols alone."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from stabilitylib.display.figures import COLOURS, axes

_AT_REST, _SWAYED, _LOAD = "#9aa5b1", COLOURS[0], COLOURS[1]


def sketch(number: int) -> Axes:
    """Return the sketch of a lesson."""
    panel = axes("", "", height=2.5)
    (_column, _equivalent, _wind, _leaning, _soft_storey, _fictitious)[number - 1](panel)
    panel.set_aspect("equal")
    panel.set_axis_off()
    panel.margins(0.08)
    return panel


def _column(panel: Axes) -> None:
    _cantilever(panel, 0, 4, 1)
    _arrow(panel, (1, 5.1), (1, 4), "P")
    _arrow(panel, (-1.4, 4), (0, 4), "F")
    _measure(panel, (0, 4.3), (1, 4.3), "u")
    _measure(panel, (2, 0), (2, 4), "L")


def _equivalent(panel: Axes) -> None:
    levels = np.arange(7.0)
    _frame(panel, [0, 1.5, 3], levels, 0.8 * np.sin(levels / 6 * np.pi / 2))
    _cantilever(panel, 8, 6, 0.8)
    panel.text(5.3, 3, "=", fontsize=18, ha="center")
    for left, right in ((0, 3), (8, 8)):
        for z in np.linspace(0.5, 6, 9):
            _arrow(panel, (left - 1, z), (left - 0.1, z), "p" if z == 6 else "")
        _measure(panel, (right, 6.4), (right + 0.8, 6.4), "a")
    _measure(panel, (10, 0), (10, 6), "H")


def _wind(panel: Axes) -> None:
    levels = np.append(0, np.arange(1, 32, 3))
    _frame(panel, [0, 4, 8, 12], levels, 0 * levels)
    for z in levels[1:]:
        length = 7 * (max(z, 5) / 31) ** 0.25
        _arrow(panel, (-length - 0.5, z), (-0.5, z), "F" if z == 31 else "")
    _arrow(panel, (6, 36), (6, 31), "P")
    _measure(panel, (15, 0), (15, 31), "31 m")


def _leaning(panel: Axes) -> None:
    _frame(panel, [0, 3], [0, 3], [0, 0.7])
    _arrow(panel, (2.2, 4.4), (2.2, 3), "N")
    _arrow(panel, (-1.4, 3), (0, 3), "V")
    _measure(panel, (3, 3.4), (3.7, 3.4), "δ")
    _measure(panel, (4.4, 0), (4.4, 3), "h")
    levels = np.arange(6.0)
    lean = 0.03 * levels**2
    _frame(panel, [8, 10], levels, lean)
    for z, u in zip(levels[1:], lean[1:], strict=True):
        panel.plot([10 + u, 11.2 + u], [z, z], color=_SWAYED)
        _arrow(panel, (11 + u, z + 0.6), (11 + u, z), "P" if z == 5 else "")
    _measure(panel, (8, 5.4), (8.75, 5.4), "uv")


def _soft_storey(panel: Axes) -> None:
    even, tall = np.arange(7.0), np.append(0, np.arange(2.0, 7))
    _frame(panel, [0, 1.5, 3], even, 0.15 * even)
    _frame(panel, [7, 8.5, 10], tall, np.append(0, 0.9 + 0.04 * np.arange(5)))
    for left in (0, 7):
        _arrow(panel, (left - 1.2, 6), (left, 6), "F")


def _fictitious(panel: Axes) -> None:
    levels, sways = np.arange(5.0), np.array([0, 0.35, 0.62, 0.8, 0.88])
    _frame(panel, [0, 2], levels, sways)
    _frame(panel, [7.5, 9.5], levels, 0 * levels)
    panel.text(4.3, 2, "=", fontsize=18, ha="center")
    for z, u in zip(levels[1:], sways[1:], strict=True):
        is_top = z == 4
        _arrow(panel, (-1, z), (0, z), "F" * int(is_top))
        _arrow(panel, (1 + u, z + 0.6), (1 + u, z), "P" * int(is_top))
        _arrow(panel, (6.2, z), (7.5, z), "F + F′" * int(is_top))


def _frame(panel: Axes, lines: Sequence[float], levels: ArrayLike, sways: ArrayLike) -> None:
    for shift, colour in ((0 * np.array(sways), _AT_REST), (np.array(sways), _SWAYED)):
        x, z = np.add.outer(shift, lines), np.outer(np.array(levels), np.ones(len(lines)))
        panel.plot(x, z, x[1:].T, z[1:].T, color=colour, linewidth=1.2)
    _ground(panel, lines[0], lines[-1])


def _cantilever(panel: Axes, x: float, height: float, top: float) -> None:
    share = np.linspace(0, 1, 30)
    panel.plot([x, x], [0, height], color=_AT_REST)
    panel.plot(x + top * share**2 * (3 - share) / 2, height * share, color=_SWAYED, linewidth=2.5)
    _ground(panel, x, x)


def _ground(panel: Axes, left: float, right: float) -> None:
    beyond = 0.4 + 0.1 * (right - left)
    panel.plot([left - beyond, right + beyond], [0, 0], color="black", linewidth=3)


def _arrow(panel: Axes, tail: tuple[float, float], head: tuple[float, float], label: str) -> None:
    panel.annotate(
        "", head, tail, arrowprops={"arrowstyle": "-|>", "color": _LOAD, "shrinkA": 0, "shrinkB": 0}
    )
    panel.plot(*tail)  # so that the picture reaches this far
    _label(panel, tail, label, _LOAD)


def _measure(panel: Axes, start: tuple[float, float], end: tuple[float, float], label: str) -> None:
    x, z = np.transpose([start, end])
    panel.plot(x, z, color="black", linewidth=0.6, marker="+", markersize=5)
    _label(panel, (x.mean(), z.mean()), label, "black", right=start[0] == end[0])


def _label(
    panel: Axes, at: tuple[float, float], words: str, colour: str, *, right: bool = False
) -> None:
    offset, side = ((4, 0), "left") if right else ((0, 4), "center")
    panel.annotate(
        words,
        at,
        offset,
        textcoords="offset points",
        ha=side,
        color=colour,
        family="STIXGeneral",
        fontsize=11,
    )
