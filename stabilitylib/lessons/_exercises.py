"""The answers to the lessons' exercises. Each is computed when it is asked for."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from stabilitylib.building.building_file import changed, read_building
from stabilitylib.checking.checks import check
from stabilitylib.equations import alpha, correction, storeys, sway, wind
from stabilitylib.files.bundled import EXAMPLES
from stabilitylib.papers.paiva_applications import ten_storey_building


@dataclass(frozen=True)
class Exercise:
    answer: Callable[[], Any]
    decimals: int = 3
    tolerance: float = 0.002
    unit: str = ""


def _column(force: float = 150, side: float = 0.25) -> tuple[float, float]:
    """Return M1 and ΔM of the column of lesson 1."""
    return 4 * force, 250 * force * 4**3 / (3 * 28e6 * side**4 / 12)


def _alpha(frames: int) -> float:
    """Return α of the building of lesson 2."""
    return float(
        alpha.alpha(31, 39_306, frames * alpha.equivalent_stiffness_uniform(31, 1, 0.003774))
    )


def _ten_storeys(weight: float = 1) -> float:
    """Return γz of the building of lesson 3, with its weight times a factor."""
    floors = ten_storey_building()
    first_order = sway.overturning_moment(floors.elevation, floors.horizontal_load)
    added = sway.added_moment(weight * floors.vertical_load, floors.displacement)
    return float(sway.gamma_z(first_order, added))


def _along_y(example: str, **changes: Any) -> float | None:
    return check(changed(read_building(EXAMPLES / example), **changes)).cases[2].gamma_z


EXERCISES = {
    1: (
        Exercise(lambda: sway.gamma_z(*_column(force=300))),
        Exercise(lambda: sway.gamma_z(*_column(side=0.30))),
        Exercise(lambda: 250 * sway.moment_ratio(1.3) * _column()[0] / _column()[1], 0, 2, " kN"),
    ),
    2: (
        Exercise(lambda: _alpha(5)),
        Exercise(lambda: correction.f_req(1, 1 / 0.8), 2),
        Exercise(lambda: next(frames for frames in range(1, 20) if _alpha(frames) < 0.5), 0),
    ),
    3: (
        Exercise(
            lambda: 1000 * wind.pressure(wind.speed(35, wind.s2(20, "IV", "B"))), 0, 4, " N/m²"
        ),
        Exercise(lambda: _ten_storeys(weight=1.2)),
        Exercise(lambda: sway.amplifier(_ten_storeys())),
    ),
    4: (
        Exercise(lambda: storeys.b2(storeys.stability_index(3, 20_000, 250, 0.006))[0]),
        Exercise(lambda: sway.favt(5000, 400, 250)),
        Exercise(lambda: max(float(sway.favt(5000, 400, -250)), float(sway.gamma_z(5000, 400)))),
    ),
    5: (
        Exercise(lambda: sway.critical_factor(1.1), 1, 0.05),
        Exercise(lambda: _along_y("tower.toml", beams={"depth": 0.45})),
    ),
    6: (
        Exercise(lambda: 1000 * 140 / (30_000 - 24_000 / 3), 2, 0.03, " mm"),
        Exercise(lambda: 30_000 * 3 / 4, 0, 10, " kN"),
        Exercise(lambda: _along_y("h_block.toml", soil={"modulus": 20})),
    ),
}
