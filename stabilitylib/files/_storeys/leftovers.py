"""Accounting for the columns that were not used: each follows, has no bearing, or is doubted."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from stabilitylib._doubts import Doubt
from stabilitylib.equations import storeys, sway
from stabilitylib.equations.ranges import FloatArray
from stabilitylib.files._storeys import vocabulary
from stabilitylib.files._storeys.block import Block, Series
from stabilitylib.files._storeys.case import CaseRead
from stabilitylib.files._storeys.choice import CROSSWISE
from stabilitylib.files._storeys.floors import moment_ratio
from stabilitylib.files._storeys.loads import Load, is_sibling
from stabilitylib.files._storeys.meaning import dimension, meaning_of, moment_scale
from stabilitylib.files._storeys.relations import agree, combines, factor_among, last_digit
from stabilitylib.files._storeys.vocabulary import ALL_FIELDS, FORCES, GROUPS, LENGTHS
from stabilitylib.notes import Note

FOLLOWS, NO_BEARING, IGNORED = "columns that follow", "columns with no bearing", "ignored"

LOAD_FACTORS = (
    1.0,
    1.4,
    1 / 1.4,
    0.84,
    1 / 0.84,
    1 / 0.6,
    1.4 / 0.84 * 1.4,
    1 / (1.4 * 0.84),
    1.4 * 1.4,
)
UNIT_FACTORS = tuple(10.0**n * g for n in range(-6, 7) for g in (1, 1 / FORCES["tf"], FORCES["tf"]))
_TONNES = (1.0, FORCES["tf"] / 10, 10 / FORCES["tf"])  # 1 tf is often taken as 10 kN
_MAX_PARTS = 12


def account_for(column: Series, case: CaseRead) -> str | None:
    """Return why an unused column can be left out of a case, or None if nothing shows that."""
    if column.quantity == "ignore":
        return IGNORED
    values = case.choice.block.measures(column, case.rows)
    if not values.any():
        return NO_BEARING
    if _follows(column, values, case):
        return FOLLOWS
    return NO_BEARING if _has_no_bearing(column, values, case) else None


def _dimension(column: Series) -> str:
    """Return force or length, by the column's unit or else by its header."""
    if column.meaning.unit or column.meaning.is_formula or not column.is_measured:
        return dimension(column.meaning.unit)
    units = ALL_FIELDS[column.quantity].units
    return "force" if units is FORCES else "length" if units is LENGTHS else "ratio"


def _follows(column: Series, values: FloatArray, case: CaseRead) -> bool:
    block, choice, kind = case.choice.block, case.choice, _dimension(column)
    if any(
        is_sibling(block, column, used)
        for used in choice.used
        if column.meaning.basis or used.meaning.basis
    ):
        return True
    units = _TONNES if column.meaning.unit else UNIT_FACTORS
    known = {"force": _forces, "length": _lengths}
    for name, columns in known.items():
        if kind in (name, "") and any(
            factor_among(values, each, units, share) for each, share in columns(case)
        ):
            return True
    if kind in ("force", "") and _is_part(column, case):
        return True
    if kind == "length" and _is_level(values, case):
        return True
    if kind in ("force", "length") and column.meaning.unit:
        return False
    scale = moment_scale(column.meaning.unit)
    has_factors = case.is_factored_here or any(
        each.is_measured
        and (each.meaning.basis == "characteristic" or each.meaning.name[:1].isdigit())
        and not each.meaning.is_formula
        for each in block.columns
    )
    units = (
        tuple(each / scale for each in _TONNES)
        if scale and choice.vertical.parts[0].meaning.unit
        else UNIT_FACTORS
    )
    factors = [unit * load for unit in units for load in (LOAD_FACTORS if has_factors else (1,))]
    if any(factor_among(values, each, factors, share) for each, share in products(case)):
        return True
    return any(
        factor_among(values, each, (1, 100, 1000), 0.06) for each in _ratios(case)
    ) or _is_magnifier(values, case)


