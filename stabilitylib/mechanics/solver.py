"""First-order, second-order and buckling analysis by banded Cholesky factorisation."""

from copy import copy
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import blas, lapack

from stabilitylib.equations.ranges import FloatArray, within
from stabilitylib.errors import InputError, UnstableError
from stabilitylib.mechanics._band import BLAS as BLAS
from stabilitylib.mechanics._band import Band
from stabilitylib.mechanics.frame import Frame, IntArray
from stabilitylib.mechanics.freedoms import (
    Freedoms,
    MechanismError,
    _spring_stiffness,
    refuse_mechanism,
)
from stabilitylib.mechanics.members import STRETCH, Members

_TOLERANCE = 1e-8  # on a correction, relative to the solution, in the energy norm
_MAX_CORRECTIONS = 60
_PAST_BUCKLING = "unstable: the loads are past buckling, so there is no stable equilibrium"
_NO_STIFFNESS = 1e-11  # of an unknown's own, once those before it are free to move


@dataclass(frozen=True, eq=False)
class Solution:
    """A frame in equilibrium under one set of loads."""

    solver: "Solver" = field(repr=False)
    loads: FloatArray = field(repr=False)
    displacements: FloatArray  # (ux, uy, uz, rx, ry, rz) of each joint, in m and rad
    actions: FloatArray = field(repr=False)

    @property
    def tension(self) -> FloatArray:
        """The axial force of each member, in kN."""
        return np.asarray(self.actions[STRETCH])

    @cached_property
    def end_forces(self) -> FloatArray:
        """(N, Vy, Vz, T, My, Mz) on both flexible ends of each member, in its undeformed axes."""
        return self.solver.members.end_forces(self.actions)

    @cached_property
    def reactions(self) -> FloatArray:
        """The forces and moments of the supports on each joint, in global axes."""
        frame = self.solver.frame
        turned = self.end_forces.reshape(-1, 4, 3) @ self.solver.members.axes.transpose(2, 0, 1)
        on_members = turned.reshape(-1, 2, 6)
        on_members[..., 3:] += np.cross(frame.arms, on_members[..., :3])
        total = -self.loads
        np.add.at(total, frame.members, on_members)
        return np.where(frame._supported, total, 0.0)


