"""A stand-in for Cavalheiro's building, whose plan our copy lacks.

From the thesis: C25, columns of 20 × 50 cm, beams of 15 × 50 cm, a lift core of four 15 × 70 cm
walls, the wind and the outer size. The grid, the core's layout, the cantilevers and the loads are
assumed.
"""

from typing import Any

from stabilitylib.building.building_file import make_building
from stabilitylib.building.description import Building

DIRECTIONS = {"90°": "+y", "270°": "-y", "0°": "+x", "180°": "-x"}
_X, _Y = [0, 3.2, 6.4, 9.6, 12.8, 16.0], [0, 4.4, 8.8, 13.2]
_LEFT, _FRONT = _X[2], _Y[1]  # the corner of the lift's shaft that is on the grid
_LEG = 0.7


def stand_in(
    storeys: int, core: bool, cantilever: float = 1.5, gamma_f3: float = 1.1, *, shaft: float = 1.8
) -> Building:
    """Return the stand-in, with cantilevers of a length in m on its +x and −y sides.

    The core is two L-shaped walls at opposite corners of a square shaft, whose side is `shaft`.
    """
    right, back = _LEFT + shaft, _FRONT + shaft
    lines = [[(0, y), (_X[-1], y)] for y in _Y] + [[(x, 0), (x, _Y[-1])] for x in _X]
    lines.append([(_LEFT, back), (right, back), (right, _FRONT)])
    columns = [
        {"x": x, "y": y, "bx": 0.20, "by": 0.50}
        for y in _Y
        for x in _X
        if not (core and (x, y) == (_LEFT, _FRONT))
    ]
    corners = [
        [(_LEFT + _LEG, _FRONT), (_LEFT, _FRONT), (_LEFT, _FRONT + _LEG)],
        [(right - _LEG, back), (right, back), (right, back - _LEG)],
    ]
    edge, front = _X[-1] + cantilever, -cantilever
    slab: dict[str, Any] = {"points": [(0, front), (edge, front), (edge, _Y[-1]), (0, _Y[-1])]}
    drag_x, drag_y = (1.11, 1.19) if storeys <= 7 else (1.16, 1.25)
    return make_building(
        name=f"Stand-in, {storeys} storeys, {'with a' if core else 'no'} core",
        concrete={"fck": 25, "modulus": "eci"},
        storeys={"count": storeys, "height": 2.8},
        plan={
            "columns": columns,
            "beams": [{"points": line, "width": 0.15, "depth": 0.50} for line in lines],
            "walls": [{"points": points, "thickness": 0.15} for points in corners if core],
            "slabs": [slab | {"thickness": 0.10, "dead": 8.0, "live": 1.5}],
        },
        wind={"v0": 45, "category": "IV", "size_class": "B", "drag_x": drag_x, "drag_y": drag_y},
        analysis={"gamma_f3": gamma_f3, "self_weight": False},
    )
