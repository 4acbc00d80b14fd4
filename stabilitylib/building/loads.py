"""Characteristic gravity and wind loads of a building."""

from dataclasses import dataclass

import numpy as np

from stabilitylib.building.description import Building, Point
from stabilitylib.building.layout import outline
from stabilitylib.building.model import Model
from stabilitylib.equations import wind
from stabilitylib.equations.ranges import FloatArray
from stabilitylib.errors import InputError


@dataclass(frozen=True, eq=False)
class Gravity:
    """One gravity action on the joints, with each floor's total in kN and its Σ P·(x, y)."""

    joints: FloatArray
    floors: FloatArray
    moments: FloatArray


def gravity(model: Model) -> tuple[Gravity, Gravity]:
    """Return the dead and the live load, at the joints by tributary area.

    A cantilever brings its moment to the edge joints, and a point load is shared by the
    crossings around it.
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
            shares, overhang = _shares(building, point.at)
            force[point.levels, : len(shares)] += getattr(point, name) * shares
            moment[point.levels, : len(shares)] += getattr(point, name) * shares[:, None] * overhang
        _pass_to_nearest(model, force, moment)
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
    forces, widths, middles = _facades(building, axis)
    through = outline(building).mean(axis=2)
    lines = middles + building.wind.eccentricity * widths
    through[:, 1 - axis] = (forces * lines).sum(axis=0) / forces.sum(axis=0)
    return forces.sum(axis=0), through


def _wind_torques(model: Model, axis: int) -> FloatArray:
    """Return the joint loads that move the wind by the standard's eccentricity."""
    forces, widths, _ = _facades(model.building, axis)
    loads = np.zeros((len(model.joints), 6))
    torques = model.building.wind._either_side * (forces * widths).sum(axis=0)
    loads[model._one_joint_a_floor(), 5] = torques
    return loads


def _facades(building: Building, axis: int) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Return the force, width and middle of the half storeys below and above each floor."""
    site, edges = building.wind, outline(building)[:, 1 - axis]
    edges = np.array([edges, np.roll(edges, -1, axis=0)])
    halves = np.array([building.heights, (*building.heights[1:], 0)]) / 2
    widths, (_, pressure) = np.ptp(edges, axis=2), wind_profile(building, axis)
    forces = wind.line_load(pressure, (site.drag_x, site.drag_y)[axis], widths) * halves
    return forces, widths, edges.mean(axis=2)


def _tributary_areas(model: Model) -> tuple[FloatArray, FloatArray]:
    """Return by floor and plan point the area carried, and its moments about the point."""
    building, points = model.building, model.layout.points
    edges = outline(building)
    widths, moments = [], []
    for axis, lines in enumerate((building.grid.x, building.grid.y)):
        bounds = np.concatenate([[-np.inf], np.add(lines[1:], lines[:-1]) / 2, [np.inf]])
        width = np.diff(np.clip(bounds, edges[:, axis, :1], edges[:, axis, 1:]))
        moment = np.zeros_like(width)
        for end, outward in ((0, np.minimum), (-1, np.maximum)):
            reach = outward(edges[:, axis, end] - lines[end], 0)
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
    return area, lever


def _shares(building: Building, place: Point) -> tuple[FloatArray, FloatArray]:
    """Return each crossing's share of a load by the lever rule, and how far it is off the grid."""
    along_x, along_y = (
        np.array([np.interp(at, lines, unit) for unit in np.eye(len(lines))])
        for at, lines in zip(place, (building.grid.x, building.grid.y), strict=True)
    )
    on_grid = along_x @ building.grid.x, along_y @ building.grid.y
    return np.outer(along_y, along_x).ravel(), np.subtract(place, on_grid)


def _pass_to_nearest(model: Model, force: FloatArray, moment: FloatArray) -> None:
    """Move the load of a crossing that has no member to the nearest joints, with its moment."""
    points, is_bare = model.layout.points, model.joint_of[0, 1:] < 0
    for floor, point in zip(*np.nonzero(is_bare & (force > 0)), strict=True):
        distance = np.where(is_bare[floor], np.inf, np.linalg.norm(points - points[point], axis=1))
        nearest = np.flatnonzero(distance < distance.min() + 1e-6)
        share, offset = (
            force[floor, point] / len(nearest),
            points[point] - points[nearest].mean(axis=0),
        )
        force[floor, nearest] += share
        moment[floor, nearest] += share * offset + moment[floor, point] / len(nearest)
        force[floor, point] = moment[floor, point] = 0


def unsupported_floors(model: Model) -> list[int]:
    """Return the storeys, from 1, whose floor reaches a crossing with no column, wall or beam."""
    is_bare = (model.joint_of[0, 1:] < 0) & (_tributary_areas(model)[0] > 0)
    return [int(floor) + 1 for floor in np.flatnonzero(is_bare.any(axis=1))]
