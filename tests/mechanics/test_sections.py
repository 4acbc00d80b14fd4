import numpy as np
import pytest
from pytest import approx

from stabilitylib import InputError
from stabilitylib.mechanics.sections import Section, concrete_stress, secant_modulus

SECTION = Section(fck=25, rho=0.02)
FCD, FYD = 25e3 / 1.4, 500e3 / 1.15


def test_concrete_law():
    modulus, tensile = 21500 * 2 ** (1 / 3), 0.98 * 2 ** (2 / 3)
    strains = [1e-8, 0.0022, -tensile / modulus, -32 * tensile / modulus]
    assert concrete_stress(strains, 20) == approx(
        [1e-8 * modulus, 20, -tensile, -tensile / 8], rel=1e-4
    )


def test_ultimate_moment_by_hand():
    # With the neutral axis at half the depth, both layers yield and their forces cancel.
    x, steel = 0.25, 0.001 * FYD
    concrete = 17 / 21 * 0.85 * FCD * 0.2 * x
    moment = concrete * (0.25 - 99 / 238 * x) + 2 * steel * 0.2
    assert SECTION.ultimate_moment(concrete / (0.1 * FCD)) == approx(moment, rel=1e-4)


def test_ultimate_moment_in_pure_bending_lies_between_two_lever_arms():
    assert 0.40 < SECTION.ultimate_moment() / (0.001 * FYD) < 0.42  # d − d′, and d − 0.4·x


def test_uncracked_stiffness_is_the_transformed_sections():
    curvature, moment = SECTION.moment_curvature()
    expected = 21500e3 * 2.5 ** (1 / 3) * 0.2 * 0.5**3 / 12 + 200e6 * 0.002 * 0.2**2
    assert moment[1] / curvature[1] == approx(expected, rel=0.003)
    assert moment.max() == approx(0.001 * 500e3 * 0.4, rel=0.08)


@pytest.mark.parametrize(("cover", "expected"), [(0.1, [0.43, 0.52]), (0.2, [0.31, 0.36])])
def test_beams_against_an_independent_fibre_model(cover, expected):
    betas = [Section(20, rho, cover).beta() for rho in (0.0175, 0.0225)]
    assert betas == approx(expected, abs=0.01)


def test_a_beam_lies_just_above_its_cracked_elastic_stiffness():
    n, area = 200e3 / (21500 * 2.5 ** (1 / 3)), 0.001
    x = max(np.roots([0.1, 2 * n * area, -n * area * 0.5]))
    cracked = 200e3 / n * (0.2 * x**3 / 3 + n * area * ((0.45 - x) ** 2 + (x - 0.05) ** 2))
    assert 1 < SECTION.beta() / (cracked / (secant_modulus(25) * 0.2 * 0.5**3 / 12)) < 1.15


def test_beta_does_not_depend_on_size():
    assert Section(25, 0.02, width=1, depth=3).beta(0.4, "wall") == approx(
        SECTION.beta(0.4, "wall")
    )


def test_a_crushing_load():
    with pytest.raises(InputError, match="crushes"):
        SECTION.beta(1.5)
