import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from stabilitylib import InputError, UnstableError
from stabilitylib.equations import storeys, sway


@given(st.floats(0, 0.9))
def test_gamma_z_sums_the_geometric_series(ratio):
    assert sway.gamma_z(100, 100 * ratio) == approx(sum(ratio**i for i in range(400)))


def test_cavalheiros_first_building():
    assert sway.gamma_z(290.9, 1.4 * 17.9, gamma_f3=1.1) == approx(1.085, abs=5e-4)
    assert sway.favt(174.5, 1.4 * 10.75, 1.4 * 2.95, gamma_f3=1.1) == approx(1.111, abs=5e-4)


def test_draft_of_2000_adds_the_gravity_sway():
    assert sway.gamma_z_draft_2000(160, 1.27 * 18.72, 0.0936, 0.1755) == approx(1.746, abs=5e-4)


@pytest.mark.parametrize("added", [100, 250, [10, 100]])
def test_no_coefficient_once_unstable(added):
    with pytest.raises(UnstableError):
        sway.gamma_z(100, added)


@pytest.mark.parametrize("moments", [(0, 1), (-100, -10), (100, -1), (np.inf, 1)])
def test_impossible_moments(moments):
    with pytest.raises(InputError):
        sway.gamma_z(*moments)


def test_zones_include_their_upper_limit():
    values = [1, sway.gamma_z(11, 1), 1.1001, sway.gamma_z(13, 3), 1.3001, np.nan]
    assert sway.zone(values).tolist() == ["non-sway"] * 2 + ["amplify"] * 2 + [
        "rigorous",
        "unstable",
    ]


def test_amplifier_never_reduces():
    assert sway.amplifier([1.02, 1.2]) == approx([1, 1.14])


def test_critical_factor():
    assert sway.critical_factor([1.1, 1.3]) == approx([11, 13 / 3])
    assert sway.buckling_magnifier(11) == approx(1.1)
    with pytest.raises(UnstableError):
        sway.buckling_magnifier(0.9)


def test_two_storeys_by_hand():
    index = storeys.stability_index([4, 7], [1000, 500], [10, 20], [0.008, 0.014])
    assert index == approx([1500 * 0.008 / 120, 500 * 0.006 / 60])
    assert storeys.b2(index) == approx([1 / 0.9, 1 / 0.95])
    assert storeys.b2(0.085, rs=0.85) == approx(1 / 0.9)
    assert storeys.gamma_est([1.1, 1.3], 1.26) == approx([1.155, 1.365])


@given(st.integers(1, 40), st.integers(0, 10**6))
def test_oliveiras_identity(count, seed):
    rng = np.random.default_rng(seed)
    z, u = np.cumsum(rng.uniform(2.5, 5, count)), np.cumsum(rng.uniform(0, 0.002, count))
    load, force = rng.uniform(0, 5000, count), rng.uniform(10, 100, count)
    b2 = storeys.b2(storeys.stability_index(z, load, force, u))
    assert storeys.gamma_z_from_b2(b2, storeys.storey_moments(z, force)) == approx(
        1 / (1 - load @ u / (force @ z))
    )


def test_lists_of_unequal_length():
    with pytest.raises(InputError, match="one value a storey"):
        sway.overturning_moment([3, 6], [1])


@pytest.mark.parametrize(
    ("stiffness", "soft"),
    [
        ([100], []),
        ([69, 100], [0]),
        ([71, 100], []),
        ([79, 100, 100], []),  # there are not three storeys above it
        ([79, 90, 100, 110], [0]),
        ([81, 90, 100, 110], []),
        ([100, 79, 90, 100, 110], [1]),
        ([100, 100, 100, 69, 100], [3]),
    ],
)
def test_a_soft_storey_at_the_limits_of_asce_7(stiffness, soft):
    shear = np.arange(len(stiffness), 0, -1)
    assert storeys.soft_storeys(np.ones(len(shear)), np.cumsum(shear / stiffness)) == soft
