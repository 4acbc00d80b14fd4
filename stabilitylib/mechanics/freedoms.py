"""Numbering a frame's unknowns floor by floor, which keeps its matrix banded."""

import numpy as np
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import connected_components

from stabilitylib.equations.ranges import FloatArray
from stabilitylib.errors import UnstableError
from stabilitylib.mechanics.frame import IN_FLOOR, Frame, IntArray

_PLUMB = 1e-6  # m, between the ends of a member in plan


class MechanismError(UnstableError):
    """Part of a frame moves freely. `place` is one of its joints."""

    def __init__(self, place: FloatArray) -> None:
        super().__init__(place)
        self.place = place

    def __str__(self) -> str:
        joint = ", ".join(f"{coordinate:g}" for coordinate in self.place)
        return f"a mechanism: the part with the joint at ({joint}) lacks a support or a member"


class Freedoms:
    """The unknown behind each of a joint's six movements; `count` stands for a held one.

    The joints of a rigid floor share the translations and the twist of the plan's centre. Where the
    floors stand on each other, these are drifts from the floor below. A drift strains one storey,
    where a displacement strains two, and so the band is a third narrower.
    """

    def __init__(self, frame: Frame) -> None:
        total, in_order = len(frame.joints), np.lexsort(frame.joints.T)
        tied = in_order[frame.floors[in_order] >= 0]
        labels = frame.floors[tied]
        floors = [tied[labels == label] for label in dict.fromkeys(labels.tolist())]
        self._level = np.full(total, -1)  # of each joint's floor, from the lowest up
        for level, joints in enumerate(floors):
            self._level[joints] = level
        self._has_drifts = _are_stacked(frame, self._level)

        keys = np.empty((total, 6), dtype=np.intp)
        keys[in_order] = np.arange(6 * total).reshape(total, 6)
        # The band is narrowest with a drift before its floor, or a displacement in the middle.
        leaders = [joints[0 if self._has_drifts else len(joints) // 2] for joints in floors]
        keys[tied[:, None], IN_FLOOR] = keys[leaders][:, IN_FLOOR][self._level[tied]]
        is_used = np.zeros(6 * total, dtype=bool)
        is_used[keys[~frame.fixed]] = True
        self.count = int(is_used.sum())
        self.numbers = np.where(frame.fixed, self.count, np.cumsum(is_used)[keys] - 1)
        self._drifts = self.numbers[leaders if self._has_drifts else []][:, IN_FLOOR]

        self.from_centre = np.zeros((total, 3))
        if floors:
            in_plan = frame.joints[tied, :2]
            self.from_centre[tied, :2] = in_plan - in_plan.mean(axis=0)

    def gather(self, loads: FloatArray) -> FloatArray:
        """Return joint loads as loads on the unknowns."""
        moved = loads.copy()
        moved[:, 5] += self.from_centre[:, 0] * loads[:, 1] - self.from_centre[:, 1] * loads[:, 0]
        force = np.bincount(self.numbers.ravel(), moved.ravel(), self.count + 1)
        from_the_top = self._drifts[::-1]  # the load on a drift is its storey's shear
        force[from_the_top] = force[from_the_top].cumsum(axis=0)
        return np.asarray(force[:-1], dtype=np.float64)

    def scatter(self, unknowns: FloatArray) -> FloatArray:
        """Return the six movements of each joint."""
        values = np.append(unknowns, 0.0)
        values[self._drifts] = values[self._drifts].cumsum(axis=0)
        movements = values[self.numbers]
        movements[:, 0] -= self.from_centre[:, 1] * movements[:, 5]
        movements[:, 1] += self.from_centre[:, 0] * movements[:, 5]
        return movements

    def _of_members(self, frame: Frame) -> IntArray:
        """Return the unknowns that strain each member, by end, movement and member."""
        numbers = self.numbers[frame.members].transpose(1, 2, 0).copy()
        if self._has_drifts:  # the floor below carries a column along without straining it
            levels = self._level[frame.members].T
            foot, member = np.nonzero((levels >= 0) & (levels < levels[::-1]))
            numbers[foot[:, None], IN_FLOOR, member[:, None]] = self.count
        return numbers


def _are_stacked(frame: Frame, level: IntArray) -> bool:
    """Tell whether the floors are held alike, and only plumb members join each to the one below."""
    (first, last), held = level[frame.members].T, frame.fixed[level >= 0][:, IN_FLOOR]
    ends = frame.joints[frame.members, :2] + frame.arms[..., :2]
    is_plumb = np.hypot(*(ends[:, 1] - ends[:, 0]).T) < _PLUMB
    is_column = is_plumb & (np.abs(last - first) == 1)
    is_under_all = np.maximum(first, last) <= 0  # the lowest floor may stand on anything
    return bool(np.all((first == last) | is_column | is_under_all) and np.all(held == held[:1]))


def _spring_stiffness(frame: Frame, freedoms: Freedoms) -> csr_array:
    """Return the stiffness that the springs add between the unknowns."""
    joints = np.flatnonzero(frame.springs.any(axis=1))
    cos, sin = np.cos(frame.spring_angles[joints]), np.sin(frame.spring_angles[joints])
    turn = np.tile(np.eye(6), (len(joints), 1, 1))
    for first in (0, 3):
        turn[:, first : first + 2, first : first + 2] = np.array(
            [[cos, sin], [-sin, cos]]
        ).transpose(2, 0, 1)
    blocks = np.einsum("jki,jk,jkl->jil", turn, frame.springs[joints], turn)
    numbers = freedoms.numbers[joints]
    rows, columns = np.broadcast_arrays(numbers[:, :, None], numbers[:, None, :])
    kept = (np.maximum(rows, columns) < freedoms.count) & (blocks != 0)
    return csr_array((blocks[kept], (rows[kept], columns[kept])), shape=(freedoms.count,) * 2)


def refuse_mechanism(frame: Frame) -> None:
    """Raise if a part of the frame can move without straining a member.

    With rigid joints, only a whole connected part can. That is a matter of geometry alone, so
    neither fine division nor great stiffness can be mistaken for it.
    """
    total, supported = len(frame.joints), frame._supported
    links = coo_array((np.ones(len(frame.members)), tuple(frame.members.T)), shape=(total, total))
    parts, part = connected_components(links, directed=False)
    loose = np.flatnonzero(np.bincount(part, supported.all(axis=1), parts) == 0)
    if not loose.size:
        return
    joints = np.flatnonzero(np.isin(part, loose))
    floors = np.unique(frame.floors[joints])
    floors = floors[floors >= 0]
    free_floors = np.setdiff1d(floors, np.delete(frame.floors, joints))
    # Unknowns: six rigid movements of each loose part, and of each floor that no sound part holds.
    width = 6 * (len(loose) + len(free_floors))
    conditions = np.zeros((width, width))
    scaled = (frame.joints - frame.joints.mean(axis=0)) / (np.ptp(frame.joints) + 1)
    for joint in joints:
        rigid = np.eye(6)
        rigid[:3, 3:] = np.cross(np.eye(3), scaled[joint]).T
        own = 6 * np.searchsorted(loose, part[joint]) + np.arange(6)
        held = rigid[supported[joint]]
        conditions[np.ix_(own, own)] += held.T @ held
        if frame.floors[joint] in free_floors:
            floor = 6 * (
                len(loose) + np.searchsorted(free_floors, frame.floors[joint])
            ) + np.arange(6)
            tie, both = np.hstack([rigid[IN_FLOOR], -rigid[IN_FLOOR]]), np.append(own, floor)
            conditions[np.ix_(both, both)] += tie.T @ tie
            conditions[floor[2:5], floor[2:5]] = 1  # a floor has no unknowns out of its plane
        elif frame.floors[joint] >= 0:
            conditions[np.ix_(own, own)] += rigid[IN_FLOOR].T @ rigid[IN_FLOOR]
    values, vectors = np.linalg.eigh(conditions)
    if values[0] < 1e-13 * max(values[-1], 1):
        moving = loose[np.abs(vectors[: 6 * len(loose), 0]).argmax() // 6]
        raise MechanismError(frame.joints[np.argmax(part == moving)])
