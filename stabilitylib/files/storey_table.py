"""Reading a storey table: design values in kN and m, from the ground up."""

from dataclasses import dataclass

import numpy as np

from stabilitylib.equations.actions import LIVE_LEADING
from stabilitylib.equations.ranges import FloatArray
from stabilitylib.errors import InputError
from stabilitylib.files import storey_columns as columns
from stabilitylib.files.cells import Source
from stabilitylib.files.storey_columns import FIELDS
from stabilitylib.files.storey_levels import from_the_ground_up
from stabilitylib.files.storey_reading import Reading, TableOptions, label_of, settle
from stabilitylib.files.tables import naming, read_table
from stabilitylib.notes import Note

MAX_STOREYS = 300


@dataclass(frozen=True, eq=False)
class Floors:
    """One load case, with its horizontal loads taken as positive."""

    name: str
    labels: tuple[str, ...]
    elevation: FloatArray
    vertical_load: FloatArray
    horizontal_load: FloatArray
    displacement: FloatArray
    gravity_displacement: FloatArray | None


@dataclass(frozen=True)
class StoreyTable:
    """The cases of a table, how it was understood, and what looks wrong in it."""

    cases: tuple[Floors, ...]
    understood: tuple[Note, ...]
    warnings: tuple[Note, ...]


def read_storey_table(source: Source, options: TableOptions | None = None) -> StoreyTable:
    """Return the table in a file or in pasted text."""
    options = options or TableOptions()
    with naming(source):
        table = read_table(
            source, FIELDS, columns.REQUIRED, decimal=options.decimal, sheet=options.sheet
        )
        reading = Reading(table, options)
        cases = tuple(_floors(reading, name, rows) for name, rows in reading.rows_by_case().items())
    return StoreyTable(
        cases, tuple(dict.fromkeys(reading.understood)), tuple(dict.fromkeys(reading.warnings))
    )


def _floors(reading: Reading, name: str, rows: list[int]) -> Floors:
    rows, elevation = from_the_ground_up(reading, rows)
    if len(rows) > MAX_STOREYS:
        raise InputError(f"{len(rows)} storeys; the limit is {MAX_STOREYS}")
    if (
        len(rows) > 1
        and reading.options.base_level is None
        and not reading.values(rows[:1], reading.movement).any()
    ):
        raise InputError(
            f"{reading.table.place(rows[0], reading.movement)} is zero, so that row may be the "
            "base and not a floor. Give it the level 0, or "
            f"{settle('base_level', 'the elevation of the base (0 if the row is a floor)')}"
        )
    vertical, _ = _floor_loads(reading, rows, reading.vertical, "vertical")
    horizontal, sign = _floor_loads(reading, rows, reading.horizontal, "horizontal")
    displacement = sign * _total_displacements(reading, rows, reading.movement)
    if vertical @ displacement <= 0:
        raise InputError(
            f"the displacements in '{reading.header(reading.movement)}' are zero or oppose the "
            "horizontal loads; give both the same sign"
        )
    lean = None
    if "gravity_displacement" in reading.factors:
        lean = sign * _total_displacements(reading, rows, "gravity_displacement")
    if _is_characteristic(reading):
        vertical, horizontal = LIVE_LEADING.dead * vertical, LIVE_LEADING.wind * horizontal
        displacement = LIVE_LEADING.wind * displacement
        lean = None if lean is None else LIVE_LEADING.dead * lean
    has_labels = "storey" in reading.table.columns
    labels = (
        label_of(reading.table.cell(r, "storey")) if has_labels else str(i)
        for i, r in enumerate(rows, 1)
    )
    floors = Floors(name, tuple(labels), elevation, vertical, horizontal, displacement, lean)
    reading.warnings += _unlikely_magnitudes(floors)
    return floors


def _floor_loads(
    reading: Reading, rows: list[int], key: str, kind: str
) -> tuple[FloatArray, float]:
    """Return the load applied at each floor, made positive, and the sign that it had."""
    values = reading.values(rows, key)
    sign = float(np.sign(np.sign(values).sum()) or 1)
    values = sign * values + 0.0
    if not values.any():
        raise InputError(f"column '{reading.header(key)}' holds only zeros")
    for row in np.array(rows)[values < 0]:
        raise InputError(
            f"{reading.table.place(row, key)} has the opposite sign to the other loads"
        )
    if sign < 0:
        reading.understood.append(Note("negative", header=reading.header(key)))
    own = values - np.append(values[1:], 0)
    if key in ("carried_load", "shear") or reading.options.cumulative in (kind, "both"):
        for row in np.array(rows)[own < 0]:
            raise InputError(
                f"{reading.table.place(row, key)} is cumulative, yet below the storey above"
            )
        reading.understood.append(Note("cumulative", header=reading.header(key)))
        return own, sign
    # Wind grows with height; weights may fall with it, but not as fast as their sums do.
    is_steep = kind == "horizontal" or values[0] > 1.4 * values.mean()
    looks_summed = len(rows) > 2 and (own[:-1] > 0).all() and is_steep
    if looks_summed and reading.options.cumulative is None:
        raise InputError(
            f"'{reading.header(key)}' grows downward as if summed from the top; "
            f"{settle('cumulative')}"
        )
    return values, sign


def _total_displacements(reading: Reading, rows: list[int], key: str) -> FloatArray:
    values = reading.values(rows, key)
    if (reading.options.displacements or key) == "drift":
        reading.understood.append(Note("summed drifts", header=reading.header(key)))
        return np.cumsum(values)
    if key == reading.movement and reading.options.displacements is None:
        for i in np.flatnonzero(np.abs(values) < 0.9 * np.maximum.accumulate(np.abs(values))):
            raise InputError(
                f"{reading.table.place(rows[i], key)} is less than a floor below, as storey "
                f"drifts or a slip would be; correct it, or {settle('displacements')}"
            )
    return values


def _is_characteristic(reading: Reading) -> bool:
    reading.understood.append(Note(reading.options.values or "design"))
    return reading.options.values == "characteristic"


def _unlikely_magnitudes(floors: Floors) -> list[Note]:
    height = float(np.median(np.diff(floors.elevation, prepend=0.0)))
    slope = np.abs(floors.displacement).max() / floors.elevation[-1]
    share = floors.horizontal_load.sum() / floors.vertical_load.sum()
    checks = (
        (2 <= height <= 8, Note("odd height", height=height)),
        (1 / 30_000 <= slope <= 1 / 150, Note("odd sway", ratio=1 / slope)),
        (0.0015 <= share <= 0.25, Note("odd loads", share=100 * share)),
    )
    return [note for is_usual, note in checks if not is_usual]
