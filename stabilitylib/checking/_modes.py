"""What the lowest buckling mode looks like, and the period of sway."""

import numpy as np

from stabilitylib.checking._solved import Solved
from stabilitylib.equations.actions import LIVE_LEADING


def buckling_kind(solved: Solved) -> str:
    """Return what the lowest mode is: sway along x or y, twist, or local to a column."""
    model, mode = solved.model, solved.critical.mode
    centres = solved._centres(LIVE_LEADING, carried=False)
    radius = np.linalg.norm(np.ptp(model._plan.outline[0], axis=1)) / np.sqrt(12)
    tilts = mode[model.members[model._is_upright], 3:5]
    sizes = {
        "local": 0.1 * np.abs(tilts).max() * min(solved.building.heights),
        "x": np.abs(model.floor_sway(mode, 0, centres)).max(),
        "y": np.abs(model.floor_sway(mode, 1, centres)).max(),
        "twist": radius * np.abs(model.floor_twist(mode)).max(),
    }
    return max(sizes, key=sizes.__getitem__)


def period(solved: Solved, axis: int) -> float:
    """Return the first period of sway in s, with Ecs, gross sections and the mass of G + 0.3·Q."""
    return solved._in_service.vibration.along(axis)
