"""Closed forms of the prismatic cantilever, in kN and m, and the α limits that follow."""

import numpy as np
from numpy.typing import ArrayLike

from stabilitylib.equations import sway
from stabilitylib.equations.actions import GAMMA_F
from stabilitylib.equations.ranges import FloatArray, positive, whole, within
from stabilitylib.errors import UnstableError


def tip_sway(force: ArrayLike, length: ArrayLike, stiffness: ArrayLike) -> FloatArray:
    """Return F·L³/(3·EI), the first-order sway under a force at the tip (Cavalheiro, Eq. 7)."""
    return (
        within("force", force) * positive("length", length) ** 3 / (3 * positive("EI", stiffness))
    )


def euler_load(length: ArrayLike, stiffness: ArrayLike) -> FloatArray:
    """Return the buckling load π²·EI/(2·L)²."""
    return np.pi**2 * positive("EI", stiffness) / (2 * positive("length", length)) ** 2


def exact_magnifier(axial_load: ArrayLike, length: ArrayLike, stiffness: ArrayLike) -> FloatArray:
    """Return tan(u)/u with u = L·√(P/EI): the base moment over its first-order value."""
    share = within("axial_load", axial_load, 0) / euler_load(length, stiffness)
    if np.any(share >= 1):
        raise UnstableError(f"unstable: the load is {share.max():.3g} times the buckling load")
    u = np.pi / 2 * np.sqrt(share)
    return np.asarray(np.sinc(u / np.pi) / np.cos(u))[()]


def shape_factor(displacements: ArrayLike) -> float:
    """Return k, the mean sway of the floors over that of the top one (Araújo, Eqs. 13 and 14)."""
    u = np.atleast_1d(within("displacements", displacements))
    return float(u.mean() / positive("top displacement", u[-1]))


def wall_shape_factor(storeys: int) -> float:
    """Return k of a wall under uniform wind, whose sway goes with 6x² − 4x³ + x⁴."""
    x = np.linspace(0, 1, int(whole("storeys", storeys)) + 1)[1:]
    return shape_factor(6 * x**2 - 4 * x**3 + x**4)


def sway_constant(k: ArrayLike, beta: ArrayLike, gamma_f: ArrayLike = GAMMA_F) -> FloatArray:
    """Return c = γf·k/(4·β) in ΔM/M1 = c·α², for EI = β·Ecs·I (Araújo, Eqs. 11, 18 and 19)."""
    return positive("gamma_f", gamma_f) * positive("k", k, 1) / (4 * positive("beta", beta))


def alpha_at(gamma_z: ArrayLike, constant: ArrayLike) -> FloatArray:
    """Return the α at which 1/(1 − c·α²) reaches a γz."""
    return np.sqrt(sway.moment_ratio(gamma_z) / positive("constant", constant))


def derived_limit(k: ArrayLike, beta: ArrayLike = 0.70) -> FloatArray:
    """Return the α at which γz is 1.10: √(0.20/(1.10·k)) for β = 0.70 (Araújo, Eq. 20)."""
    return alpha_at(sway.NON_SWAY_LIMIT, sway_constant(k, beta))
