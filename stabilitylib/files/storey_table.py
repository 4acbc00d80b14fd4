"""Reading a storey table: design values in kN and m, from the ground up."""

import re
from dataclasses import dataclass

import numpy as np

from stabilitylib.equations.actions import LIVE_LEADING
from stabilitylib.equations.ranges import FloatArray, one_of, within
from stabilitylib.errors import InputError
from stabilitylib.files import storey_columns as columns
from stabilitylib.files.cells import Cell, Source
from stabilitylib.files.headers import readings, simplify, unit_factor
from stabilitylib.files.numbers import parse_number
from stabilitylib.files.storey_columns import FIELDS, FORCES, LENGTHS
from stabilitylib.files.tables import Table, naming, read_table
from stabilitylib.notes import Note

MAX_STOREYS = 300
MAX_CASES = 100
_TALLEST_STOREY = 12.0  # m; above this a height is more likely an elevation
_CHOICES = {
    "order": ("bottom-up", "top-down"),
    "heights": ("storey", "elevation"),
    "values": ("design", "characteristic"),
    "cumulative": ("none", "vertical", "horizontal", "both"),
    "displacements": ("total", "drift"),
    "length_unit": tuple(LENGTHS),
    "displacement_unit": tuple(LENGTHS),
    "force_unit": tuple(FORCES),
}


@dataclass(frozen=True)
class TableOptions:
    """What settles a table that could be read in two ways. None leaves it to the table."""

    decimal: str | None = None
    sheet: str | None = None
    order: str | None = None
    heights: str | None = None
    base_level: float | None = None
    values: str | None = None
    cumulative: str | None = None
    displacements: str | None = None
    length_unit: str | None = None
    displacement_unit: str | None = None
    force_unit: str | None = None

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if getattr(self, name) is not None:
                one_of(name, getattr(self, name), choices)
        within("base_level", self.base_level or 0)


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
        reader = _Reader(table, options)
        cases = tuple(reader.floors(name, rows) for name, rows in reader.rows_by_case().items())
    return StoreyTable(
        cases, tuple(dict.fromkeys(reader.understood)), tuple(dict.fromkeys(reader.warnings))
    )


def _settle(option: str, choices: str = "") -> str:
    allowed = choices or " or ".join(_CHOICES[option])
    return f"set the option {option} (--{option.replace('_', '-')}) to {allowed}"


def _label(cell: Cell) -> str:
    return f"{cell:g}" if isinstance(cell, float) else cell[:80]


