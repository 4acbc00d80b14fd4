"""A building workbook as the tables of a building file."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import Any

from stabilitylib.building import _sheets
from stabilitylib.building._sheets import ITEMS, LISTS, REMARKS, STOREYS
from stabilitylib.building._workbook_cells import entry_named, value_of
from stabilitylib.errors import InputError
from stabilitylib.files import _workbooks
from stabilitylib.files.cells import MAX_UNPACKED_BYTES, Sheet, Source, read_bytes, read_sheets
from stabilitylib.files.headers import simplify
from stabilitylib.files.numbers import is_number
from stabilitylib.notes import Note

_KINDS = {
    simplify(name): sheet
    for sheet in (ITEMS, STOREYS, *LISTS)
    for name in (sheet.english, sheet.portuguese)
}


@dataclass
class Read:
    """The tables, where in the workbook each dotted key came from, and the doubts on reading it."""

    tables: dict[str, Any] = field(
        default_factory=lambda: {"format": 2, "concrete": {}, "plan": {}}
    )
    places: dict[str, str] = field(default_factory=dict)
    doubts: list[Note] = field(default_factory=list)


def is_building_workbook(source: Source) -> bool:
    """Tell a building's workbook from a storey table's, by its sheets and the members' headers."""
    with suppress(Exception):  # the storey reader says what is wrong with a damaged file
        content = read_bytes(source)
        if _workbooks.is_workbook(content):
            names = [each.name for each in _workbooks.worksheets(content, MAX_UNPACKED_BYTES)]
            if len({simplify(name) for name in names} & _KINDS.keys()) > 2:
                return any(map(_lists_members, read_sheets(source)))
    return False


def _lists_members(sheet: Sheet) -> bool:
    kind = _KINDS.get(simplify(sheet.worksheet or ""))
    if kind not in LISTS:
        return False
    keys = {
        entry.key
        for row in sheet.rows[:20]
        for cell in row
        if (entry := entry_named(cell, kind.entries))
    }
    return "points" in keys or {"x", "y", "bx"} <= keys


def read_workbook(source: Source) -> Read:
    """Return what a building workbook says."""
    read, found = Read(), {}
    for sheet in read_sheets(source):
        kind = _KINDS.get(simplify(sheet.worksheet or ""))
        if kind is None or kind in found:
            if any(is_number(cell) for row in sheet.rows for cell in row):
                read.doubts.append(Note("unused sheet", sheet=sheet.worksheet))
            continue
        found[kind] = sheet
        hidden = [number for number in sheet._hidden.rows if any(sheet.rows[number : number + 1])]
        if sheet.rows and (sheet._hidden.sheet or hidden or sheet._hidden.columns):
            read.doubts.append(Note("hidden parts used", sheet=sheet.worksheet))
    for needed in (ITEMS, STOREYS):
        if needed not in found:
            raise InputError(f"the sheet {needed.english} ({needed.portuguese}) is missing")
    _read_items(found[ITEMS], read)
    count = _read_storeys(found[STOREYS], read)
    if "wind" in read.tables and "lateral" in read.tables:
        raise InputError("give either the wind, or Fx and Fy by storey; leave the other empty")
    for kind in (kind for kind in LISTS if kind in found):
        _read_list(found[kind], kind, count, read)
    return read


