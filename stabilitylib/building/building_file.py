"""Reading a building from TOML, or from the same tables as Python dictionaries."""

import difflib
import tomllib
from collections.abc import Mapping
from typing import Any, get_args

from pydantic import ValidationError

from stabilitylib.building.description import Building
from stabilitylib.errors import InputError
from stabilitylib.files.cells import Source, decode, read_bytes
from stabilitylib.files.tables import naming


def read_building(source: Source) -> Building:
    """Return the building in a TOML file, or in its text."""
    with naming(source):
        text, _ = decode(read_bytes(source))
        try:
            tables = tomllib.loads(text.replace("\r\n", "\n").replace("\r", "\n"))
        except (ValueError, RecursionError) as error:
            raise InputError(
                f"not valid TOML: {error}. Numbers take a decimal point, and text takes straight "
                "quotes"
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
    merged = building.model_dump(exclude_none=True)
    for name, value in tables.items():
        merged[name] = merged.get(name, {}) | value if isinstance(value, dict) else value
    return make_building(**merged)


def _described(problem: Mapping[str, Any]) -> str:
    path = problem["loc"]
    place = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in path)[1:]
    if problem["type"] == "extra_forbidden":
        keys = _keys_at(path[:-1])
        close = difflib.get_close_matches(str(path[-1]).lower(), keys, n=1)
        hint = f"did you mean '{close[0]}'? " if close else ""
        return f"unknown key '{place}'; {hint}The keys here are {', '.join(keys)}".replace(
            "; The", ". The"
        )
    if problem["type"] == "missing":
        return f"{place} is missing"
    message = problem["msg"].removeprefix("Value error, ").replace("Input should", "must")
    message = (
        message.replace("Tuple should", "must")
        .replace("valid tuple", "list")
        .replace(" after validation", "")
    )
    if problem["type"] == "model_type":
        message = "must be a table"
    got = (
        f"; got {problem['input']!r:.40}" if isinstance(problem["input"], str | int | float) else ""
    )
    return f"{place}: {message}{got}" if place else message


def _keys_at(path: tuple[str | int, ...]) -> list[str]:
    model: Any = Building
    for name in (part for part in path if isinstance(part, str)):
        annotation = model.model_fields[name].annotation
        options = (annotation, *get_args(annotation))
        model = next(each for each in options if hasattr(each, "model_fields"))
    return list(model.model_fields)
