"""A building in plan and elevation, and its results over the height."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import Rectangle

from stabilitylib.building.layout import outline
from stabilitylib.building.model import BEAM, COLUMN, WALL, Model
from stabilitylib.checking.results import Case
from stabilitylib.display.figures import COLOURS, panels
from stabilitylib.notes import Note

_INKS = {COLUMN: "black", BEAM: COLOURS[0], WALL: COLOURS[1]}


def plan_and_elevation(model: Model, language: str = "en") -> Axes:
    """Draw the ground storey from above, and the whole frame seen along y."""
    titles = [Note(key).text(language) for key in ("plan", "side view")]
    plan, side = panels(titles, "x (m)", ["y (m)", "z (m)"], height=3.2)
    ends = model.joints[model.members] + model.arms
    floors = outline(model.building)
    plan.add_patch(Rectangle(tuple(floors[0, :, 0]), *np.ptp(floors[0], axis=1), color="#eef2f5"))
    is_beam, is_ground = model.kind == BEAM, model.storey == 0
    plan.add_collection(
        LineCollection(list(ends[is_beam & is_ground][..., :2]), color=_INKS[BEAM], linewidth=0.9)
    )
    for member in np.flatnonzero(~is_beam & is_ground):
        sides = model.sides[member]
        ink = _INKS[model.kind[member]]
        plan.add_patch(Rectangle(ends[member, 0, :2] - sides / 2, *sides, color=ink, zorder=3))
    for member in np.flatnonzero(model.kind == WALL):
        (x, _, low), (_, _, high) = ends[member]
        width = model.sides[member, 0]
        side.add_patch(
            Rectangle((x - width / 2, low), width, high - low, facecolor=_INKS[WALL], alpha=0.4)
        )
    slabs = [[(x, z) for x in edges[0]] for edges, z in zip(floors, model.elevations, strict=True)]
    side.add_collection(LineCollection(slabs, color="#b9c4cd", linewidth=0.8))
    for kind in (BEAM, COLUMN):
        lines = np.unique(ends[model.kind == kind][..., [0, 2]], axis=0)
        side.add_collection(LineCollection(list(lines), color=_INKS[kind], linewidth=0.8))
    for panel in (plan, side):
        panel.set_aspect("equal", adjustable="datalim")
        panel.grid(False)
        panel.autoscale_view()
    return plan


def over_the_height(cases: Sequence[Case], language: str = "en") -> Axes:
    """Draw the displacement and B2 of each case against the elevation."""
    labels = [Note("displacement axis").text(language), "B2"]
    sway, b2 = panels(["", ""], labels, Note("elevation axis").text(language), height=3.2)
    for number, case in enumerate(cases):
        style = ("-", "--", "-.", ":")[number % 4]
        z = [0, *(storey.elevation for storey in case.storeys)]
        # Matplotlib would hide a label that starts with an underscore.
        label = f" {case.name[:30]}" if 1 < len(cases) <= 14 else None
        sway.plot(
            [0, *(1000 * storey.displacement for storey in case.storeys)], z, style, label=label
        )
        values = [np.nan if storey.b2 is None else storey.b2 for storey in case.storeys]
        b2.plot(np.repeat(values, 2), np.repeat(z, 2)[1:-1], style)
    return sway
