"""A stand-in for Cavalheiro's building, whose plan our copy lacks.

From the thesis: C25, columns of 20 × 50 cm, beams of 15 × 50 cm, a core of four 15 × 70 cm
columns, the wind and the outer size. The grid, the cantilevers and the loads are assumed.
"""

from stabilitylib.building.building_file import make_building
from stabilitylib.building.description import Building

DIRECTIONS = {"90°": "+y", "270°": "-y", "0°": "+x", "180°": "-x"}


def stand_in(storeys: int, core: bool, cantilever: float = 1.5, gamma_f3: float = 1.1) -> Building:
    """Return the stand-in, with cantilevers of a length in m on its +x and −y sides."""
    lift = [
        {"at": [(6.4, 4.4), (9.6, 8.8)], "bx": 0.70, "by": 0.15},
        {"at": [(9.6, 4.4), (6.4, 8.8)], "bx": 0.15, "by": 0.70},
    ]
    drag_x, drag_y = (1.11, 1.19) if storeys <= 7 else (1.16, 1.25)
    return make_building(
        name=f"Stand-in, {storeys} storeys, {'with a' if core else 'no'} core",
        concrete={"fck": 25, "modulus": "eci"},
        storeys={"count": storeys, "height": 2.8},
        grid={"x": [0, 3.2, 6.4, 9.6, 12.8, 16.0], "y": [0, 4.4, 8.8, 13.2]},
        columns={"bx": 0.20, "by": 0.50, "change": lift if core else []},
        beams={"width": 0.15, "depth": 0.50},
        cantilevers=[{"side": side, "length": cantilever} for side in ("+x", "-y")],
        loads={"dead": 8.0, "live": 1.5},
        wind={"v0": 45, "category": "IV", "size_class": "B", "drag_x": drag_x, "drag_y": drag_y},
        analysis={"gamma_f3": gamma_f3},
    )