class _Reader:
    """Turns recognised columns into cases, noting each thing that it does."""

    def __init__(self, table: Table, options: TableOptions) -> None:
        self.table, self.options = table, options
        self.understood = [Note("file layout", layout=table.layout, mark=Note(table.decimal))]
        self.warnings: list[Note] = []
        used = [next(key for key in group if key in table.columns) for group in columns.REQUIRED]
        self.level, self.vertical, self.horizontal, self.movement = used
        used += ["gravity_displacement"] if "gravity_displacement" in table.columns else []
        self.factors = {key: self._unit_factor(key) for key in used}
        self._refuse_mismatched_columns()
        spare = [
            c.header for key, c in table.columns.items() if key not in [*used, "case", "storey"]
        ]
        if spare or table.ignored:
            self.understood.append(
                Note("ignored", headers=", ".join([*spare, *table.ignored])[:300])
            )
        for row in list(table.totals)[:MAX_CASES]:
            self.understood.append(Note("totals row", row=row))

    def rows_by_case(self) -> dict[str, list[int]]:
        cases: dict[str, list[int]] = {}
        name = "" if "case" in self.table.columns else "1"
        for row in self.table.rows:
            if "case" in self.table.columns:
                # A merged cell holds its text in its first row alone.
                name = _label(self.table.cell(row, "case")) or name
            if not name:
                raise InputError(f"{self.table.place(row, 'case')} is empty")
            cases.setdefault(name, []).append(row)
        if len(cases) > MAX_CASES:
            raise InputError(f"{len(cases)} cases; the limit is {MAX_CASES}")
        if len(cases) == 1:
            self._compare_totals()
        return cases

    def floors(self, name: str, rows: list[int]) -> Floors:
        rows, elevation = self._from_the_ground_up(rows)
        if len(rows) > MAX_STOREYS:
            raise InputError(f"{len(rows)} storeys; the limit is {MAX_STOREYS}")
        if (
            len(rows) > 1
            and self.options.base_level is None
            and not self._values(rows[:1], self.movement).any()
        ):
            raise InputError(
                f"{self.table.place(rows[0], self.movement)} is zero, so that row may be the base "
                "and not a floor. Give it the level 0, or "
                f"{_settle('base_level', 'the elevation of the base (0 if the row is a floor)')}"
            )
        vertical, _ = self._floor_loads(rows, self.vertical, "vertical")
        horizontal, sign = self._floor_loads(rows, self.horizontal, "horizontal")
        displacement = sign * self._total_displacements(rows, self.movement)
        if vertical @ displacement <= 0:
            raise InputError(
                f"the displacements in '{self._header(self.movement)}' are zero or oppose the "
                "horizontal loads; give both the same sign"
            )
        lean = None
        if "gravity_displacement" in self.factors:
            lean = sign * self._total_displacements(rows, "gravity_displacement")
        if self._is_characteristic():
            vertical, horizontal = LIVE_LEADING.dead * vertical, LIVE_LEADING.wind * horizontal
            displacement = LIVE_LEADING.wind * displacement
            lean = None if lean is None else LIVE_LEADING.dead * lean
        has_labels = "storey" in self.table.columns
        labels = (
            _label(self.table.cell(r, "storey")) if has_labels else str(i)
            for i, r in enumerate(rows, 1)
        )
        floors = Floors(name, tuple(labels), elevation, vertical, horizontal, displacement, lean)
        self.warnings += _unlikely_magnitudes(floors)
        return floors

    def _header(self, key: str) -> str:
        return self.table.columns[key].header

    def _unit_factor(self, key: str) -> float:
        column, field = self.table.columns[key], FIELDS[key]
        kind = (
            "force" if field.units is FORCES else "length" if key == self.level else "displacement"
        )
        chosen = getattr(self.options, f"{kind}_unit")
        unit = column.unit or chosen or next(iter(field.units))
        factor = unit_factor(unit, field)
        if factor is None:
            raise InputError(
                f"column '{column.header}': the unit '{unit}' is not one of "
                f"{', '.join(field.units)}"
            )
        if chosen and factor != unit_factor(chosen, field):
            raise InputError(
                f"column '{column.header}' is in {unit}, but the option {kind}_unit says {chosen}"
            )
        if not (column.unit or chosen):
            self.warnings.append(
                Note("no unit", header=column.header, unit=unit, option=f"--{kind}-unit")
            )
        self.understood.append(Note("column", header=column.header, quantity=Note(key), unit=unit))
        return factor

    def _values(self, rows: list[int], key: str) -> FloatArray:
        values = self.factors[key] * np.array([self.table.number(row, key) for row in rows])
        for row in np.array(rows)[np.abs(values) > 1e12]:
            raise InputError(f"{self.table.place(row, key)} is too large for a building")
        return np.where(np.abs(values) < 1e-12, 0.0, values)

    def _from_the_ground_up(self, rows: list[int]) -> tuple[list[int], FloatArray]:
        """Return the rows of the floors above the base, and their elevations."""
        values = self._values(rows, self.level)
        is_elevation = self._are_elevations(values)
        if self.options.base_level and not is_elevation:
            raise InputError("the option base_level applies to elevations, not to storey heights")
        values -= self.options.base_level or 0
        for row in np.array(rows)[values < -1e-9]:
            remedy = (
                _settle("base_level", "the elevation of the base")
                if is_elevation
                else "it is a height"
            )
            raise InputError(f"{self.table.place(row, self.level)} is below zero; {remedy}")
        for row in np.array(rows)[values <= 1e-9]:
            if parse_number(self.table.cell(row, self.movement), self.table.decimal):
                raise InputError(
                    f"{self.table.place(row, self.level)} is at the base, yet that row moves; "
                    "measure elevations and displacements from a fixed base"
                )
            self.understood.append(Note("base row", row=int(row)))
        rows, values = np.array(rows)[values > 1e-9].tolist(), values[values > 1e-9]
        if not rows:
            raise InputError("no floor lies above the base")
        if is_elevation:
            return self._by_elevation(rows, values)
        step = 1 if self._order_of_heights(rows) == "bottom-up" else -1
        return rows[::step], np.cumsum(values[::step])

    def _are_elevations(self, values: FloatArray) -> bool:
        if self.options.heights:
            verdict = self.options.heights == "elevation"
        elif self.level in ("elevation", "level"):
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
            is_clear = self.level == "height" and verdict == (values.max() > _TALLEST_STOREY)
            if len(steps) and not (is_clear or (self.level == "storey_height" and not verdict)):
                raise InputError(
                    f"'{self._header(self.level)}' may be storey heights or elevations; "
                    f"{_settle('heights')}"
                )
        if self.level == "height" or self.options.heights:
            quantity = Note("elevation" if verdict else "storey_height")
            self.understood.append(
                Note("read as", header=self._header(self.level), quantity=quantity)
            )
        return verdict

    def _by_elevation(self, rows: list[int], values: FloatArray) -> tuple[list[int], FloatArray]:
        ranks = np.argsort(values, kind="stable")
        heights = np.diff(values[ranks], prepend=0.0)
        for i in np.flatnonzero(heights < 1e-6)[:1]:
            raise InputError(
                f"rows {rows[ranks[i - 1]]} and {rows[ranks[i]]} have the same elevation; if they "
                "belong to different load cases, add a column headed case"
            )
        lowest = rows[ranks[0]]
        is_far = len(rows) > 1 and heights[0] > max(_TALLEST_STOREY, 3 * np.median(heights[1:]))
        if self.options.base_level is None and is_far:
            raise InputError(
                f"{self.table.place(lowest, self.level)}: elevations may not start at the base; "
                + _settle("base_level", "the elevation of the base, in m")
            )
        steps = np.diff(ranks)
        order = "bottom-up" if (steps > 0).all() else "top-down" if (steps < 0).all() else "sorted"
        if self.options.order not in (None, order) and len(rows) > 1:
            raise InputError(
                f"the option order says {self.options.order}, but the elevations do not"
            )
        self.understood.append(Note("order", order=Note(order)))
        return [rows[i] for i in ranks], values[ranks]

    def _order_of_heights(self, rows: list[int]) -> str:
        """Return the order that the growth of the sway shows, unless the labels contradict it."""
        order = self.options.order or ("bottom-up" if len(rows) == 1 else None)
        if order is None:
            is_total = self.movement == "displacement" and self.options.displacements != "drift"
            by_sway = _trend(np.abs(self._values(rows, self.movement))) if is_total else None
            labels = [
                _label(self.table.cell(r, "storey")) for r in rows if "storey" in self.table.columns
            ]
            numbers = [float(match[0]) for label in labels if (match := re.search(r"\d+", label))]
            by_label = _trend(np.array(numbers))
            if by_sway is None or by_label not in (None, by_sway):
                raise InputError(
                    f"storey heights do not show which way the rows run; {_settle('order')}"
                )
            if by_label is None:
                self.warnings.append(Note("order from sway", order=Note(by_sway)))
            order = by_sway
        self.understood.append(Note("order", order=Note(order)))
        return order

    def _floor_loads(self, rows: list[int], key: str, kind: str) -> tuple[FloatArray, float]:
        """Return the load applied at each floor, made positive, and the sign that it had."""
        values = self._values(rows, key)
        sign = float(np.sign(np.sign(values).sum()) or 1)
        values = sign * values + 0.0
        if not values.any():
            raise InputError(f"column '{self._header(key)}' holds only zeros")
        for row in np.array(rows)[values < 0]:
            raise InputError(
                f"{self.table.place(row, key)} has the opposite sign to the other loads"
            )
        if sign < 0:
            self.understood.append(Note("negative", header=self._header(key)))
        own = values - np.append(values[1:], 0)
        if key in ("carried_load", "shear") or self.options.cumulative in (kind, "both"):
            for row in np.array(rows)[own < 0]:
                raise InputError(
                    f"{self.table.place(row, key)} is cumulative, yet below the storey above"
                )
            self.understood.append(Note("cumulative", header=self._header(key)))
            return own, sign
        # Wind grows with height; weights may fall with it, but not as fast as their sums do.
        is_steep = kind == "horizontal" or values[0] > 1.4 * values.mean()
        looks_summed = len(rows) > 2 and (own[:-1] > 0).all() and is_steep
        if looks_summed and self.options.cumulative is None:
            raise InputError(
                f"'{self._header(key)}' grows downward as if summed from the top; "
                f"{_settle('cumulative')}"
            )
        return values, sign

    def _total_displacements(self, rows: list[int], key: str) -> FloatArray:
        values = self._values(rows, key)
        if (self.options.displacements or key) == "drift":
            self.understood.append(Note("summed drifts", header=self._header(key)))
            return np.cumsum(values)
        if key == self.movement and self.options.displacements is None:
            for i in np.flatnonzero(np.abs(values) < 0.9 * np.maximum.accumulate(np.abs(values))):
                raise InputError(
                    f"{self.table.place(rows[i], key)} is less than a floor below, as storey "
                    f"drifts or a slip would be; correct it, or {_settle('displacements')}"
                )
        return values

    def _marks(self, key: str, pattern: str) -> re.Match[str] | None:
        column = self.table.columns[key]
        name = next(
            (name for name, unit in readings(column.header) if unit == column.unit), column.header
        )
        return re.fullmatch(pattern, simplify(name))

    def _refuse_mismatched_columns(self) -> None:
        pair = self.horizontal, self.movement
        both = " and ".join(f"'{self._header(key)}'" for key in pair)
        axes = [match[1] for key in pair if (match := self._marks(key, columns.AXIS))]
        if len(set(axes)) > 1:
            raise InputError(
                f"{both} are along different axes; the displacements must come from these loads"
            )
        vertical, horizontal, movement = (
            bool(self._marks(key, columns.CHARACTERISTIC)) for key in (self.vertical, *pair)
        )
        if self.options.values is None and horizontal != movement:
            raise InputError(
                f"only one of {both} looks characteristic; give both on one basis, and "
                f"{_settle('values')}"
            )
        if self.options.values is None and vertical:
            raise InputError(
                f"'{self._header(self.vertical)}' looks characteristic, and γz needs design "
                f"loads; {_settle('values')}"
            )

    def _is_characteristic(self) -> bool:
        self.understood.append(Note(self.options.values or "design"))
        return self.options.values == "characteristic"

    def _compare_totals(self) -> None:
        table = self.table
        for key in sorted({self.vertical, self.horizontal} - {"carried_load", "shear"}):
            cells = (parse_number(table.cell(row, key), table.decimal) or 0 for row in table.rows)
            total = sum(cells)
            for row in list(table.totals)[:1]:
                stated = parse_number(table.cell(row, key), table.decimal)
                if stated and abs(stated - total) > 0.005 * abs(total):
                    self.warnings.append(
                        Note("wrong total", header=self._header(key), stated=stated, total=total)
                    )


def _trend(values: FloatArray) -> str | None:
    steps = np.diff(values)
    if not steps.any():
        return None
    return "bottom-up" if (steps >= 0).all() else "top-down" if (steps <= 0).all() else None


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
