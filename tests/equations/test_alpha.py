import numpy as np
import pytest
from pytest import approx

from stabilitylib import InputError, UnstableError
from stabilitylib.equations import alpha, cantilever, correction


def test_spazio_uno():
    assert alpha.alpha(48.97, 39236, 165_745_218) == approx(0.75, abs=0.005)


def test_equivalent_cantilever_of_a_tip_load_and_a_uniform_load():
    assert alpha.equivalent_stiffness([10], [3], 3 * 10**3 / (3 * 5e4)) == approx(5e4)
    z = (np.arange(2000) + 1) / 200
    forces = np.append(np.full(1999, 0.005), 0.0025)
    uniform = alpha.equivalent_stiffness_uniform(10, 1, 0.02)
    assert alpha.equivalent_stiffness(z, forces, 0.02) == approx(uniform, rel=1e-6) == 62500


def test_sway_against_the_load_is_refused():
    with pytest.raises(InputError, match="follow the horizontal loads"):
        alpha.equivalent_stiffness([10], [3], -0.1)


def test_limits():
    assert alpha.standard_limit([1, 2, 3, 4, 40]).tolist() == [0.3, 0.4, 0.5, 0.6, 0.6]
    assert [alpha.standard_limit(9, kind) for kind in ("frames", "walls")] == [0.5, 0.7]
    assert alpha.araujo_limit([1, 5, 20], "mixed") == approx([0.51, 0.70, 0.72], abs=0.005)
    with pytest.raises(InputError, match="whole number"):
        alpha.standard_limit(2.5)


def test_aisc_cantilever_in_closed_form():
    moments = 336 * cantilever.exact_magnifier([0, 100, 150, 200], 336, 29000 * 484)
    assert moments == approx([336, 469, 598, 848], abs=1)
    assert cantilever.euler_load(336, 29000 * 484) == approx(306.76, abs=0.005)
    with pytest.raises(UnstableError):
        cantilever.exact_magnifier(307, 336, 29000 * 484)


def test_both_definitions_of_f_req_agree_in_a_linear_analysis():
    assert correction.f_req(0.00335, 0.00621) == approx(0.539, abs=5e-4)
    assert correction.f_req_from_single_factor(0.00335 / 0.7, 0.00621) == approx(0.00335 / 0.00621)
