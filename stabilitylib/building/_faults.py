"""What is wrong or doubtful in how the members of a free plan meet."""

from collections.abc import Iterable, Iterator

import numpy as np
import shapely

from stabilitylib.building._floor import Floor
from stabilitylib.building._joining import TOUCHING, Shapes, near
from stabilitylib.building._plan import Mask, Plan, are_parallel, lengths
from stabilitylib.equations.ranges import FloatArray
from stabilitylib.errors import InputError
from stabilitylib.mechanics._groups import groups
from stabilitylib.mechanics.frame import IntArray
from stabilitylib.notes import Note

_NEAR_MISS = 0.15  # m
_NEAR_A_FREE_END = 0.6  # m
_LONG_CANTILEVER = 3.5  # m
_OFF_THE_FLOOR = 0.5  # m, of a load


class _Members:
    """A floor's columns and then its lines, with the joints that each of them reaches."""

    def __init__(self, plan: Plan, floor: Floor, storey: int) -> None:
        parts, self.first_line = floor.parts, len(floor.parts.columns)
        self.names = np.array(
            [plan.columns.names[each] for each in parts.columns]
            + [plan.beams.names[each] for each in parts.beams]
            + [plan.panels.names[each] for each in parts.panels]
        )
        self.shapes = np.concatenate([parts.column_shapes, parts.line_shapes])
        self.is_beam = np.append(np.zeros(self.first_line, dtype=bool), ~parts.is_wall)
        self.is_below = np.append(parts.column_is_below, parts.line_is_below)
        above = slice(storey + 1, storey + 2)
        goes_up = (
            plan.columns.bx[above, parts.columns],
            np.zeros((1, len(parts.beams))),
            plan.panels.thickness[above, parts.panels],
        )
        self.is_above = np.concatenate([each.any(axis=0) for each in goes_up])
        self.reaches = np.zeros((len(self.names), len(floor.joints)), dtype=bool)
        self.reaches[np.arange(self.first_line), floor.column_joint] = True
        self.reaches[self.first_line + floor.line[:, None], floor.end_joints] = True
        # Members that the floor's beams and walls hold together have one label.
        self.group = groups(len(floor.joints), *floor.end_joints.T)[self.reaches.argmax(axis=1)]
        self.slabs = [slab for slab in plan.slabs if slab.storeys[storey]]
        self.slab_shapes: Shapes = np.array([slab.shape for slab in self.slabs], dtype=object)

    def listed(self, chosen: Mask | IntArray) -> str:
        return listed(self.names[chosen])

    def untouched(self) -> Mask:
        """Tell which columns and walls from below touch no beam or slab, nor does their group."""
        is_touched = self.is_beam.copy()
        is_touched[near(self.slab_shapes, self.shapes, TOUCHING)[1]] = True
        return np.asarray(self.is_below & ~np.isin(self.group, self.group[is_touched]))


def listed(names: Iterable[str]) -> str:
    """Return the first dozen different names."""
    different = list(dict.fromkeys(map(str, names)))
    return ", ".join(different[:12]) + (", …" if len(different) > 12 else "")


def refuse_impossible(plan: Plan, floor: Floor, storey: int) -> None:
    """Raise if members overlap, if one is held by nothing, or if a load is off the floor."""
    members, where = _Members(plan, floor, storey), f"storey {storey + 1}"
    for one, other in _overlaps(floor, members):
        raise InputError(
            f"{one} and {other} overlap in {where}; give each member once, and a change of "
            "section as two entries whose storeys do not overlap"
        )
    holds = members.is_below & ~members.is_beam
    is_loose = ~np.isin(members.group, members.group[holds])
    for group in members.group[is_loose][:1]:
        loose = members.group == group
        hint = next(
            (
                f" {members.names[a]} misses {members.names[b]} by {gap:.2f} m."
                for a, b, gap in _gaps(members, loose, ~loose, _NEAR_A_FREE_END)
            ),
            "",
        )
        raise InputError(
            f"nothing holds up {members.listed(loose)} on top of {where}: no column, wall or beam "
            f"that is held touches there.{hint}"
        )
    whole = shapely.GeometryCollection([*members.shapes, *members.slab_shapes])
    region = whole if members.slabs else whole.convex_hull
    at = plan.points.at[plan.points.force[:, storey].any(axis=0)]
    for x, y in at[shapely.distance(region, shapely.points(at)) > _OFF_THE_FLOOR][:1]:
        raise InputError(f"the load at ({x:g}, {y:g}) is outside the floor of {where}")


