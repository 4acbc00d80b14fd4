"""Whether frames, walls or both brace a building, which sets the limit on α."""

from typing import TYPE_CHECKING

import numpy as np

from stabilitylib.building.model import WALL
from stabilitylib.equations import storeys

if TYPE_CHECKING:
    from stabilitylib.building.analysis import Analysis

_WALLS_ALONE = 0.85  # the standard says "exclusively"; this share is our reading of it
_WALLS_COUNT = 0.5  # of the height


def bracing(analysis: "Analysis", axis: int) -> str:
    """Return frames, mixed or walls, judged over the whole height."""
    model, heights = analysis.model, np.array(analysis.building.heights)
    is_wall = (model.kind == WALL) & (model.sides.argmax(axis=1) == axis)
    reach = heights[np.unique(model.storey[is_wall])].sum() / heights.sum()
    if reach < _WALLS_COUNT - 1e-9:
        return "frames"
    # The areas of two moment diagrams: the walls' own bending, and the overturning moment.
    ends = analysis.under_horizontal(axis).end_forces[is_wall, :, 4 + axis]
    in_walls = abs(heights[model.storey[is_wall]] @ (ends[:, 0] - ends[:, 1]) / 2)
    added = storeys.storey_moments(analysis.elevations, analysis.horizontal[axis].floors)
    overturning = heights @ (storeys.carried(added) - added / 2)
    return "walls" if min(reach, in_walls / overturning) >= _WALLS_ALONE else "mixed"
