"""Accounting for the numbers outside the floors: totals, results, data, and other tables."""

import re
from itertools import pairwise

import numpy as np

from stabilitylib._doubts import Doubt
from stabilitylib.equations import sway
from stabilitylib.equations.ranges import FloatArray
from stabilitylib.files._storeys import vocabulary
from stabilitylib.files._storeys.block import Block
from stabilitylib.files._storeys.case import CaseRead
from stabilitylib.files._storeys.floors import moment_ratio
from stabilitylib.files._storeys.leftovers import LOAD_FACTORS, is_basis_settled, load_factor_doubt
from stabilitylib.files._storeys.meaning import dimension, meaning_of
from stabilitylib.files._storeys.relations import last_digit
from stabilitylib.files._storeys.values import Rows, is_value, number_and_unit
from stabilitylib.files._storeys.vocabulary import FORCES
from stabilitylib.files.cells import Cell
from stabilitylib.files.headers import simplify
from stabilitylib.files.numbers import parse_number
from stabilitylib.notes import Note

_LOAD_WORDS = r"carga|load|peso|weight|forca|force|reservat|caixa|tank|desloc|displ|drift|desaprumo"


def wrong_totals(block: Block, cases: list[CaseRead]) -> list[Doubt]:
    """Doubt a total under a load that is not the sum, the mean or the largest of its rows."""
    doubts = []
    loads = {part for c in cases for part in c.choice.vertical.parts + c.choice.horizontal.parts}
    for column in (each for each in block.columns if each in loads):
        spans = [block.floors, *(case.choice.block.floors for case in cases)]
        for top, bottom in pairwise(sorted([0, *block.totals])):  # for subtotals
            spans += filter(None, [[row for row in block.floors if top < row < bottom]])
        values = [np.nan_to_num(block.numbers(column, rows)) for rows in spans]
        fair = np.array([[v.sum(), v.mean(), np.abs(v).max()] for v in values]).ravel()
        for row in block.totals:
            (stated,) = block.numbers(column, [row])
            label = simplify(str(block.sheet.rows[row - 1][0])[:40])
            is_result = re.fullmatch(vocabulary.RESULTS, label)
            if abs(stated) > 0 and not is_result and not _is_among(stated, fair, 0.005):
                note = Note(
                    "wrong total", header=column.header, stated=stated, total=values[0].sum()
                )
                doubts.append(Doubt(note, confirm={"skip_rows": str(row)}))
    return doubts


def loose_rows(
    rows: Rows, blocks: list[Block], cases: list[CaseRead]
) -> tuple[list[int], list[Doubt]]:
    """Return the rows whose numbers nothing explains, and the doubts about results and factors.

    `rows` are those of one sheet that hold no floor, and `blocks` the tables of that sheet.
    """
    known = _results(blocks, cases)
    totals = {row for block in blocks for row in block.totals}
    last_floor = max((max(block.floors) for block in blocks), default=np.inf)
    names = {simplify(label) for case in cases for label in case.floors.labels}
    unexplained, doubts = [], []
    for number, row in rows.items():
        if str(row[0]).startswith("#"):
            continue
        for label, cells, unit in _entries(row):
            name = meaning_of([label]).name if label else ""
            readings = [_readings(cell) for cell in cells]
            if re.fullmatch(vocabulary.GAMMA_Z, name) and blocks:
                doubts += _other_gamma_z(number, readings[0], cases)
            elif re.fullmatch(vocabulary.LOAD_FACTOR, name):
                if not all(map(is_basis_settled, cases)) and max(readings[0], default=0) > 1.15:
                    doubts.append(load_factor_doubt(label))
            elif re.fullmatch(r"(m1|deltam)\w*", name) and len(cells) == 1 and blocks:
                if not any(_is_among(value, known, 0.02) for value in readings[0]):
                    note = Note("other result", row=number, name=label)
                    doubts.append(Doubt(note, confirm={"skip_rows": str(number)}))
            elif number in totals or re.fullmatch(vocabulary.NO_BEARING, name):
                continue
            elif not all(
                any(not v or _is_among(v, known, 0.002) for v in each) for each in readings
            ):
                # One named number cannot be a column, and matters only if it may be a load.
                is_load = dimension(unit) == "force" or re.search(_LOAD_WORDS, name)
                is_row = (
                    len(cells) > 1
                    or not label
                    or name in names
                    or (number > last_floor and not unit and _is_under_a_load(number, cases))
                )
                if (is_load and dimension(unit) != "other") or is_row:
                    unexplained.append(number)
    return list(dict.fromkeys(unexplained)), doubts