def passing_columns(plan: Plan, floor: Floor, storey: int) -> IntArray:
    """Return the floor's columns that rise past its slabs without touching anything."""
    if not any(slab.storeys[storey] for slab in plan.slabs):
        return np.empty(0, dtype=np.intp)
    members = _Members(plan, floor, storey)
    joints = floor.column_joint
    is_free = members.untouched()[: len(joints)] & ~np.isin(joints, floor.end_joints)
    return np.flatnonzero(is_free & np.isin(joints, joints[members.is_above[: len(joints)]]))


def remarks(plan: Plan, floor: Floor, storey: int) -> Iterator[tuple[str, Note]]:
    """Yield what the user should know of a floor, each as a doubt, a warning or a note."""
    members = _Members(plan, floor, storey)
    for one, other, gap in _near_misses(floor, members):
        yield "doubt", Note("near miss", one=one, other=other, gap=100 * gap)
    free, spans = _free_ends(floor, members)
    if (spans > _LONG_CANTILEVER).any():
        yield "doubt", Note("long cantilever", names=members.listed(free[spans > _LONG_CANTILEVER]))
    elif names := _far_overhangs(members):
        yield "doubt", Note("long overhang", names=listed(names))
    if free.size:
        yield "note", Note("cantilever beams", names=members.listed(free))
    holds = members.is_below & ~members.is_beam
    is_carried = ~members.is_below & ~members.reaches[:, members.reaches[holds].any(axis=0)].any(
        axis=1
    )
    if is_carried.any():
        yield "warning", Note("transferred", names=members.listed(is_carried))
    if not members.slabs and not members.is_beam.any():
        if plan.slabs or plan.beams.names:
            yield "doubt", Note("empty floor")
        return
    untouched, passing = members.untouched(), passing_columns(plan, floor, storey)
    untouched[passing] = False
    if passing.size:
        yield "warning", Note("passing columns", names=members.listed(passing))
    if untouched.any():
        yield "doubt", Note("ends in the air", names=members.listed(untouched))
    if members.slabs and len(apart := _separate_parts(members)) > 1:
        yield "doubt", Note("separate parts", names=listed(apart))


def _far_overhangs(members: _Members) -> list[str]:
    """Return the beams and slabs that reach far outside the columns and walls under them."""
    held = shapely.GeometryCollection(list(members.shapes[members.is_below & ~members.is_beam]))
    within_reach = held.convex_hull.buffer(_LONG_CANTILEVER)
    names = [*members.names[members.is_beam], *(slab.name for slab in members.slabs)]
    is_near = shapely.covers(
        within_reach, np.append(members.shapes[members.is_beam], members.slab_shapes)
    )
    return [name for name, near_enough in zip(names, is_near, strict=True) if not near_enough]


def _overlaps(floor: Floor, members: _Members) -> Iterator[tuple[str, str]]:
    """Yield the names of two members, or two slabs, that take the same place."""
    parts, first = floor.parts, members.first_line
    one, other = _overlapping(members.shapes[:first], 0.1)
    for pair in np.column_stack([one, other])[members.is_below[one] & members.is_below[other]]:
        yield tuple(members.names[pair])
    one, other = _overlapping(parts.line_shapes, 0)
    along_each_other = are_parallel(*parts.direction[[one, other]])
    is_same_kind = parts.is_wall[one] == parts.is_wall[other]
    both_below = parts.line_is_below[one] & parts.line_is_below[other]
    for a, b in np.column_stack([one, other])[along_each_other & is_same_kind & both_below]:
        shared = shapely.intersection(shapely.LineString(parts.ends[a]), parts.line_shapes[b])
        # Two beams may both run through the column between them.
        if shared.difference(shapely.union_all(parts.column_shapes)).length > 0.25:
            yield tuple(members.names[[first + a, first + b]])
    for a, b in zip(*_overlapping(members.slab_shapes, 0.05), strict=True):
        yield members.slabs[a].name, members.slabs[b].name