def _forces(case: CaseRead) -> Iterator[tuple[FloatArray, float]]:
    """Yield each column of forces that the case implies, and the share by which it may be off."""
    floors = case.floors
    with_factors = case.is_factored_here
    if (ratio := moment_ratio(floors)) < 1:
        gamma_z = sway.magnifier(ratio)
        yield from ((each * floors.horizontal_load, 0.005) for each in (gamma_z, 0.95 * gamma_z))
    for load, factors in (
        (floors.vertical_load, (1, 1 / 1.4)),
        (floors.horizontal_load, (1, 1 / 0.84) if with_factors else (1,)),
    ):
        for factor in factors:
            yield from (
                (factor * each, 0.005) for each in (load, storeys.carried(load), np.cumsum(load))
            )


def _lengths(case: CaseRead) -> Iterator[tuple[FloatArray, float]]:
    floors = case.floors
    z, heights = floors.elevation, np.diff(floors.elevation, prepend=0.0)
    yield from ((each, 0.002) for each in (z, heights, z - heights, z - heights / 2, z[-1] - z))
    yield (heights + np.append(heights[1:], 0)) / 2, 0.002  # of facade that a floor takes
    rounding = _rounding(case)
    for u in (floors.displacement, floors.displacement / 0.84)[: 1 + case.is_factored_here]:
        drifts = np.diff(u, prepend=0.0)
        yield u, 0.005 + rounding
        yield drifts, 0.005 + rounding * np.abs(u).max() / np.abs(drifts).max()
        if floors.gravity_displacement is not None:
            yield u + floors.gravity_displacement, 0.01 + rounding
            yield u - floors.gravity_displacement, 0.01 + rounding


def _rounding(case: CaseRead) -> float:
    """Return the last digit of the displacements, as a share of the largest."""
    written = case.choice.block.measures(case.choice.movement, case.rows) / (
        case.choice.movement.meaning.scale or 1
    )
    return min(last_digit(np.round(written, 12)) / np.abs(written).max(), 0.02)


def _is_level(values: FloatArray, case: CaseRead) -> bool:
    """Tell elevations from another datum, and storey heights that differ only at an end."""
    z = case.floors.elevation
    steps = np.diff(z)
    if len(z) < 3:
        return False
    is_base_settled = case.reading.options.base_level is not None
    candidates = [np.diff(values), values[:-1], *([values[1:]] if is_base_settled else [])]
    return any(np.allclose(each, steps, rtol=0, atol=0.02) for each in candidates)


def products(case: CaseRead) -> Iterator[tuple[FloatArray, float]]:
    """Yield the moments that a hand calculation tabulates, and their running sums."""
    floors = case.floors
    z, load, force, u = (
        floors.elevation,
        floors.vertical_load,
        floors.horizontal_load,
        floors.displacement,
    )
    heights, drifts = np.diff(z, prepend=0.0), np.diff(u, prepend=0.0)
    rounding = _rounding(case)
    of_drifts = rounding * np.abs(u).max() / np.abs(drifts).max()
    moments = [(force * z, 0.0), (storeys.carried(force) * heights, 0.0), (load * u, rounding)]
    moments += [(storeys.carried(load) * drifts, of_drifts), (load * z, 0.0)]
    if floors.gravity_displacement is not None:
        lean = floors.gravity_displacement
        moments += [(load * lean, 0.03), (load * (u + lean), 0.02), (load * (u - lean), 0.02)]
    for moment, share in moments:
        above = storeys.carried(moment)
        yield from (
            (each, 0.01 + share) for each in (moment, above, above - moment, np.cumsum(moment))
        )


def _ratios(case: CaseRead) -> list[FloatArray]:
    floors = case.floors
    z, u, force = floors.elevation, floors.displacement, floors.horizontal_load
    heights, drifts = np.diff(z, prepend=0.0), np.diff(u, prepend=0.0)
    shares = [
        each / each.sum()
        for each in (force, force * z, floors.vertical_load, floors.vertical_load * u)
    ]
    with np.errstate(divide="ignore", invalid="ignore"):
        quotients = [drifts / heights, u / z, z / z[-1], u / u[-1], force / floors.vertical_load]
        return [*shares, *quotients, *(1 / each for each in quotients), *_stability_index(case)]


def _stability_index(case: CaseRead) -> list[FloatArray]:
    floors = case.floors
    if not floors.horizontal_load[-1]:
        return []
    return [
        storeys.stability_index(
            floors.elevation, floors.vertical_load, floors.horizontal_load, floors.displacement
        )
    ]


