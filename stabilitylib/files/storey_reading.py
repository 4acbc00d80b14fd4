"""The columns of a storey table in our units, and the options that settle doubts about them."""

import re
from dataclasses import dataclass

import numpy as np

from stabilitylib.equations.ranges import FloatArray, one_of, within
from stabilitylib.errors import InputError
from stabilitylib.files import storey_columns as columns
from stabilitylib.files.cells import Cell
from stabilitylib.files.headers import readings, simplify, unit_factor
from stabilitylib.files.numbers import parse_number
from stabilitylib.files.storey_columns import FIELDS, FORCES, LENGTHS
from stabilitylib.files.tables import Table
from stabilitylib.notes import Note

MAX_CASES = 100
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


def settle(option: str, choices: str = "") -> str:
    """Return the advice to set an option."""
    allowed = choices or " or ".join(_CHOICES[option])
    return f"set the option {option} (--{option.replace('_', '-')}) to {allowed}"


def label_of(cell: Cell) -> str:
    """Return a cell as a name."""
    return f"{cell:g}" if isinstance(cell, float) else cell[:80]


class Reading:
    """A table's columns in kN and m, with notes on each thing that was understood."""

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
                name = label_of(self.table.cell(row, "case")) or name
            if not name:
                raise InputError(f"{self.table.place(row, 'case')} is empty")
            cases.setdefault(name, []).append(row)
        if len(cases) > MAX_CASES:
            raise InputError(f"{len(cases)} cases; the limit is {MAX_CASES}")
        if len(cases) == 1:
            self._compare_totals()
        return cases

    def header(self, key: str) -> str:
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

    def values(self, rows: list[int], key: str) -> FloatArray:
        values = self.factors[key] * np.array([self.table.number(row, key) for row in rows])
        for row in np.array(rows)[np.abs(values) > 1e12]:
            raise InputError(f"{self.table.place(row, key)} is too large for a building")
        return np.where(np.abs(values) < 1e-12, 0.0, values)

    def _marks(self, key: str, pattern: str) -> re.Match[str] | None:
        column = self.table.columns[key]
        name = next(
            (name for name, unit in readings(column.header) if unit == column.unit), column.header
        )
        return re.fullmatch(pattern, simplify(name))

    def _refuse_mismatched_columns(self) -> None:
        pair = self.horizontal, self.movement
        both = " and ".join(f"'{self.header(key)}'" for key in pair)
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
                f"{settle('values')}"
            )
        if self.options.values is None and vertical:
            raise InputError(
                f"'{self.header(self.vertical)}' looks characteristic, and γz needs design "
                f"loads; {settle('values')}"
            )

    def _compare_totals(self) -> None:
        table = self.table
        for key in sorted({self.vertical, self.horizontal} - {"carried_load", "shear"}):
            cells = (parse_number(table.cell(row, key), table.decimal) or 0 for row in table.rows)
            total = sum(cells)
            for row in list(table.totals)[:1]:
                stated = parse_number(table.cell(row, key), table.decimal)
                if stated and abs(stated - total) > 0.005 * abs(total):
                    self.warnings.append(
                        Note("wrong total", header=self.header(key), stated=stated, total=total)
                    )
