import dataclasses

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from stabilitylib import ExtrapolationWarning, InputError, estimate
from stabilitylib.correlation.fits import MODELS, fit
from stabilitylib.correlation.pairs import Basis, carmo_pairs, correct


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        ("quadratic", [1.1502, 1.1273]),
        ("cubic", [1.1516, 1.1419]),
        ("mechanical", [1.1508, 1.1304]),
    ],
)
def test_paivas_applications_against_an_independent_recomputation(model, expected):
    result = estimate([0.72, 0.56], fck=35, f_req=[0.80, 0.55], model=model)
    assert result.gamma_z == approx(expected, abs=5e-5)
    assert result.zone.tolist() == ["amplify", "amplify"]


@given(st.floats(0.5, 0.9), st.floats(20, 90), st.floats(0.45, 1))
def test_one_mechanical_fit_serves_every_concrete(alpha, fck, f_req):
    refitted = fit(correct(carmo_pairs(), Basis.of(fck, f_req)))
    result = estimate(alpha, fck=fck, f_req=f_req)
    assert result.gamma_z == approx(refitted.predict(alpha))
    assert result.interval == approx(refitted.interval(alpha))
    assert 1 < result.interval[0] < result.gamma_z < result.interval[1]


@pytest.mark.parametrize("model", MODELS)
def test_extrapolation_warns_and_stays_above_one(model):
    with pytest.warns(ExtrapolationWarning, match="0.40 to 1.22"):
        result = estimate(0.05, fck=30, f_req=0.7, model=model)
    assert result.extrapolated is True
    assert result.gamma_z >= 1


def test_unstable_has_no_number():
    with pytest.warns(ExtrapolationWarning):
        result = estimate([0.6, 3], fck=30, f_req=0.5)
    assert result.to_dict()["gamma_z"][1] is None
    assert result.zone.tolist() == ["amplify", "unstable"]


def test_lost_pairs_are_named():
    with pytest.warns(ExtrapolationWarning) as caught:
        estimate(0.9, fck=20, f_req=0.33, model="cubic")
    assert "rows 12, 13, 46" in str(caught[-1].message)


def test_results_are_frozen():
    result = estimate(np.full((2, 3), 0.6), fck=[25, 30, 35], f_req=0.7)
    assert result.gamma_z.shape == result.extrapolated.shape == (2, 3)
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.zone = "non-sway"
    with pytest.raises(ValueError, match="read-only"):
        result.gamma_z[0] = 1


@pytest.mark.parametrize(
    "inputs", [(-1, 30, 0.7), (0.6, 15, 0.7), (0.6, 30, 70), ([1, 1], [30] * 3, 0.7)]
)
def test_bad_input(inputs):
    with pytest.raises(InputError):
        estimate(*inputs)


@pytest.mark.filterwarnings("ignore::stabilitylib.ExtrapolationWarning")
@pytest.mark.parametrize("model", ["quadratic", "cubic"])
def test_a_polynomial_is_unstable_where_the_mechanical_model_is(model):
    alpha = np.linspace(0.3, 6, 40)
    is_unstable = estimate(alpha, 30, 0.6).zone == "unstable"
    assert 0 < is_unstable.sum() < 40
    assert ((estimate(alpha, 30, 0.6, model=model).zone == "unstable") == is_unstable).all()
