"""Characteristic gravity and wind loads of a building."""

from dataclasses import dataclass

import numpy as np

from stabilitylib.building.description import Building
from stabilitylib.building.model import Model
from stabilitylib.equations import wind
from stabilitylib.equations.ranges import FloatArray
from stabilitylib.errors import InputError

_SIDES = {"-x": (0, 0), "+x": (0, 1), "-y": (1, 0), "+y": (1, 1)}


@dataclass(frozen=True, eq=False)
class Gravity:
    """One gravity action on the joints, with each floor's total in kN and its Σ P·(x, y)."""

    joints: FloatArray
    floors: FloatArray
    moments: FloatArray


def outline(building: Building) -> FloatArray:
    """Return the edges of each floor, cantilevers included: (floor, x or y, low or high), in m."""
    grid, half = building.grid, (building.loads.width or 0) / 2
    edges = np.array([[grid.x[0], grid.x[-1]], [grid.y[0] - half, grid.y[-1] + half]])
    floors = np.tile(edges, (len(building.heights), 1, 1))
    for number, cantilever in enumerate(building.cantilevers, start=1):
        axis, end = _SIDES[cantilever.side]
        if axis and building.is_plane:
            raise InputError(f"cantilevers[{number}]: a plane frame has only the sides +x and -x")
        floors[cantilever.levels, axis, end] = edges[axis, end] + (2 * end - 1) * cantilever.length
    return floors


def gravity(model: Model) -> tuple[Gravity, Gravity]:
    """Return the dead and the live load, at the joints by tributary area.

    A cantilever brings its moment to the edge joints, and a point load to the nearest joint.
    """
    building = model.building
    area, lever = _tributary_areas(model)
    actions = []
    for name in ("dead", "live"):
        intensity = np.full(len(area), float(getattr(building.loads, name)))
        for change in building.loads.change:
            if getattr(change, name) is not None:
                intensity[change.levels] = getattr(change, name)
        force, moment = intensity[:, None] * area, intensity[:, None, None] * lever
        for number, point in enumerate(building.loads.point, start=1):
            edges = outline(building)[point.levels]
            if np.any(point.at < edges[..., 0]) or np.any(point.at > edges[..., 1]):
                raise InputError(f"loads.point[{number}].at: {list(point.at)} is outside the floor")
            for floor in np.arange(len(area))[point.levels]:
                nearest = _nearest_carried(model, floor, np.array(point.at))[0]
                force[floor, nearest] += getattr(point, name)
                moment[floor, nearest] += getattr(point, name) * (
                    point.at - model.layout.points[nearest]
                )
        moments = force @ model.layout.points + moment.sum(axis=1)
        actions.append(Gravity(model.joint_loads(force, moment), force.sum(axis=1), moments))
    return actions[0], actions[1]


def wind_class(building: Building, axis: int) -> str:
    """Return the size class for wind along x (0) or y (1)."""
    width = np.ptp(outline(building)[:, 1 - axis], axis=1).max()
    return building.wind.size_class or wind.size_class(max(sum(building.heights), width))


def wind_profile(building: Building, axis: int) -> tuple[FloatArray, FloatArray]:
    """Return S2 and the dynamic pressure in kN/m² at each floor."""
    site = building.wind
    s2 = wind.s2(np.cumsum(building.heights), site.category, wind_class(building, axis))
    return s2, wind.pressure(wind.speed(site.v0, s2, s1=site.s1, s3=site.s3))


def wind_forces(building: Building, axis: int) -> tuple[FloatArray, FloatArray]:
    """Return each floor's force in kN for wind along x (0) or y (1), and where it acts."""
    site, edges = building.wind, outline(building)
    _, pressure = wind_profile(building, axis)
    width = np.ptp(edges[:, 1 - axis], axis=1)
    line_load = wind.line_load(pressure, (site.drag_x, site.drag_y)[axis], width)
    through = edges.mean(axis=2)
    through[:, 1 - axis] += site.eccentricity * width
    return wind.storey_forces(line_load, building.heights), through


def _tributary_areas(model: Model) -> tuple[FloatArray, FloatArray]:
    """Return by floor and plan point the area carried, and its moments about the point."""
    building, points = model.building, model.layout.points
    edges = outline(building)
    widths, moments = [], []
    for axis, lines in enumerate((building.grid.x, building.grid.y)):
        inner = np.diff(lines, prepend=lines[0]) / 2 + np.diff(lines, append=lines[-1]) / 2
        width, moment = np.tile(inner, (len(edges), 1)), np.zeros((len(edges), len(lines)))
        for end in (0, -1):
            reach = edges[:, axis, end] - lines[end]
            width[:, end] += np.abs(reach)
            moment[:, end] += reach * np.abs(reach) / 2
        widths.append(width)
        moments.append(moment)
    crossings = len(building.grid.x) * len(building.grid.y)
    area, lever = np.zeros((len(edges), len(points))), np.zeros((len(edges), len(points), 2))
    for target, along_x, along_y in (
        (area, *widths),
        (lever[..., 0], moments[0], widths[1]),
        (lever[..., 1], widths[0], moments[1]),
    ):
        target[:, :crossings] = (along_y[:, :, None] * along_x[:, None, :]).reshape(len(edges), -1)
    # A crossing with neither a column nor a beam passes its load, and its moment, to the nearest.
    for floor, point in zip(*np.nonzero((model.joint_of[1:] < 0) & (area > 0)), strict=True):
        nearest = _nearest_carried(model, floor, points[point])
        share, offset = (
            area[floor, point] / len(nearest),
            points[point] - points[nearest].mean(axis=0),
        )
        area[floor, nearest] += share
        lever[floor, nearest] += share * offset + lever[floor, point] / len(nearest)
        area[floor, point] = lever[floor, point] = 0
    return area, lever


def _nearest_carried(model: Model, floor: int, place: FloatArray) -> np.typing.NDArray[np.intp]:
    distance = np.linalg.norm(model.layout.points - place, axis=1)
    distance[model.joint_of[floor + 1] < 0] = np.inf
    return np.flatnonzero(distance < distance.min() + 1e-6)