class Solver:
    """Analyses one frame. Loads are six a joint, in kN and kN·m, in global axes.

    Raises:
        UnstableError: if the frame is a mechanism.
    """

    def __init__(self, frame: Frame) -> None:
        refuse_mechanism(frame)
        self.frame, self.members, self.freedoms = frame, Members(frame), Freedoms(frame)
        if not self.freedoms.count:
            raise InputError("every joint is held, so there is nothing to analyse")
        self._matrix = self.members.deformation_matrix(frame, self.freedoms).tocsr()
        self._transposed = self._matrix.T
        self._springs = _spring_stiffness(frame, self.freedoms) if frame.springs.any() else None
        self._band = Band(self._matrix, self._springs)
        self.elastic_moduli = self.members.moduli()
        self._last_tangent: tuple[FloatArray, FloatArray] | None = None

    def with_stiffness(self, frame: Frame) -> "Solver":
        """Return a solver for a frame that differs from this one in its stiffnesses alone."""
        shared = vars(frame).keys() - {"stiffness", "shear", "_is_plane"}
        pairs = ((getattr(frame, name), getattr(self.frame, name)) for name in shared)
        if not all(one is other or np.array_equal(one, other) for one, other in pairs):
            raise InputError("the frames differ in more than their stiffnesses")
        if frame.shear[frame.pinned.any(axis=1)].any():
            return Solver(frame)  # how a pinned end turns depends on the share of shear
        other = copy(self)
        for factorised in ("elastic_factor", "_settling"):
            vars(other).pop(factorised, None)
        other.frame, other._last_tangent = frame, None
        other.members = self.members._with_stiffness(frame)
        other.elastic_moduli = other.members.moduli()
        return other

    def first_order(self, loads: ArrayLike) -> Solution:
        """Return equilibrium on the undeformed frame."""
        applied = self._checked(loads)
        force = self.freedoms.gather(applied)
        unknowns = self.solve(self.elastic_factor, force)
        # Corrections restore the digits that fine division or great stiffness cost.
        for _ in range(_MAX_CORRECTIONS):
            actions = self.elastic_moduli * self.deformations(unknowns)
            correction, error = self._correction(self.elastic_factor, force, unknowns, actions)
            if error < _TOLERANCE:
                return Solution(self, applied, self.freedoms.scatter(unknowns), actions)
            unknowns += correction
        raise self._ill_conditioned()

    def second_order(self, loads: ArrayLike) -> Solution:
        """Return equilibrium with P-Δ and P-δ, for small rotations, iterating on the axial forces.

        Raises:
            UnstableError: if the loads are past buckling.
        """
        return self._second_order(loads, None)

    def _second_order(self, loads: ArrayLike, guess: FloatArray | None) -> Solution:
        """Iterate from a guess of the axial forces, if there is one. It only saves time."""
        applied = self._checked(loads)
        force = self.freedoms.gather(applied)
        if guess is None:
            guess = self._tension_from_weights(force)
        factor, in_factor = self._tangent(guess) or self._stable_tangent(
            self.first_order(applied).tension
        )
        unknowns, last_error = self.solve(factor, force), np.inf
        for _ in range(_MAX_CORRECTIONS):
            deformations = self.deformations(unknowns)
            tension = self.elastic_moduli[STRETCH] * deformations[STRETCH]
            if self.members.clamped_buckling_factor(tension) <= 1:
                raise UnstableError(_PAST_BUCKLING)
            moduli = self.members.moduli(tension)
            correction, error = self._correction(factor, force, unknowns, moduli * deformations)
            if error < _TOLERANCE:
                if not self._damps_disturbances(factor, in_factor - moduli):
                    del factor  # two at once would double the memory
                    self._stable_tangent(tension)
                return Solution(
                    self, applied, self.freedoms.scatter(unknowns), moduli * deformations
                )
            if error > last_error / 3:  # the axial forces have moved far from those in the factor
                del factor
                factor, in_factor = self._stable_tangent(tension)
                correction, _ = self._correction(factor, force, unknowns, moduli * deformations)
            unknowns, last_error = unknowns + correction, error
        raise UnstableError("unstable: the second-order analysis finds no equilibrium")

    @cached_property
    def elastic_factor(self) -> FloatArray:
        """The Cholesky factor of the first-order stiffness, in LAPACK's lower band storage."""
        factor = self.factorise(self.elastic_moduli)
        if self.frame.pinned.any():
            self._refuse_free_hinge(factor)
        if factor is None:
            raise self._ill_conditioned()
        return factor

    def factorise(self, moduli: FloatArray) -> FloatArray | None:
        """Return the Cholesky factor of the stiffness, or None if it is not positive definite."""
        return self._band.factor(moduli)

    def solve(self, factor: FloatArray, force: FloatArray) -> FloatArray:
        """Return the unknowns under loads on them."""
        return np.asarray(lapack.dpbtrs(factor, force, lower=True)[0])

    def deformations(self, unknowns: FloatArray) -> FloatArray:
        """Return the eight deformations of each member."""
        return np.asarray(self._matrix @ unknowns).reshape(8, -1)

    def resistance(self, actions: FloatArray) -> FloatArray:
        """Return the loads on the unknowns that hold the members' actions."""
        return np.asarray(self._transposed @ actions.ravel())

    def share_lost(self, factor: FloatArray, loss: FloatArray, vector: FloatArray) -> FloatArray:
        """Return L⁻¹·Bᵀ·loss·B·L⁻ᵀ times a vector. An eigenvalue of 1 uses up all of L·Lᵀ."""
        shape = blas.dtbsv(len(factor) - 1, factor, vector, lower=1, trans=1)
        force = self.resistance(loss * self.deformations(shape))
        return np.asarray(blas.dtbsv(len(factor) - 1, factor, force, lower=1))

    def _correction(
        self, factor: FloatArray, force: FloatArray, unknowns: FloatArray, actions: FloatArray
    ) -> tuple[FloatArray, float]:
        residual = force - self.resistance(actions) - self._spring_forces(unknowns)
        correction = self.solve(factor, residual)
        return correction, float(np.sqrt(abs(correction @ residual) / (abs(unknowns @ force) or 1)))

    def _spring_forces(self, unknowns: FloatArray) -> FloatArray:
        return np.zeros(len(unknowns)) if self._springs is None else self._springs @ unknowns

    def _refuse_free_hinge(self, factor: FloatArray | None) -> None:
        """Raise if pins leave a part free to move, which geometry alone does not show."""
        own = self._transposed.power(2) @ self.elastic_moduli.ravel()
        if factor is not None and np.all(factor[0] ** 2 > _NO_STIFFNESS * own):
            return
        # With every unknown on a very weak spring, the free part moves far more than the rest.
        factor = self._band.factor(self.elastic_moduli, _NO_STIFFNESS * (own + np.median(own)))
        if factor is not None:
            pushed = self.solve(factor, self._disturbance)
            movements = np.abs(self.freedoms.scatter(pushed)).max(axis=1)
            raise MechanismError(self.frame.joints[movements.argmax()])

    def _tension_from_weights(self, force: FloatArray) -> FloatArray:
        """Return a first guess of the axial forces, with the joints free to settle and no more.

        It has a third of the unknowns and of the band, and spares a first-order analysis.
        """
        (settling, factor), unknowns = self._settling, np.zeros_like(force)
        if factor is not None:
            unknowns[settling] = self.solve(factor, force[settling])
        return np.asarray(self.elastic_moduli[STRETCH] * self.deformations(unknowns)[STRETCH])

    @cached_property
    def _settling(self) -> tuple[IntArray, FloatArray | None]:
        """The vertical unknowns, and the factor of their own stiffness."""
        chosen = np.sort(self.freedoms.numbers[~self.frame.fixed[:, 2], 2])
        if not chosen.size:
            return chosen, None
        springs = None if self._springs is None else self._springs[chosen][:, chosen]
        return chosen, Band(self._matrix[:, chosen], springs).factor(self.elastic_moduli)

    def _tangent(self, tension: FloatArray) -> tuple[FloatArray, FloatArray] | None:
        """Return the factor and the moduli under axial forces, or None if they buckle the frame."""
        if self.members.clamped_buckling_factor(tension) <= 1:
            return None
        moduli = self.members.moduli(tension)
        # Load cases that differ in their wind alone start from the same factor.
        if self._last_tangent is None or not np.array_equal(moduli, self._last_tangent[1]):
            self._last_tangent = None  # frees its memory before the next is made
            factor = self.factorise(moduli)
            self._last_tangent = None if factor is None else (factor, moduli)
        return self._last_tangent

    def _stable_tangent(self, tension: FloatArray) -> tuple[FloatArray, FloatArray]:
        if tangent := self._tangent(tension):
            return tangent
        raise UnstableError(_PAST_BUCKLING)

    @cached_property
    def _disturbance(self) -> FloatArray:
        """A seeded random value for each unknown."""
        return np.random.default_rng(0).standard_normal(self.freedoms.count)

    def _damps_disturbances(self, factor: FloatArray, loss: FloatArray) -> bool:
        """Tell whether a factorised stiffness plainly stays positive after a loss of moduli.

        A random disturbance has a share in every mode, and that of an unstable one cannot shrink.
        """
        disturbance = self._disturbance
        for _ in range(10):
            disturbance = self.share_lost(factor, loss, disturbance)
            if np.linalg.norm(disturbance) < 1e-4:
                return True
        return False

    def _checked(self, loads: ArrayLike) -> FloatArray:
        applied = within("loads", loads)
        if applied.shape != (len(self.frame.joints), 6):
            raise InputError(f"loads must have the shape {(len(self.frame.joints), 6)}")
        self.frame._refuse_loads_out_of_plane(applied)
        return applied.copy()

    def _ill_conditioned(self) -> InputError:
        return InputError(
            "the members' stiffnesses differ by more than floating point can resolve; "
            "use rigid arms or rigid floors in place of very stiff members"
        )
