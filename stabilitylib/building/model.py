"""A building as a frame: centre-line members, fixed bases and rigid floors."""

import numpy as np

from stabilitylib.building.description import Building
from stabilitylib.building.layout import lay_out
from stabilitylib.equations.concrete import StiffnessFactors
from stabilitylib.equations.ranges import FloatArray
from stabilitylib.errors import InputError
from stabilitylib.mechanics.frame import Frame, IntArray, rectangle_torsion

COLUMN, BEAM, WALL = 0, 1, 2
_RIGID_AXIS = 1e6  # on EA, for an analysis without axial strain


class Model:
    """The joints and members of a building. Levels count from 0 at the base.

    A wall is a wide column at its middle. At each level that it reaches, the plan points along it
    are carried by its joint through rigid arms.

    Attributes:
        joint_of: the joint that carries each plan point, by axis and level; -1 where nothing does.
            The axes differ where walls meet: each beam is joined to the wall in line with it.
        kind, storey: each member's COLUMN, BEAM or WALL, and its storey from 0.
    """

    def __init__(self, building: Building) -> None:
        self.building, self.layout = building, lay_out(building)
        self.elevations = np.cumsum(building.heights)
        levels, count = len(self.elevations) + 1, len(self.layout.points)
        self.places = np.empty((levels, count, 3))
        self.places[..., :2] = self.layout.points
        self.places[..., 2] = np.append(0, self.elevations)[:, None]

        ends, self.sides, self.kind, along = self._members()
        carriers = self._carriers()
        carried = carriers[along[:, None], ends]
        is_member = carried[:, 0] != carried[:, 1]  # not a beam inside a wall's rigid arm
        ends, carried, self.sides, self.kind = (
            each[is_member] for each in (ends, carried, self.sides, self.kind)
        )
        self.walls_meet = bool((carriers[0] != carriers[1])[count:].any())
        self.storey = ends[:, 1] // count - 1
        if bare := set(range(levels - 1)) - set(self.storey[self.kind != BEAM].tolist()):
            raise InputError(f"storey {min(bare) + 1} has no column or wall")
        is_joint = np.zeros(levels * count, dtype=bool)
        is_joint[carried] = True
        number = np.where(is_joint, np.cumsum(is_joint) - 1, -1)
        flat = self.places.reshape(-1, 3)
        self.joints, self.level = flat[is_joint], np.flatnonzero(is_joint) // count
        self.members, self.arms = number[carried], flat[ends] - flat[carried]
        self.joint_of = number[carriers].reshape(2, levels, count)

    def frame(self, modulus: float, factors: StiffnessFactors) -> Frame:
        """Return the frame for E in MPa, with G = E/2.4. The factors reduce bending alone."""
        e = 1000 * modulus
        # `depth` is the side that bending about local y works on: bx, or a beam's depth.
        depth, width = self.sides.T
        area = depth * width
        bending = e * np.array([factors.column, factors.beam, factors.wall])[self.kind] * area / 12
        fixed = np.zeros((len(self.joints), 6), dtype=bool)
        fixed[self.level == 0] = True
        ei_y, ei_z = bending * depth**2, bending * width**2
        if self.building.is_plane:
            fixed[:, [1, 3, 5]] = True
            ei_z = np.maximum(
                ei_y, ei_z
            )  # braced out of its plane, so it cannot buckle there first
        return Frame(
            self.joints,
            self.members,
            ea=e * area * (1 if self.building.analysis.axial_strain else _RIGID_AXIS),
            gj=e / 2.4 * rectangle_torsion(width, depth),
            ei_y=ei_y,
            ei_z=ei_z,
            fixed=fixed,
            floors=self.level - 1,
            arms=self.arms,
        )

    def joint_loads(self, force: FloatArray, moment: FloatArray) -> FloatArray:
        """Return joint loads from weights by floor and plan point, and their Σ P·(Δx, Δy)."""
        joint = self.joint_of[:, 1:].ravel()
        force, moment = (
            np.array([each, each]) / 2 for each in (force, moment)
        )  # half to each axis
        arm = np.tile(self.places[1:, :, :2].reshape(-1, 2), (2, 1)) - self.joints[joint, :2]
        about_x, about_y = (force.ravel() * arm[:, i] + moment[..., i].ravel() for i in (1, 0))
        loads = np.zeros((len(self.joints), 6))
        for index, values in ((2, -force.ravel()), (3, -about_x), (4, about_y)):
            loads[:, index] = np.bincount(joint + 1, values, len(loads) + 1)[1:]
        return loads

    def floor_loads(self, axis: int, forces: FloatArray, through: FloatArray) -> FloatArray:
        """Return joint loads for one force a floor, along x (0) or y (1), through plan points."""
        joint = self._one_joint_a_floor()
        loads = np.zeros((len(self.joints), 6))
        loads[joint, axis] = forces
        offset = (through - self.joints[joint, :2])[:, 1 - axis]
        loads[joint, 5] = forces * (offset if axis else -offset)
        return loads

    def floor_sway(self, displacements: FloatArray, axis: int, at: FloatArray) -> FloatArray:
        """Return each floor's displacement along x (0) or y (1) at a plan point, or one a floor."""
        joint = self._one_joint_a_floor()
        offset = (at - self.joints[joint, :2])[:, 1 - axis]
        return np.asarray(
            displacements[joint, axis] + displacements[joint, 5] * (offset if axis else -offset)
        )

    def floor_twist(self, displacements: FloatArray) -> FloatArray:
        """Return each floor's rotation about z."""
        return np.asarray(displacements[self._one_joint_a_floor(), 5])

    def _one_joint_a_floor(self) -> IntArray:
        return np.searchsorted(self.level, np.arange(1, len(self.elevations) + 1))

    def _members(self) -> tuple[IntArray, FloatArray, IntArray, IntArray]:
        """Return each member's two places (level × points + point), sides, kind and plan axis."""
        layout, count = self.layout, len(self.layout.points)
        storey, point = np.nonzero(layout.columns[..., 0])
        ends, sides = (
            [(storey * count + point)[:, None] + [0, count]],
            [layout.columns[storey, point]],
        )
        along = [np.zeros_like(storey)]
        storey, span = np.nonzero(layout.beams[..., 0])
        ends.append(layout.spans[span] + (storey[:, None] + 1) * count)
        sides.append(layout.beams[storey, span, ::-1])
        along.append(np.ptp(layout.points[layout.spans], axis=1).argmax(axis=1)[span])
        for placed in layout.walls:
            storey = np.arange(len(self.elevations))[placed.wall.levels]
            ends.append((storey * count + placed.centre)[:, None] + [0, count])
            sides.append(np.tile(placed.sides, (len(storey), 1)))
            along.append(np.full_like(storey, placed.axis))
        kinds = np.repeat([COLUMN, BEAM, *[WALL] * len(layout.walls)], [len(each) for each in ends])
        return np.concatenate(ends), np.concatenate(sides), kinds, np.concatenate(along)

    def _carriers(self) -> IntArray:
        """Return for each axis and place the place whose joint carries it."""
        levels, count = self.places.shape[:2]
        own = np.arange(levels * count).reshape(levels, count)
        claimed = np.full((2, levels, count), -1)
        # Longest first, so that a wall standing on another joins its arm whatever the file's order.
        for placed in sorted(self.layout.walls, key=lambda each: -each.sides[each.axis]):
            first, last = placed.wall.storeys or (1, levels - 1)
            for level in range(first - 1, last + 1):
                row = claimed[placed.axis, level]
                met = row[placed.points][row[placed.points] >= 0]
                root = met.max() if met.size else own[level, placed.centre]
                if met.size:  # a wall that stands on several makes one rigid body of them all
                    row[np.isin(row, met)] = root
                row[placed.points] = root
        either = np.where(claimed < 0, claimed[::-1], claimed)
        return np.where(either < 0, own, either).reshape(2, -1)
