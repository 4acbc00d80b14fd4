"""Reading a building from TOML, or from the same tables as Python dictionaries."""

import difflib
import re
import tomllib
import warnings
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, get_args

from pydantic import ValidationError

from stabilitylib.building._commas import with_decimal_points
from stabilitylib.building.description import Building
from stabilitylib.errors import InputError
from stabilitylib.files.cells import Source, decode, read_bytes
from stabilitylib.files.tables import naming
from stabilitylib.notes import Note

# tomllib's time grows with the square of a dotted key's parts. Ours have three at most.
_KEY_PART = r"""(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')"""
_LONG_KEY = re.compile(rf"\.[ \t]*+(?:{_KEY_PART}[ \t]*+\.[ \t]*+){{100}}")
_IN_METRES = "height heights x y bx by at width depth line between start end thickness length to"
_UNITS = dict.fromkeys(_IN_METRES.split(), "m") | {
    "fck": "MPa",
    "v0": "m/s",
    "dead": "kN/m²",
    "live": "kN/m²",
    "eccentricity": "shares of the facade's width",
}


def read_building(source: Source) -> Building:
    """Return the building in a TOML file, or in its text.

    Warns:
        UserWarning: if a list seems to hold a decimal comma. `check` makes a doubt of that.
    """
    building, comma, _ = _read_both_ways(source)
    if comma:
        warnings.warn(comma.text(), stacklevel=2)
    return building


def _read_both_ways(source: Source) -> tuple[Building, Note | None, Building | None]:
    """Return the building, a note on any decimal comma in a list, and the building if it is one."""
    with naming(source):
        text, _ = decode(read_bytes(source))
        text = text.replace("\r\n", "\n").replace("\r", "\n")
        mended, keys = with_decimal_points(text)
        comma = Note("comma in a list", keys=", ".join(dict.fromkeys(keys))) if keys else None
        try:
            building = _parsed(text)
        except InputError as error:
            raise InputError(f"{error}. {comma}") if comma else error from None
    if comma:
        with suppress(InputError):
            return building, comma, _parsed(mended)
    return building, comma, None


def _parsed(text: str) -> Building:
    if _LONG_KEY.search(text):
        raise InputError("a key has over 100 dotted parts; the longest here is like loads.point.at")
    try:
        tables = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"not valid TOML: {error}. Numbers take a decimal point, and text takes straight quotes"
        ) from None
    return make_building(**tables)


def make_building(**tables: Any) -> Building:
    """Return a building from the tables of a building file, given as dictionaries."""
    try:
        return Building.model_validate(tables)
    except ValidationError as error:
        # A misspelt key also counts as a missing one, and a bad item as a list that is too short.
        problems = sorted(error.errors(), key=lambda problem: problem["type"] != "extra_forbidden")
        raise InputError(_described(problems[0])) from None


def changed(building: Building, **tables: Any) -> Building:
    """Return a copy with other values, as in `changed(tower, beams={"depth": 0.7})`."""
    merged = building.model_dump(exclude_none=True, exclude_unset=True)
    for name, value in tables.items():
        merged[name] = merged.get(name, {}) | value if isinstance(value, dict) else value
    return make_building(**merged)


def _described(problem: Mapping[str, Any]) -> str:
    path = problem["loc"]
    place = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in path)[1:]
    names = [part for part in path if isinstance(part, str)]
    unit = _UNITS.get(names[-1], "") if names else ""
    unit = "kN" if unit == "kN/m²" and "point" in names else unit
    if problem["type"] == "extra_forbidden":
        keys = _keys_at(path[:-1])
        close = difflib.get_close_matches(str(path[-1]).lower(), keys, n=1)
        hint = f"did you mean '{close[0]}'? " if close else ""
        return f"unknown key '{place}'; {hint}The keys here are {', '.join(keys)}".replace(
            "; The", ". The"
        )
    if problem["type"] == "missing":
        return f"{place} is missing" + (f"; give it in {unit}" if unit else "")
    message = problem["msg"].removeprefix("Value error, ").replace("Input should", "must")
    message = (
        message.replace("Tuple should", "must")
        .replace("valid tuple", "list")
        .replace(" after validation", "")
    )
    if unit and problem["type"] in ("less_than_equal", "greater_than_equal"):
        message += f" {unit}"
    elif unit and problem["type"] == "float_type":
        message += f", in {unit} and with no quotes"
    if problem["type"] == "model_type":
        message = "must be a table"
    got = (
        f"; got {problem['input']!r:.40}" if isinstance(problem["input"], str | int | float) else ""
    )
    if unit == "m" and problem["type"] == "less_than_equal":
        got += ". Lengths are in m, not cm"
    return f"{place}: {message}{got}" if place else message


def _keys_at(path: tuple[str | int, ...]) -> list[str]:
    model: Any = Building
    for name in (part for part in path if isinstance(part, str)):
        annotation = model.model_fields[name].annotation
        options = (annotation, *get_args(annotation))
        model = next(each for each in options if hasattr(each, "model_fields"))
    return list(model.model_fields)