@contextmanager
def _at(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _put(tables: dict[str, Any], key: str, value: Any) -> None:
    *outer, last = key.split(".")
    for name in outer:
        tables = tables.setdefault(name, {})
    tables[last] = value


def _read_items(sheet: Sheet, read: Read) -> None:
    """Read rows of a label and its value. What follows the value is a remark."""
    for each in ITEMS.entries:
        read.places[each.key] = f"sheet {sheet.worksheet}, '{each.english}' ({each.portuguese})"
    read.places["wind"] = f"sheet {sheet.worksheet}"
    seen = set()
    for number, row in enumerate(sheet.rows, start=1):
        label, cell, *rest = [*row, "", ""]
        place = f"sheet {sheet.worksheet}, row {number}, '{label}'"
        if cell == "" and any(isinstance(other, float) for other in rest):
            raise InputError(f"{place}: the value goes in column B")
        if cell in ("", label) or simplify(str(cell)) in ("value", "valor"):
            continue
        entry = entry_named(label, ITEMS.entries)
        if entry is None or entry.key in seen:
            raise InputError(f"{place}: this item is {'given twice' if entry else 'unknown'}")
        seen.add(entry.key)
        read.places[entry.key] = place
        with _at(place):
            _put(read.tables, entry.key, value_of(cell, label, entry))


def _rows(
    sheet: Sheet, kind: _sheets.Sheet
) -> Iterator[tuple[str, dict[str, Any], dict[str, str]]]:
    """Yield each row's place, its values by dotted key, and the header of each key."""
    entries, name = (*kind.entries, REMARKS), f"sheet {sheet.worksheet}"
    named = [[entry_named(cell, entries) for cell in row] for row in sheet.rows[:20]]
    top = next((i for i, row in enumerate(named) if len(set(row) - {None}) > 1), None)
    if top is None:
        if any(is_number(cell) for row in sheet.rows for cell in row):
            raise InputError(
                f"{name} needs a header row: {', '.join(e.label('en') for e in entries)}"
            )
        return
    headers, keys = sheet.rows[top], [entry.key for entry in named[top] if entry]
    if len(set(keys)) < len(keys):
        raise InputError(f"{name} has two columns for {max(keys, key=keys.count)}")
    by_key = {e.key: str(header) for e, header in zip(named[top], headers, strict=True) if e}
    for number, row in enumerate(sheet.rows[top + 1 :], start=top + 2):
        values = {}
        for column, cell in enumerate(row):
            entry = named[top][column] if column < len(headers) else None
            if cell == "" or entry is REMARKS:
                continue
            if entry is None:
                header = "".join(map(str, headers[column : column + 1])) or f"#{column + 1}"
                known = ", ".join(f"{e.english} ({e.portuguese})" for e in entries)
                raise InputError(
                    f"{name}: the column '{header}' is unknown; the columns are {known}"
                )
            with _at(f"{name}, row {number}, column '{headers[column]}'"):
                values[entry.key] = value_of(cell, headers[column], entry)
        if values:
            yield f"{name}, row {number}", values, by_key


def _read_storeys(sheet: Sheet, read: Read) -> int:
    rows = sorted(_rows(sheet, STOREYS), key=lambda row: row[1].get("number", 0))
    name, storeys = f"sheet {sheet.worksheet}", [values for _, values, _ in rows]
    if not storeys or [each.get("number") for each in storeys] != list(range(1, len(rows) + 1)):
        raise InputError(f"{name} needs one row for each storey, numbered from 1 at the ground")
    for number, (place, values, _) in enumerate(rows, start=1):
        if "height" not in values:
            raise InputError(f"{place}: the storey's height is missing")
        for key in ("storeys.heights", "lateral.x", "lateral.y"):
            read.places[f"{key}[{number}]"] = place
    read.places["lateral"] = name
    _put(read.tables, "storeys.heights", [each["height"] for each in storeys])
    changes = [
        {"storeys": (n, n), "fck": each["fck"]}
        for n, each in enumerate(storeys, 1)
        if "fck" in each
    ]
    if changes:
        _put(read.tables, "concrete.change", changes)
    for axis in ("x", "y"):
        if any(axis in each for each in storeys):
            _put(read.tables, f"lateral.{axis}", [each.get(axis, 0) for each in storeys])
    return len(storeys)


def _read_list(sheet: Sheet, kind: _sheets.Sheet, storeys: int, read: Read) -> None:
    parts = []
    for number, (place, values, headers) in enumerate(_rows(sheet, kind), start=1):
        part: dict[str, Any] = {}
        if "first" in values or "last" in values:
            ends = values.pop("first", 1), values.pop("last", storeys)
            part["storeys"] = [int(end) if end == int(end) else end for end in ends]
        for key, value in values.items():
            _put(part, key, value)
        read.places[f"{kind.key}[{number}]"] = place
        for key, header in headers.items():
            read.places[f"{kind.key}[{number}].{key}"] = f"{place}, column '{header}'"
        parts.append(part)
    if parts:
        _put(read.tables, kind.key, parts)
