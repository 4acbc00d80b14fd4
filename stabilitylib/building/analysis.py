"""The analyses of one building that the stability coefficients need, each done once."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stabilitylib.building import _bracing, _drift, loads
from stabilitylib.building.description import Building
from stabilitylib.building.layout import outline
from stabilitylib.building.model import BEAM, Model
from stabilitylib.equations import actions, alpha, concrete, correction, sway
from stabilitylib.equations.actions import LIVE_LEADING, Combination
from stabilitylib.equations.concrete import STIFFNESS_SETS
from stabilitylib.equations.ranges import FloatArray, one_of
from stabilitylib.files.storey_table import Floors
from stabilitylib.mechanics.buckling import Buckling, buckling
from stabilitylib.mechanics.solver import Solution, Solver

DIRECTIONS = {"+x": (0, 1), "-x": (0, -1), "+y": (1, 1), "-y": (1, -1)}


@dataclass(frozen=True, eq=False)
class Horizontal:
    """The characteristic horizontal action along +x or +y: wind, out-of-plumb or both.

    The two moments are those that the standard compares: the lean has no minimum in them.
    """

    source: str
    floors: FloatArray
    joints: FloatArray
    wind_moment: float
    out_of_plumb_moment: float


class Analysis:
    """A building's frame and loads. An axis is 0 for x and 1 for y."""

    def __init__(self, building: Building) -> None:
        self.building, self.model = building, Model(building)
        self.elevations = self.model.elevations
        self.dead, self.live = loads.gravity(self.model)
        self.weights = self.dead.floors + self.live.floors
        material = building.concrete
        self.secant_modulus = float(concrete.ecs(material.fck, aggregate=material.aggregate))
        self.modulus = float(
            concrete.stability_modulus(
                material.fck, building._modulus_name, aggregate=material.aggregate
            )
        )
        self.combinations = LIVE_LEADING, actions.wind_leading(building.loads.psi0)
        self.directions = list(DIRECTIONS)[: 2 if building.is_plane else 4]
        self._centres = {each: self._find_centres(each) for each in self.combinations}
        self._solutions: dict[tuple[str, int | Combination], Solution] = {}
        self._secant_sways: dict[str, dict[tuple[str, int], FloatArray]] = {}

    @cached_property
    def solver(self) -> Solver:
        """The solver for design: the building's modulus and cracked sections."""
        return Solver(self.model.frame(self.modulus, self.building.analysis.factors))

    @cached_property
    def horizontal(self) -> list[Horizontal]:
        """The horizontal action along x and along y (NBR 6118, 11.3.3.4.1)."""
        return [self._horizontal(axis) for axis in (0, 1)]

    @cached_property
    def critical(self) -> Buckling:
        """The lowest buckling mode under 1.4·(G + Q)/γf3."""
        return buckling(
            self.solver, self.gravity_loads(LIVE_LEADING) / self.building.analysis.gamma_f3
        )

    def vertical(self, combination: Combination) -> FloatArray:
        """Return each floor's design vertical load, in kN."""
        return combination.combine(self.dead.floors, self.live.floors)

    def gravity_loads(self, combination: Combination) -> FloatArray:
        """Return the design gravity loads on the joints."""
        return combination.combine(self.dead.joints, self.live.joints)

    def design_loads(self, direction: str, combination: Combination = LIVE_LEADING) -> FloatArray:
        """Return all the design loads on the joints."""
        axis, sign = self._axis(direction)
        return combination.combine(
            self.dead.joints, self.live.joints, sign * self.horizontal[axis].joints
        )

    def sway(
        self, displacements: FloatArray, direction: str, combination: Combination
    ) -> FloatArray:
        """Return each floor's displacement along a direction, in m.

        It is the sum of the storey drifts, each at the centre of the weight that its storey
        carries. Σ P·u is then exact when floors twist, and a tank adds no false drift.
        """
        axis, sign = self._axis(direction)
        centres = (self._centres.get(combination) or self._find_centres(combination))[1]
        return sign * np.cumsum(_drift.storey_drifts(self.model, displacements, axis, centres))

    def under_horizontal(self, axis: int) -> Solution:
        """Return the first-order solution under the characteristic horizontal action."""
        return self._once("horizontal", axis, self.horizontal[axis].joints)

    def storey_table(self, direction: str, combination: Combination = LIVE_LEADING) -> Floors:
        """Return the design values of each floor from the first-order analysis, in kN and m."""
        axis, sign = self._axis(direction)
        pushed = sign * combination.wind * self.under_horizontal(axis).displacements
        dead, live = (
            self._once("dead", 0, self.dead.joints),
            self._once("live", 0, self.live.joints),
        )
        leaning = combination.combine(dead.displacements, live.displacements)
        return Floors(
            direction,
            tuple(str(storey + 1) for storey in range(len(self.elevations))),
            self.elevations,
            self.vertical(combination),
            combination.wind * self.horizontal[axis].floors,
            self.sway(pushed, direction, combination),
            self.sway(leaning, direction, combination),
        )

    def gamma_z(self, direction: str, combination: Combination = LIVE_LEADING) -> float:
        """Return γz for wind along +x, -x, +y or -y."""
        table = self.storey_table(direction, combination)
        first_order = sway.overturning_moment(self.elevations, table.horizontal_load)
        added = sway.added_moment(table.vertical_load, table.displacement)
        return float(sway.gamma_z(first_order, added, gamma_f3=self.building.analysis.gamma_f3))

    def second_order(self, direction: str, combination: Combination = LIVE_LEADING) -> Solution:
        """Return the second-order solution under the design loads over γf3 (NBR 6118, 15.3.1)."""
        if (direction, combination) not in self._solutions:
            design = self.design_loads(direction, combination) / self.building.analysis.gamma_f3
            self._solutions[direction, combination] = self.solver.second_order(design)
        return self._solutions[direction, combination]

    def rm2m1(self, direction: str, combination: Combination = LIVE_LEADING) -> float:
        """Return 1 + Σ P·u/M1 with u from the second-order analysis."""
        solution = self.second_order(direction, combination)
        forces = combination.wind * self.horizontal[self._axis(direction)[0]].floors
        added = sway.added_moment(
            self.vertical(combination), self.sway(solution.displacements, direction, combination)
        )
        return float(sway.rm2m1(sway.overturning_moment(self.elevations, forces), added))

    def service_sway(self, axis: int) -> FloatArray:
        """Return the sway of both edges of each floor under 0.3·W, with Ecs and gross sections."""
        return _drift.service_sway(self, axis)

    def torsion_ratio(self, axis: int) -> float:
        """Return a storey's larger edge drift over the mean of both edges, where it is largest."""
        return float(_drift.twist_ratios(self, axis).max())

    def buckling_kind(self) -> str:
        """Return what the lowest mode is: sway along x or y, twist, or local to a column."""
        mode, centres = self.critical.mode, self._centres[LIVE_LEADING][0]
        radius = np.linalg.norm(np.ptp(outline(self.building)[0], axis=1)) / np.sqrt(12)
        sizes = {
            "local": 0.1 * np.abs(mode[:, 3:5]).max() * min(self.building.heights),
            "x": np.abs(self.model.floor_sway(mode, 0, centres)).max(),
            "y": np.abs(self.model.floor_sway(mode, 1, centres)).max(),
            "twist": radius * np.abs(self.model.floor_twist(mode)).max(),
        }
        return max(sizes, key=sizes.__getitem__)

    def equivalent_stiffness(self, axis: int, stiffness_set: str = "gross") -> float:
        """Return EI of the equivalent cantilever in kN·m², with Ecs and a set of factors."""
        top = self._top_sway(self._secant(stiffness_set)["horizontal", axis], axis)
        return alpha.equivalent_stiffness(self.elevations, self.horizontal[axis].floors, top)

    def alpha(self, axis: int, stiffness_set: str = "gross") -> float:
        """Return α along x (0) or y (1). The standard's has gross sections."""
        stiffness = self.equivalent_stiffness(axis, stiffness_set)
        return float(alpha.alpha(self.elevations[-1], self.weights.sum(), stiffness))

    def f_req(self, axis: int) -> float:
        """Return the top sway with gross sections over that with cracked ones, for one E."""
        gross = self._top_sway(self._secant("gross")["horizontal", axis], axis)
        cracked = self._top_sway(self.under_horizontal(axis).displacements, axis)
        return float(correction.f_req(gross * self.secant_modulus, cracked * self.modulus))

    def bracing(self, axis: int) -> str:
        """Return frames, mixed or walls: what the file states, or else what the analysis shows."""
        return self.building.analysis.bracing or _bracing.bracing(self, axis)

    def storey_magnifiers(
        self, direction: str, combination: Combination = LIVE_LEADING
    ) -> dict[str, FloatArray]:
        """Return γ by storey: the second-order end moments over the first-order ones, each summed
        in magnitude over the columns and walls, or over the beams along the direction.

        The moments are those that the horizontal action adds to the gravity ones.
        """
        model, (axis, _) = self.model, self._axis(direction)
        upright, beams = model.kind != BEAM, np.abs(self.solver.members.axes[0, axis]) > 0.5
        first = combination.wind * np.abs(self.under_horizontal(axis).end_forces)
        alone = self.solver.second_order(
            self.gravity_loads(combination) / self.building.analysis.gamma_f3
        )
        added = self.second_order(direction, combination).end_forces - alone.end_forces
        second = self.building.analysis.gamma_f3 * np.abs(added)

        def ratio(members: np.typing.NDArray[np.bool_], force: int) -> FloatArray:
            storey, count = model.storey[members], len(self.elevations)
            low, high = (
                np.bincount(storey, f[members, :, force].sum(axis=1), count)
                for f in (first, second)
            )
            return np.asarray(np.divide(high, low, out=np.full(count, np.nan), where=low > 0))

        return {"columns": ratio(upright, 4 + axis), "beams": ratio(beams, 4)}

    def _secant(self, stiffness_set: str) -> dict[tuple[str, int], FloatArray]:
        """Return displacements with Ecs and a set of factors. The large factor is not kept."""
        if stiffness_set not in self._secant_sways:
            factors = STIFFNESS_SETS[one_of("stiffness_set", stiffness_set, STIFFNESS_SETS)]
            solver = self.solver.with_stiffness(self.model.frame(self.secant_modulus, factors))
            sways = {}
            for axis, action in enumerate(self.horizontal):
                sways["wind", axis] = sways["horizontal", axis] = solver.first_order(
                    action.joints
                ).displacements
                if stiffness_set != "gross":
                    continue  # the rest is for the drift in service
                torques = loads._wind_torques(self.model, axis)
                sways["torque", axis] = solver.first_order(torques).displacements
                if action.source != "wind":
                    wind = self.model.floor_loads(axis, *loads.wind_forces(self.building, axis))
                    sways["wind", axis] = solver.first_order(wind).displacements
            self._secant_sways[stiffness_set] = sways
        return self._secant_sways[stiffness_set]

    def _once(self, name: str, axis: int, joint_loads: FloatArray) -> Solution:
        if (name, axis) not in self._solutions:
            self._solutions[name, axis] = self.solver.first_order(joint_loads)
        return self._solutions[name, axis]

    def _axis(self, direction: str) -> tuple[int, int]:
        return DIRECTIONS[one_of("direction", direction, self.directions)]

    def _find_centres(self, combination: Combination) -> list[FloatArray]:
        """Return the centre of each floor's weight, and that of all that its storey carries."""
        moments = combination.combine(self.dead.moments, self.live.moments)
        own = np.column_stack([moments, self.vertical(combination)])
        middle = outline(self.building).mean(axis=2)
        return [
            np.divide(each[:, :2], each[:, 2:], out=middle.copy(), where=each[:, 2:] > 0)
            for each in (own, np.cumsum(own[::-1], axis=0)[::-1])
        ]

    def _top_sway(self, displacements: FloatArray, axis: int) -> float:
        return float(self.sway(displacements, "+" + "xy"[axis], LIVE_LEADING)[-1])

    def _column_lines(self, axis: int) -> int:
        """Return n of the out-of-plumb: the column lines along the wind, or 1 with flat slabs."""
        model = self.model
        upright = model.kind != BEAM
        if np.isin(model.members[upright, 1], model.members[~upright]).mean() < 0.5:
            return 1  # most columns and walls carry the slab with no beam
        standing = model.joints[model.members[upright & (model.storey == 0), 0]]
        return len(np.unique(standing[:, axis].round(6)))

    def _horizontal(self, axis: int) -> Horizontal:
        model, z = self.model, self.elevations
        wind, through = loads.wind_forces(self.building, axis)
        lines = self._column_lines(axis)
        lean = self.weights * actions.out_of_plumb(z[-1], lines, minimum=False)
        lean = lean * self.building.analysis.out_of_plumb
        moments = sway.overturning_moment(z, wind), sway.overturning_moment(z, lean)
        source = actions.horizontal_action(*moments)
        if source == "out-of-plumb":
            lean = self.weights * actions.out_of_plumb(z[-1], lines)
        wind, lean = wind * (source != "out-of-plumb"), lean * (source != "wind")
        joints = model.floor_loads(axis, wind, through) + model.floor_loads(
            axis, lean, self._centres[LIVE_LEADING][0]
        )
        return Horizontal(source, wind + lean, joints, *moments)