def _overlapping(shapes: Shapes, share: float) -> IntArray:
    """Return the pairs that have in common more than a share of the smaller one."""
    pairs = near(shapes, shapes, 0)
    pairs = pairs[:, pairs[0] < pairs[1]]
    common = shapely.area(shapely.intersection(*shapes[pairs]))
    return np.asarray(pairs[:, common > share * shapely.area(shapes)[pairs].min(axis=0) + 1e-6])


def _gaps(
    members: _Members, some: Mask, others: Mask, distance: float
) -> list[tuple[int, int, float]]:
    """Return the pairs that come near and share no joint, the nearest first."""
    one, other = near(members.shapes, members.shapes, distance)
    are_apart = ~(members.reaches[one] & members.reaches[other]).any(axis=1)
    chosen = are_apart & some[one] & others[other] & (members.names[one] != members.names[other])
    gaps = shapely.distance(members.shapes[one[chosen]], members.shapes[other[chosen]])
    return sorted(zip(one[chosen], other[chosen], gaps, strict=True), key=lambda each: each[2])


def _near_misses(floor: Floor, members: _Members) -> list[tuple[str, str, float]]:
    everyone, found = np.ones(len(members.names), dtype=bool), {}
    # Two members that are both joined to a third come near there on purpose.
    touch = (members.reaches.astype(float) @ members.reaches.T) > 0
    for one, other, gap in _gaps(members, everyone, everyone, _NEAR_MISS):
        between = shapely.shortest_line(*members.shapes[[one, other]])
        thirds = members.shapes[touch[one] & touch[other]]
        involves_a_column = min(one, other) < members.first_line
        if one < other and (
            involves_a_column or not shapely.dwithin(thirds, between, _NEAR_MISS).any()
        ):
            found[one, other] = gap
    tips = _tips(floor, members)
    free = members.reaches[:, tips].argmax(axis=0)
    points = np.asarray(shapely.points(floor.joints[tips]))
    for tip, other in near(points, members.shapes, _NEAR_A_FREE_END).T:
        one, gap = free[tip], shapely.distance(points[tip], members.shapes[other])
        support = members.shapes[touch[one] & (np.arange(len(touch)) != one)]
        is_nearer = gap < shapely.distance(points[tip], support).min(initial=np.inf)
        if not touch[one, other] and members.names[one] != members.names[other] and is_nearer:
            found.setdefault((min(one, other), max(one, other)), gap)
    return [(str(members.names[a]), str(members.names[b]), gap) for (a, b), gap in found.items()]


def _tips(floor: Floor, members: _Members) -> IntArray:
    """Return the joints at which a beam ends on nothing."""
    beams = np.bincount(floor.end_joints[floor.is_beam].ravel(), minlength=len(floor.joints))
    return np.flatnonzero((beams == 1) & (members.reaches.sum(axis=0) == 1))


def _free_ends(floor: Floor, members: _Members) -> tuple[IntArray, FloatArray]:
    """Return the beams that end on nothing, and the length of their last piece."""
    is_last = floor.is_beam & np.isin(floor.end_joints, _tips(floor, members)).any(axis=1)
    return members.first_line + floor.line[is_last], lengths(floor.ends[is_last])


def _separate_parts(members: _Members) -> list[str]:
    """Return a name from each part of the floor that no beam or slab joins to the others."""
    count, slabs = len(members.names), members.slab_shapes
    on_members, on_slabs = near(slabs, members.shapes, TOUCHING), near(slabs, slabs, TOUCHING)
    first_of_group = np.unique(members.group, return_index=True, return_inverse=True)
    in_groups = np.array([np.arange(count), first_of_group[1][first_of_group[2]]])
    links = np.hstack([in_groups, on_members + np.array([[count], [0]]), on_slabs + count])
    part = groups(count + len(slabs), *links)
    names = [*members.names, *(slab.name for slab in members.slabs)]
    is_floor = np.append(members.is_beam, np.ones(len(slabs), dtype=bool))
    return list({part[each]: str(names[each]) for each in np.flatnonzero(is_floor)}.values())
