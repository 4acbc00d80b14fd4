"""A building's frame and loads, and each of its solutions, computed once."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy.constants import g

from stabilitylib.building import loads
from stabilitylib.building._horizontal import Horizontal, horizontal_action
from stabilitylib.building.description import Building
from stabilitylib.building.model import Model
from stabilitylib.equations import actions, concrete
from stabilitylib.equations.actions import LIVE_LEADING, Combination
from stabilitylib.equations.concrete import STIFFNESS_SETS
from stabilitylib.equations.ranges import FloatArray, one_of
from stabilitylib.mechanics.buckling import Buckling, buckling
from stabilitylib.mechanics.solver import Solution, Solver
from stabilitylib.mechanics.vibration import Vibration, vibration

DIRECTIONS = {"+x": (0, 1), "-x": (0, -1), "+y": (1, 1), "-y": (1, -1)}


@dataclass(frozen=True, eq=False)
class SecantResults:
    """Displacements by axis under the horizontal action; for gross sections also those under the
    wind alone and under the torque of its eccentricity, and the periods."""

    horizontal: list[FloatArray]
    wind: list[FloatArray] = field(default_factory=list)
    torque: list[FloatArray] = field(default_factory=list)
    vibration: Vibration | None = None


class Solved:
    """An axis is 0 for x and 1 for y. The two moduli, in MPa, are those of the main concrete."""

    def __init__(self, building: Building) -> None:
        self.building, self.model = building, Model(building)
        self.elevations = self.model.elevations
        self.dead, self.live = loads.gravity(self.model)
        self.weights = self.dead.floors + self.live.floors
        self.modulus = float(self._moduli(building._modulus_name, building.concrete.fck))
        self.secant_modulus = float(self._moduli("ecs", building.concrete.fck))
        self.combinations = LIVE_LEADING, actions.wind_leading(building.loads.psi0)
        self.directions = [name for name in DIRECTIONS if _is_loaded(building, name[1])]
        self._horizontal_solutions: dict[int, Solution] = {}
        self._second_order: dict[tuple[str, Combination], Solution] = {}
        self._secant: dict[str, SecantResults] = {}

    @cached_property
    def solver(self) -> Solver:
        """The solver for design: the building's modulus and cracked sections."""
        return Solver(self.model.frame(self._design_moduli, self.building.analysis.factors))

    @cached_property
    def horizontal(self) -> list[Horizontal]:
        """The horizontal action along x and along y."""
        centres = self._centres(LIVE_LEADING, carried=False)
        return [horizontal_action(self.model, axis, self.weights, centres) for axis in (0, 1)]

    @cached_property
    def critical(self) -> Buckling:
        """The lowest buckling mode under 1.4·(G + Q)/γf3."""
        design = self.gravity_loads(LIVE_LEADING) / self.building.analysis.gamma_f3
        return buckling(self.solver, design)

    def vertical(self, combination: Combination) -> FloatArray:
        """Return each floor's design vertical load, in kN."""
        return combination.combine(self.dead.floors, self.live.floors)

    def gravity_loads(self, combination: Combination) -> FloatArray:
        """Return the design gravity loads on the joints."""
        return combination.combine(self.dead.joints, self.live.joints)

    def design_loads(self, direction: str, combination: Combination = LIVE_LEADING) -> FloatArray:
        """Return all the design loads on the joints."""
        axis, sign = self._axis(direction)
        pushing = sign * self.horizontal[axis].joints
        return combination.combine(self.dead.joints, self.live.joints, pushing)

    def under_horizontal(self, axis: int) -> Solution:
        """Return the first-order solution under the characteristic horizontal action."""
        if axis not in self._horizontal_solutions:
            self._horizontal_solutions[axis] = self.solver.first_order(self.horizontal[axis].joints)
        return self._horizontal_solutions[axis]

    def second_order(self, direction: str, combination: Combination = LIVE_LEADING) -> Solution:
        """Return the second-order solution under the design loads over γf3 (NBR 6118, 15.3.1)."""
        if (direction, combination) not in self._second_order:
            design = self.design_loads(direction, combination) / self.building.analysis.gamma_f3
            self._second_order[direction, combination] = self.solver.second_order(design)
        return self._second_order[direction, combination]

    @cached_property
    def _under_gravity(self) -> list[Solution]:
        """The first-order solutions under the characteristic dead load and live load."""
        return [self.solver.first_order(each.joints) for each in (self.dead, self.live)]

    @cached_property
    def _under_torque(self) -> list[Solution]:
        """The first-order solutions under the torque of the wind's eccentricity, by axis."""
        return [self.solver.first_order(loads._wind_torques(self.model, axis)) for axis in (0, 1)]

    @cached_property
    def _on_fixed_bases(self) -> Solver:
        factors = self.building.analysis.factors
        return Solver(self.model.frame(self._design_moduli, factors, fixed_bases=True))

    @cached_property
    def _uncracked(self) -> list[FloatArray]:
        """The displacements under the horizontal actions, with the design modulus and gross I."""
        if not self.model._has_springs and np.ptp(self.model._bars.fck) == 0:
            scale = self._moduli("ecs", self.model._bars.fck[0]) / self._design_moduli[0]
            return [scale * each for each in self._with_ecs("gross").horizontal]
        frame = self.model.frame(self._design_moduli, STIFFNESS_SETS["gross"])
        solver = self.solver.with_stiffness(frame)
        return [solver.first_order(action.joints).displacements for action in self.horizontal]

    @cached_property
    def _design_moduli(self) -> FloatArray:
        return self._moduli(self.building._modulus_name, self.model._bars.fck)

    def _with_ecs(self, stiffness_set: str) -> SecantResults:
        """Return the results with Ecs and a set of factors. The large factor is not kept."""
        if stiffness_set not in self._secant:
            factors = STIFFNESS_SETS[one_of("stiffness_set", stiffness_set, STIFFNESS_SETS)]
            frame = self.model.frame(self._moduli("ecs", self.model._bars.fck), factors)
            self._secant[stiffness_set] = self._secant_results(
                self.solver.with_stiffness(frame), in_service=stiffness_set == "gross"
            )
        return self._secant[stiffness_set]

    def _secant_results(self, solver: Solver, *, in_service: bool) -> SecantResults:
        def under(joint_loads: FloatArray) -> FloatArray:
            return solver.first_order(joint_loads).displacements

        pushed = [under(action.joints) for action in self.horizontal]
        if not in_service:
            return SecantResults(pushed)
        wind = [
            pushed[axis]
            if action.source == "wind"
            else under(self.model.floor_loads(axis, *loads.wind_forces(self.building, axis)))
            for axis, action in enumerate(self.horizontal)
        ]
        torque = [under(loads._wind_torques(self.model, axis)) for axis in (0, 1)]
        weight = -(self.dead.joints + actions._LIVE_PSI2 * self.live.joints)[:, 2]
        return SecantResults(pushed, wind, torque, vibration(solver, np.maximum(weight, 0) / g))

    def _moduli(self, name: str, fck: FloatArray | float) -> FloatArray:
        return concrete.stability_modulus(fck, name, aggregate=self.building.concrete.aggregate)

    def _axis(self, direction: str) -> tuple[int, int]:
        return DIRECTIONS[one_of("direction", direction, self.directions)]

    def _centres(self, combination: Combination, *, carried: bool) -> FloatArray:
        """Return the centre of each floor's weight, or of all that its storey carries."""
        moments = combination.combine(self.dead.moments, self.live.moments)
        sums = np.column_stack([moments, self.vertical(combination)])
        if carried:
            sums = np.cumsum(sums[::-1], axis=0)[::-1]
        middle = self.model._plan.outline.mean(axis=2)
        return np.asarray(np.divide(sums[:, :2], sums[:, 2:], out=middle, where=sums[:, 2:] > 0))


def _is_loaded(building: Building, axis: str) -> bool:
    if building.is_plane and axis == "y":
        return False
    return building.lateral is None or getattr(building.lateral, axis) is not None