def _is_magnifier(values: FloatArray, case: CaseRead) -> bool:
    """Tell B2 or γest by storey, or γz itself, which may stand in one cell alone."""
    ratio = moment_ratio(case.floors)
    if (values[values != 0] < 1).any():
        return False
    stated = sway.moment_ratio(values[values != 0])
    indices = [each / rs for each in _stability_index(case) for rs in (1, 0.85)]
    return any(
        np.allclose(stated, np.broadcast_to(each, values.shape)[values != 0], rtol=0.05, atol=0.005)
        for each in (np.array(ratio), *indices)
    )


def _is_part(column: Series, case: CaseRead) -> bool:
    """Tell a column that, with its neighbours or the others of its kind, makes up a load in use."""
    block, choice = case.choice.block, case.choice
    spare = [
        e
        for e in block.columns
        if e not in choice.used
        and _dimension(e) in ("force", "")
        and block.measures(e, case.rows).any()
    ]
    at = spare.index(column)
    groups = [
        spare[a:b]
        for a in range(max(at - _MAX_PARTS, 0), at + 1)
        for b in range(at + 1, min(a + _MAX_PARTS, len(spare)) + 1)
    ]
    groups.append(
        [
            e
            for e in spare
            if e.quantity in ("dead_load", "live_load") and e.meaning.basis == column.meaning.basis
        ]
    )
    totals = [
        sum(block.measures(part, case.rows) for part in load.parts)
        for load in (choice.vertical, choice.horizontal)
    ]
    for group in groups:
        if len(group) > 1 and column in group:
            parts = [
                block.measures(each, case.rows)
                for each in sorted(group, key=lambda e: e.quantity == "live_load")
            ]
            # Unknown parts must share one factor: two free ones would fit almost any total.
            if any(each.quantity == "live_load" for each in group):
                found = (combines(np.asarray(total), parts) for total in totals)
            else:
                found = (
                    factor_among(np.asarray(total), np.sum(parts, axis=0), (1, 1.4, 0.84), 0.002)
                    for total in totals
                )
            if any(found):
                return True
    # The total of the parts in use, and the parts of a subtotal.
    loads = [load for load in (choice.vertical, choice.horizontal) if len(load.parts) > 1]
    own = block.measures(column, case.rows)
    if any(
        combines(own, [block.measures(part, case.rows) for part in load.parts]) == 1
        for load in loads
    ):
        return True
    same_kind = [block.measures(e, case.rows) for e in spare if e.quantity == column.quantity]
    return len(same_kind) > 1 and any(
        agree(block.measures(part, case.rows), np.sum(same_kind, axis=0))
        for part in choice.vertical.parts
    )


def _has_no_bearing(column: Series, values: FloatArray, case: CaseRead) -> bool:
    block, meaning, kind = case.choice.block, column.meaning, _dimension(column)
    if column.quantity in ("storey", "case") or column is case.choice.label:
        return True
    is_count = len(values) > 2 and (np.abs(np.diff(values)) == 1).all()
    if kind == "other" or (not meaning.unit and (is_count or (values == 1).all())):
        return True
    is_service = re.search("sls|els|servic", meaning.name)
    if is_service and any(each.meaning.basis == "design" for each in case.choice.used):
        return True
    if dimension(meaning.unit) != "force" and re.fullmatch(vocabulary.NO_BEARING, meaning.name):
        return True
    if re.fullmatch(vocabulary.LOAD_FACTOR, meaning.name):
        return is_basis_settled(case)
    directions = {each.meaning.direction for each in case.choice.used} - {""}
    if meaning.direction and directions and meaning.direction not in directions:
        for group, used in (
            ("horizontal", case.choice.horizontal.parts[0]),
            ("movement", case.choice.movement),
        ):
            if column.quantity in GROUPS[group]:
                main = np.abs(block.measures(used, case.rows)).max()
                return bool(np.abs(values).max() < CROSSWISE * main)
    # Data written beside the table: each number has its name in the cell to its left.
    left = [each for each in block.columns if each.position == column.position - 1]
    names = [
        meaning_of([str(each.cells.get(row, ""))]).name
        for each in left
        for row, value in zip(case.rows, values, strict=True)
        if value
    ]
    return bool(names) and all(re.fullmatch(vocabulary.NO_BEARING, name) for name in names)


