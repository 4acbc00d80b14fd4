"""The headers and cells of a building workbook, as the values of a building file."""

import re
from typing import Any

from stabilitylib.building._sheets import WORDS, Entry
from stabilitylib.errors import InputError
from stabilitylib.files._workbooks import UNCALCULATED
from stabilitylib.files.cells import Cell
from stabilitylib.files.headers import simplify
from stabilitylib.files.numbers import DECIMAL_MARKS, parse_number

_IN_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_ENGLISH = {
    simplify(word): english
    for english, portuguese in WORDS.items()
    for word in (english, portuguese)
}
_FLAGS = dict.fromkeys(("yes", "true", "verdadeiro", "1"), True)
_FLAGS |= dict.fromkeys(("no", "false", "falso", "0"), False)


def entry_named(header: Cell, entries: tuple[Entry, ...]) -> Entry | None:
    """Return the entry that a header names, in either language or by its key."""
    name = simplify(_IN_BRACKETS.sub("", str(header)))
    for entry in entries:
        if name and name in map(simplify, (entry.english, entry.portuguese, entry.key)):
            return entry
    return None


def value_of(cell: Cell, header: Cell, entry: Entry) -> Any:
    """Return a cell's value in the library's units."""
    if cell == UNCALCULATED:
        raise InputError("holds a formula that was never calculated; save the file again")
    text = f"{cell:g}" if isinstance(cell, float) else cell.strip()
    if entry.kind == "text":
        return text
    word = _ENGLISH.get(simplify(text), text)
    if entry.kind == "word":
        return None if entry.key == "pinned" and word in ("no", "none") else word
    if entry.kind == "flag":
        if word.lower() not in _FLAGS:
            raise InputError(f"'{text[:40]}' must be yes or no")
        return _FLAGS[word.lower()]
    factor = _unit_factor(str(header), entry)
    if entry.kind == "number":
        return _number(cell, factor)
    if entry.kind == "rings":
        return [_points(ring, factor) for ring in text.split("|")]
    points = _points(text, factor)
    if entry.kind == "point" and len(points) != 1:
        raise InputError("needs one point, as in (5.4; 0)")
    return points[0] if entry.kind == "point" else points


def _unit_factor(header: str, entry: Entry) -> float:
    written = _IN_BRACKETS.findall(header)
    if not entry.units and not written:
        return 1.0
    if not written and entry.key == "angle":
        return 1.0
    factors = {simplify(unit): factor for unit, factor in entry.units.items()}
    unit = simplify(written[-1]).replace("o", "", written[-1].strip() == "º") if written else None
    if unit not in factors:
        allowed = f"one of {', '.join(entry.units)} in brackets" if entry.units else "no unit"
        raise InputError(f"its header must have {allowed}")
    return factors[unit]


def _number(cell: Cell, factor: float) -> float:
    values = {parse_number(cell, mark) for mark in DECIMAL_MARKS} - {None}
    if len(values) > 1:
        raise InputError(f"'{cell}' is text that may be read in two ways; type it as a number")
    if (value := next(iter(values), None)) is None:
        raise InputError(f"'{str(cell)[:40]}' is not a number")
    return float(f"{value * factor:.12g}")  # so that 35 cm is 0.35 m to the last bit


def _points(text: str, factor: float) -> list[tuple[float, float]]:
    """Read points such as (0; 0) (5,4; 0), or (0, 0) (5.4, 0)."""
    text = re.sub(r"^\s*\[\s*(\[.*\])\s*\]\s*$", r"\1", text)  # as TOML writes them
    points = []
    for inside in _IN_BRACKETS.findall(text):
        separator = ";" if ";" in inside else r",?\s+" if " " in inside.strip() else ","
        # No coordinate is written with thousands, so a comma in one is a decimal mark.
        parts = [part.strip().replace(",", ".") for part in re.split(separator, inside.strip())]
        x, y = (parse_number(part, "point") for part in parts) if len(parts) == 2 else (None, None)
        if x is None or y is None:
            raise InputError(f"'({inside[:40]})' is not a point; write it as (5.4; 0)")
        points.append((_number(x, factor), _number(y, factor)))
    if not points or _IN_BRACKETS.sub("", text).strip(" ,;\n\r\t"):
        raise InputError(f"'{text[:40]}' must be points in brackets, as in (0; 0) (5.4; 0)")
    return points
