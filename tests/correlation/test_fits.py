import numpy as np
import pandas as pd
import pytest
from pytest import approx

from stabilitylib import InputError
from stabilitylib.correlation import formulas
from stabilitylib.correlation.fits import MODELS, fit
from stabilitylib.correlation.lookup import lookup_table
from stabilitylib.correlation.pairs import Basis, carmo_pairs, correct, correction_steps


@pytest.mark.parametrize(
    ("model", "printed"), [("cubic", [0.46, -0.62, 0.52, 0.90]), ("quadratic", [0.50, -0.33, 1.10])]
)
def test_carmos_equations(model, printed):
    assert fit(carmo_pairs(), model).coefficients == approx(printed, abs=0.005)


def test_polynomial_statistics_match_numpy_and_statsmodels():
    pairs = carmo_pairs()
    curve = fit(pairs, "cubic")
    _, covariance = np.polyfit(pairs.alpha, pairs.gamma_z, 3, cov=True)
    assert curve.standard_errors == approx(np.sqrt(np.diag(covariance)))
    assert curve.r_squared == approx(curve.regression.rsquared)
    theirs = curve.regression.get_prediction(np.vander([0.7], 4)).conf_int(obs=True)[0]
    assert curve.interval(0.7) == approx(tuple(theirs))


def test_mechanical_interval_covers_95_percent_at_both_ends():
    rng = np.random.default_rng(1)
    alpha = rng.uniform(0.3, 1.2, 6000)
    gamma_z = 1 / (1 - rng.normal(0.2, 0.02, 6000) * alpha**2)
    curve = fit(pd.DataFrame({"alpha": alpha, "gamma_z": gamma_z})[:2000])
    low, high = curve.interval(alpha)
    covered = (low < gamma_z) & (gamma_z < high)
    assert curve.coefficients[0] == approx(0.2, abs=0.002)
    assert [covered[alpha < 0.6].mean(), covered[alpha > 0.9].mean()] == approx(
        [0.95] * 2, abs=0.015
    )


def test_cruzs_worked_row():
    rows = [correct(carmo_pairs(), basis).loc[1] for basis in correction_steps(30, 0.55).values()]
    assert [row.alpha for row in rows] == approx([0.97, 0.97, 0.86, 0.97, 0.97], abs=0.005)
    assert [rows[i].gamma_z for i in (0, 1, 3, 4)] == approx([1.23, 1.35, 1.34, 1.48], abs=0.005)


@pytest.mark.parametrize("model", MODELS)
def test_unstable_pairs_are_kept_and_reported(model):
    pairs = correct(carmo_pairs(), Basis.of(20, 0.33))
    assert len(pairs) == 60
    assert fit(pairs, model).unstable == tuple(pairs.index[pairs.gamma_z.isna()]) == (12, 13, 46)


def test_too_few_pairs():
    with pytest.raises(InputError, match="6 or more values"):
        fit(carmo_pairs()[:5], "cubic")


def test_published_formulas():
    values = [formula(0.6) for formula in formulas.FORMULAS.values()]
    assert values == approx([1.088, 1.082, 1.100, 0.832], abs=5e-4)


def test_not_valid_zone():
    curves = {
        f: fit(correct(carmo_pairs(), Basis.of(20, f)), "quadratic") for f in (0.8, 0.5, 0.33)
    }
    zones = lookup_table(curves).zones
    assert zones[0.8][[0.44, 0.55, 0.8, 0.99]].tolist() == [
        "not valid",
        "non-sway",
        "amplify",
        "rigorous",
    ]
    assert zones[0.5][[0.6, 0.65]].tolist() == ["not valid", "amplify"]  # the vertex is at 0.62
    assert set(zones[0.33]) == {"not valid"}
