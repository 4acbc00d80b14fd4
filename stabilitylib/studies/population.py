"""Plausible synthetic buildings, drawn from a seed, and one row of results for each.

The ranges are listed in docs/studies.md. Changing any of them changes every study.
"""

import random
from collections.abc import Sequence
from typing import Any, TypeVar

import numpy as np

from stabilitylib.building.building_file import make_building
from stabilitylib.building.description import Building
from stabilitylib.checking.analysis import Analysis
from stabilitylib.checking.checks import building_case
from stabilitylib.equations import concrete, sway
from stabilitylib.files.study_results import IRREGULARITIES
from stabilitylib.mechanics.solver import BLAS
from stabilitylib.studies.sizing import sized_columns

_Item = TypeVar("_Item")


class _Dice:
    """Draws from random() alone, the one sequence that Python keeps between its versions."""

    def __init__(self, seed: int, number: int) -> None:
        self._next = random.Random(f"{seed}/{number}").random

    def between(self, low: float, high: float) -> float:
        return round(low + (high - low) * self._next(), 2)

    def among(self, items: Sequence[_Item]) -> _Item:
        return items[int(len(items) * self._next())]


def draw_building(seed: int, number: int) -> tuple[Building, str]:
    """Return one building of a population and its irregularity. It depends on no other draw."""
    dice = _Dice(seed, number)
    storeys, height = dice.among(range(4, 41)), dice.between(2.7, 3.3)
    fck = dice.among([*range(20, 51, 5), 25, 30, 35, 40, 60, 70, 80, 90])
    system = dice.among(["frames", "mixed", "walls"])
    irregularity = dice.among([*IRREGULARITIES, "regular", "regular"])
    span_x, span_y = dice.between(4, 7), dice.between(4, 7)
    x = [round(span_x * i, 2) for i in range(dice.among([3, 4, 5]) + (storeys > 25))]
    y = [round(span_y * i, 2) for i in range(dice.among([3, 4]))]
    dead, live = dice.between(7, 11), dice.among([1.5, 2.0, 3.0])
    floor_load = (dead + live) * span_x * span_y
    columns = sized_columns(
        fck, floor_load, storeys, dice.between(0.4, 0.8), 5, dice.between(0.6, 1.7)
    )
    depth = round(max(span_x, span_y) / dice.between(8, 13), 2)
    tables: dict[str, Any] = {
        "name": f"Synthetic building {number} of seed {seed}",
        "concrete": {"fck": fck, "modulus": "eci"},
        "storeys": {"heights": [height] * storeys},
        "grid": {"x": x, "y": y},
        "columns": columns,
        "beams": {"width": dice.between(0.15, 0.25), "depth": depth, "change": []},
        "loads": {"dead": dead, "live": live},
        "wind": {
            "v0": dice.between(30, 45),
            "category": dice.among(["II", "III", "IV", "V"]),
            "drag_x": 1.2,
            "drag_y": 1.2,
        },
    }
    if system != "frames":
        # The walls alone would give this α; with frames beside them they may be more slender.
        alpha = dice.between(0.35, 1.25) if system == "walls" else dice.between(0.9, 4.0)
        weight = (dead + live) * x[-1] * y[-1] * storeys
        inertia = weight * (storeys * height / alpha) ** 2 / (1000 * float(concrete.ecs(fck)))
        tables["walls"] = _walls(x, y, inertia, dice.between(0.18, 0.25) + storeys / 200)
    if system == "walls":
        del tables["beams"]  # flat slabs, whose bending is left out
    _make_irregular(tables, irregularity, dice)
    return make_building(**tables), irregularity


def study_row(seed: int, number: int) -> dict[str, Any]:
    """Return a building's results for wind along +x. An unstable one has only its description."""
    building, irregularity = draw_building(seed, number)
    with BLAS.limit(limits=1):  # the same digits in any process
        analysis = Analysis(building)
        case = building_case(analysis, "+x")
        row = {
            "seed": seed,
            "building": number,
            "storeys": len(building.heights),
            "fck": building.concrete.fck,
            "bracing": analysis.bracing(0),
            "irregularity": irregularity,
            "zone": case.zone,
        }
        if case.gamma_z is None:
            return row
        magnifiers = analysis.storey_magnifiers("+x")["columns"]
    row |= {
        key: getattr(case, key)
        for key in ("alpha", "araujo_alpha", "f_req", "gamma_z", "rm2m1", "lambda_cr")
    }
    row |= {"favt": case.favt_raw, "largest_b2": case.largest_b2, "largest_gamma": magnifiers.max()}
    estimates = {
        "gamma_z": np.array(case.gamma_z),
        "amplifier": sway.amplifier(case.gamma_z),
        "gamma_est": np.array([storey.gamma_est for storey in case.storeys], dtype=float),
    }
    for name, value in estimates.items():
        ratios = magnifiers / value
        row |= {
            f"worst_over_{name}": ratios.max(),
            f"rms_of_{name}": np.sqrt(np.mean((ratios - 1) ** 2)),
        }
    return row


def _walls(
    x: list[float], y: list[float], inertia: float, thickness: float
) -> list[dict[str, Any]]:
    """Return a wall in the middle of each facade, each pair with this I in m⁴ if it fits."""
    length = max((6 * inertia / thickness) ** (1 / 3), 1.5)
    walls = []
    for along, (own, other) in enumerate(((x, y), (y, x))):
        half = min(length, 0.8 * own[-1]) / 2
        # Where the facade is too short, the wall makes up for it in thickness.
        wide = round(min(max(thickness, 6 * inertia / (2 * half) ** 3), 0.6), 2)
        for line in (other[0], other[-1]):
            start, end = ((own[-1] / 2 + side * round(half, 2), line) for side in (-1, 1))
            step = 1 - 2 * along
            walls.append({"start": start[::step], "end": end[::step], "thickness": wide})
    return walls


def _make_irregular(tables: dict[str, Any], irregularity: str, dice: _Dice) -> None:
    heights, walls, beams = (
        tables["storeys"]["heights"],
        tables.get("walls", []),
        tables.get("beams"),
    )
    count = len(heights)
    if irregularity == "soft storey":
        heights[0] = round(heights[0] * dice.between(1.5, 2.2), 2)
    elif irregularity == "section change":
        first, share = round(count * dice.between(0.3, 0.6)) + 1, dice.between(0.55, 0.8)
        if beams:
            beams["change"].append(
                {"storeys": (first, count), "depth": round(share * beams["depth"], 2)}
            )
        for wall in list(walls):
            walls.append(
                wall
                | {"storeys": (first, count), "thickness": round(share**2 * wall["thickness"], 2)}
            )
            wall["storeys"] = (1, first - 1)
    elif irregularity == "asymmetric":
        tables["cantilevers"] = [
            {"side": dice.among(["+x", "-x"]), "length": dice.between(0.8, 2.0)}
        ]
        if walls:
            walls[0]["thickness"] = round(walls[0]["thickness"] * dice.between(1.5, 3), 2)
        elif beams:
            beams["change"].append(
                {"along": "x", "line": 0, "depth": round(beams["depth"] * dice.between(1.3, 2), 2)}
            )
