"""The critical load factor and its mode."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import blas, eigh_tridiagonal
from scipy.optimize import brentq

from stabilitylib.equations.ranges import FloatArray
from stabilitylib.errors import InputError
from stabilitylib.mechanics.solver import Solver

_ACCURACY = 1e-5
_MAX_LANCZOS_STEPS = 120


@dataclass(frozen=True, eq=False)
class Buckling:
    """The lowest factor on the loads at which the frame buckles, and the joints' movements.

    The largest movement is 1. All are 0 if a member buckles between joints that stay still.
    """

    factor: float
    mode: FloatArray


def buckling(solver: Solver, loads: ArrayLike) -> Buckling:
    """Return the lowest buckling factor on the first-order axial forces, to 1 part in 10⁵.

    A mode gives an upper bound, where its energy falls to zero. A Cholesky factorisation just
    below that bound then proves that no lower mode was missed.
    """
    members, tension = solver.members, solver.first_order(loads).tension
    if tension.min() >= -1e-9 * np.abs(tension).max():
        raise InputError("the loads compress no member, so the frame cannot buckle")
    # Nothing is known to hold above `high`; the frame is stable at `low`, whose factor is kept.
    low, high = 0.0, members.clamped_buckling_factor(tension) * (1 - 1e-9)
    factor, low_moduli = solver.elastic_factor, solver.elastic_moduli
    mode, trial = np.zeros(solver.freedoms.count), high * 1e-4
    margin = 0.02
    while high - low > _ACCURACY * high:
        shape = _softest_mode(solver, factor, low_moduli - members.moduli(trial * tension))
        squares = solver.deformations(shape) ** 2

        in_springs = float(shape @ solver._spring_forces(shape))

        def energy(level: float, squares: FloatArray = squares, rest: float = in_springs) -> float:
            return float(np.sum(members.moduli(level * tension) * squares) + rest)

        if energy(high) < 0 < energy(low):
            previous, high, mode = high, brentq(energy, low, high, rtol=1e-9), shape
            margin = min(margin, max((previous - high) / high, _ACCURACY / 2))
        else:
            margin = _ACCURACY / 2
        level = high * (1 - margin)
        while level > low:
            moduli = members.moduli(level * tension)
            if (stable := solver.factorise(moduli)) is not None:
                low, factor, low_moduli = level, stable, moduli
                break
            high, level = level, (low + level) / 2
            mode = mode if mode.any() else shape
        trial, margin = high, margin / 50
    movements = solver.freedoms.scatter(mode)
    largest = movements.flat[np.abs(movements).argmax()]
    return Buckling(high, movements / (largest or 1))


def _softest_mode(solver: Solver, factor: FloatArray, loss: FloatArray) -> FloatArray:
    """Return, by Lanczos, the shape that loses the largest share of its stiffness L·Lᵀ."""
    size, band = solver.freedoms.count, len(factor) - 1
    basis = np.empty((min(size, _MAX_LANCZOS_STEPS), size))
    vector = np.random.default_rng(0).standard_normal(size)
    diagonal: list[float] = []
    norms: list[float] = []
    for step in range(len(basis)):
        basis[step] = vector / np.linalg.norm(vector)
        vector = solver.share_lost(factor, loss, basis[step])
        diagonal.append(basis[step] @ vector)
        for _ in range(2):  # twice keeps the basis orthogonal in floating point
            vector -= basis[: step + 1].T @ (basis[: step + 1] @ vector)
        values, vectors = eigh_tridiagonal(diagonal, norms, select="i", select_range=(step, step))
        norms.append(float(np.linalg.norm(vector)))
        if norms[-1] * abs(vectors[-1, 0]) <= 1e-3 * abs(values[0]):
            break
    ritz = basis[: len(diagonal)].T @ vectors[:, 0]
    return np.asarray(blas.dtbsv(band, factor, ritz, lower=1, trans=1))