def may_matter(block: Block) -> bool:
    """Tell whether a table that gave no case holds more than levels and data of the wind."""
    return any(
        block.measures(column).any()
        and column.quantity not in ("storey", "case", "ignore", *vocabulary.LEVELS)
        and dimension(column.meaning.unit) != "other"
        and not re.fullmatch(vocabulary.NO_BEARING, column.meaning.name)
        for column in block.columns
    )


def is_basis_settled(case: CaseRead) -> bool:
    """Tell whether a load factor in the file leaves no question of what the weights are."""
    marks = [part.meaning.basis for part in case.choice.vertical.parts]
    return bool(case.reading.options.values or case.is_factored_here or all(marks))


def load_factor_doubt(name: str) -> Doubt:
    """Return the doubt about a load factor that the weights may not include."""
    return Doubt(Note("load factor", name=name), {"values": "characteristic"}, {"values": "design"})


def doubt_about(column: Series, case: CaseRead) -> Doubt:
    """Return the doubt about an unexplained column, with the reading that its size suggests."""
    kind, values = _dimension(column), case.choice.block.measures(column, case.rows)
    header, confirm = column.header, {"columns": {column.handle: "ignore"}}
    if re.fullmatch(vocabulary.LOAD_FACTOR, column.meaning.name):
        return load_factor_doubt(header)
    if (
        kind == "moment"
        or column.meaning.is_formula
        or header.startswith("θ")
        or re.fullmatch(vocabulary.RESULTS, column.meaning.name)
    ):
        return Doubt(Note("result differs", header=header), confirm=confirm)
    role, roles = _likely_role(column, values, case, kind)
    if not role:
        return Doubt(Note("unused column", header=header), confirm=confirm)
    note = Note("unused column, likely", header=header, role=Note(role))
    return Doubt(note, {"columns": roles}, confirm)


def _likely_role(
    column: Series, values: FloatArray, case: CaseRead, kind: str
) -> tuple[str, dict[str, Any]]:
    block, choice = case.choice.block, case.choice
    size = np.abs(values).max()

    def instead_of(used: list[Series], role: str) -> tuple[str, dict[str, Any]]:
        return f"another {_WORDS[role]}", {each.handle: "ignore" for each in used} | {
            column.handle: role
        }

    def total(load: Load) -> FloatArray:
        return np.asarray(np.sum([block.measures(p, case.rows) for p in load.parts], axis=0))

    if kind == "length":
        if column.quantity in vocabulary.LEVELS:
            role = "elevation" if column.quantity in ("elevation", "level") else "storey_height"
            return instead_of([choice.level], role)
        if size > 0.05 * case.floors.elevation[-1]:
            return "", {}
        return instead_of(
            [choice.movement], "drift" if column.quantity == "drift" else "displacement"
        )
    forces = np.abs(total(choice.horizontal)).max()
    if kind != "force" and (kind or size < 0.1 * forces):
        return "", {}
    is_weight = column.quantity in (*GROUPS["vertical"], "live_load") or (
        column.quantity not in GROUPS["horizontal"] and size > 3 * forces
    )
    load, role = (
        (choice.vertical, case.reading.vertical)
        if is_weight
        else (choice.horizontal, case.reading.horizontal)
    )
    is_whole = column.quantity in (*vocabulary.VERTICAL, *vocabulary.HORIZONTAL)
    if is_whole and is_weight and column.meaning.direction.isdigit():  # P1, P2, …: one a column
        numbered = (
            each for each in block.having(column.quantity) if each.meaning.direction.isdigit()
        )
        return "more weight", {each.handle: role for each in numbered}
    if is_whole or factor_among(values, total(load), LOAD_FACTORS[1:5]):
        return instead_of(load.parts, column.quantity if is_whole else role)
    return f"more {_WORDS[role]}", load.roles(role) | {column.handle: role}


_WORDS = dict.fromkeys(vocabulary.VERTICAL, "weight") | dict.fromkeys(
    vocabulary.HORIZONTAL, "force"
)
_WORDS |= {"elevation": "level", "storey_height": "level", "displacement": "sway", "drift": "sway"}