def _is_under_a_load(number: int, cases: list[CaseRead]) -> bool:
    parts = [part for c in cases for part in c.choice.vertical.parts + c.choice.horizontal.parts]
    return any(is_value(part.cells.get(number, "")) for part in parts)


def _entries(row: list[Cell]) -> list[tuple[str, list[Cell], str]]:
    """Return each run of numbers in a row, with the text before it and its unit."""
    entries: list[tuple[str, list[Cell], str]] = []
    label, is_open = "", False
    for cell in (part for each in row for part in _name_and_value(each) if part not in ("", "=")):
        if is_value(cell):
            if not is_open:
                entries.append((label, [], number_and_unit(cell)[1] or meaning_of([label]).unit))
            entries[-1][1].append(cell)
            is_open = True
        elif is_open and dimension(unit := str(cell).strip("()[] ")):
            entries[-1] = (*entries[-1][:2], unit)
        else:
            label, is_open = str(cell)[:80], False
    return entries


def _name_and_value(cell: Cell) -> list[Cell]:
    """Split a cell such as 'γf = 1,4' in two."""
    name, *value = re.split("[=≈]", cell) if isinstance(cell, str) else [""]
    return [name.strip(), value[-1].strip()] if value and is_value(value[-1].strip()) else [cell]


def _readings(cell: Cell) -> list[float]:
    """Return a cell's value under either decimal mark."""
    values = (parse_number(number_and_unit(cell)[0], mark) for mark in ("point", "comma"))
    return [value for value in values if value is not None]


def _results(blocks: list[Block], cases: list[CaseRead]) -> FloatArray:
    """Return the sums and the results that a spreadsheet may show beside its table."""
    known: list[float] = []
    for block in blocks + [case.choice.block for case in cases]:
        known += [np.nansum(block.numbers(column)) for column in block.columns]
    for case in cases:
        floors, factors = case.floors, LOAD_FACTORS if case.is_factored_here else (1,)
        first_order = sway.overturning_moment(floors.elevation, floors.horizontal_load)
        ratio = moment_ratio(floors)
        sums = (
            first_order,
            ratio * first_order,
            floors.vertical_load.sum(),
            floors.horizontal_load.sum(),
        )
        known += [
            each * factor / unit
            for each in sums
            for factor in factors
            for unit in (1, FORCES["tf"], 0.01, FORCES["tf"] / 100)
        ]
        known += [ratio, floors.elevation[-1], len(floors.elevation)]
        known += [abs(floors.displacement[-1]) * unit for unit in (1, 100, 1000)]
        if ratio < 1:
            known += [float(sway.magnifier(ratio)), float(sway.amplifier(sway.magnifier(ratio)))]
    return np.array(known)


def _is_among(value: float, known: FloatArray, share: float) -> bool:
    rounding = min(last_digit(np.array([value])) / 2, 0.02 * abs(value))
    return bool((np.abs(np.abs(known) - abs(value)) <= share * np.abs(known) + rounding).any())


def _other_gamma_z(number: int, readings: list[float], cases: list[CaseRead]) -> list[Doubt]:
    """Doubt a γz in the file that none of its cases gives, with γf3 of 1 or 1.1."""
    stated = min(readings, default=0)
    ratios = np.array(
        [moment_ratio(case.floors) / gamma_f3 for case in cases for gamma_f3 in (1, 1.1)]
    )
    ours = sway.magnifier_or_nan(ratios)
    rounding = min(last_digit(np.array([stated])) / 2, 0.05)
    if not 1 <= stated < 10 or (np.abs(ours - stated) <= rounding + 0.01 * (ours - 1)).any():
        return []
    note = Note("other gamma_z", row=number, stated=stated)
    return [Doubt(note, confirm={"skip_rows": str(number)})]
