"""Which rows of a storey table are floors, in which order, and at which elevations."""

import re

import numpy as np

from stabilitylib.equations.ranges import FloatArray
from stabilitylib.errors import InputError
from stabilitylib.files.numbers import parse_number
from stabilitylib.files.storey_reading import Reading, label_of, settle
from stabilitylib.notes import Note

_TALLEST_STOREY = 12.0  # m; above this a height is more likely an elevation


def from_the_ground_up(reading: Reading, rows: list[int]) -> tuple[list[int], FloatArray]:
    """Return the rows of the floors above the base, and their elevations."""
    values = reading.values(rows, reading.level)
    is_elevation = _are_elevations(reading, values)
    if reading.options.base_level and not is_elevation:
        raise InputError("the option base_level applies to elevations, not to storey heights")
    values -= reading.options.base_level or 0
    for row in np.array(rows)[values < -1e-9]:
        remedy = (
            settle("base_level", "the elevation of the base") if is_elevation else "it is a height"
        )
        raise InputError(f"{reading.table.place(row, reading.level)} is below zero; {remedy}")
    for row in np.array(rows)[values <= 1e-9]:
        if parse_number(reading.table.cell(row, reading.movement), reading.table.decimal):
            raise InputError(
                f"{reading.table.place(row, reading.level)} is at the base, yet that row moves; "
                "measure elevations and displacements from a fixed base"
            )
        reading.understood.append(Note("base row", row=int(row)))
    rows, values = np.array(rows)[values > 1e-9].tolist(), values[values > 1e-9]
    if not rows:
        raise InputError("no floor lies above the base")
    if is_elevation:
        return _by_elevation(reading, rows, values)
    step = 1 if _order_of_heights(reading, rows) == "bottom-up" else -1
    return rows[::step], np.cumsum(values[::step])


def _are_elevations(reading: Reading, values: FloatArray) -> bool:
    if reading.options.heights:
        verdict = reading.options.heights == "elevation"
    elif reading.level in ("elevation", "level"):
        verdict = True
    else:
        above = values[values != 0]
        steps = np.diff(above)
        # Elevations grow steadily, to at least about twice the first; storey heights do not.
        verdict = bool(
            ((steps > 0).all() or (steps < 0).all())
            and len(steps)
            and above.max() > 1.6 * above.min()
        )
        is_clear = reading.level == "height" and verdict == (values.max() > _TALLEST_STOREY)
        if len(steps) and not (is_clear or (reading.level == "storey_height" and not verdict)):
            raise InputError(
                f"'{reading.header(reading.level)}' may be storey heights or elevations; "
                f"{settle('heights')}"
            )
    if reading.level == "height" or reading.options.heights:
        quantity = Note("elevation" if verdict else "storey_height")
        reading.understood.append(
            Note("read as", header=reading.header(reading.level), quantity=quantity)
        )
    return verdict


def _by_elevation(
    reading: Reading, rows: list[int], values: FloatArray
) -> tuple[list[int], FloatArray]:
    ranks = np.argsort(values, kind="stable")
    heights = np.diff(values[ranks], prepend=0.0)
    for i in np.flatnonzero(heights < 1e-6)[:1]:
        raise InputError(
            f"rows {rows[ranks[i - 1]]} and {rows[ranks[i]]} have the same elevation; if they "
            "belong to different load cases, add a column headed case"
        )
    lowest = rows[ranks[0]]
    is_far = len(rows) > 1 and heights[0] > max(_TALLEST_STOREY, 3 * np.median(heights[1:]))
    if reading.options.base_level is None and is_far:
        raise InputError(
            f"{reading.table.place(lowest, reading.level)}: elevations may not start at the base; "
            + settle("base_level", "the elevation of the base, in m")
        )
    steps = np.diff(ranks)
    order = "bottom-up" if (steps > 0).all() else "top-down" if (steps < 0).all() else "sorted"
    if reading.options.order not in (None, order) and len(rows) > 1:
        raise InputError(
            f"the option order says {reading.options.order}, but the elevations do not"
        )
    reading.understood.append(Note("order", order=Note(order)))
    return [rows[i] for i in ranks], values[ranks]


def _order_of_heights(reading: Reading, rows: list[int]) -> str:
    """Return the order that the growth of the sway shows, unless the labels contradict it."""
    order = reading.options.order or ("bottom-up" if len(rows) == 1 else None)
    if order is None:
        is_total = reading.movement == "displacement" and reading.options.displacements != "drift"
        by_sway = _trend(np.abs(reading.values(rows, reading.movement))) if is_total else None
        labels = [
            label_of(reading.table.cell(r, "storey"))
            for r in rows
            if "storey" in reading.table.columns
        ]
        numbers = [float(match[0]) for label in labels if (match := re.search(r"\d+", label))]
        by_label = _trend(np.array(numbers))
        if by_sway is None or by_label not in (None, by_sway):
            raise InputError(
                f"storey heights do not show which way the rows run; {settle('order')}"
            )
        if by_label is None:
            reading.warnings.append(Note("order from sway", order=Note(by_sway)))
        order = by_sway
    reading.understood.append(Note("order", order=Note(order)))
    return order


def _trend(values: FloatArray) -> str | None:
    steps = np.diff(values)
    if not steps.any():
        return None
    return "bottom-up" if (steps >= 0).all() else "top-down" if (steps <= 0).all() else None
