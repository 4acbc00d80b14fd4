import numpy as np
import pandas as pd
import pytest
from pytest import approx

from stabilitylib import ExtrapolationWarning, InputError, estimate
from stabilitylib.correlation import diagnostics
from stabilitylib.correlation.fits import MODELS, fit
from stabilitylib.correlation.pairs import carmo_pairs
from stabilitylib.correlation.synthetic import fit_bracing
from stabilitylib.files.study_results import read_study

PAIRS = carmo_pairs()


@pytest.mark.parametrize("model", MODELS)
def test_leaving_one_out_equals_fitting_again(model):
    refitted = [fit(PAIRS.drop(row), model).predict(PAIRS.alpha[row]) for row in PAIRS.index]
    assert diagnostics.left_out(fit(PAIRS, model)) == approx(refitted)


def test_coverage_equals_that_of_studentised_residuals():
    curve = fit(PAIRS, "cubic")
    inside = np.abs(curve.regression.get_influence().resid_studentized_external) < 2.004  # t, 55
    assert diagnostics.coverage(curve) == approx(inside.mean())


def test_aic_is_statsmodels_with_the_variance_counted():
    curve = fit(PAIRS, "cubic")
    assert diagnostics.aic(curve.residuals, 4) == approx(curve.regression.aic + 2)


def test_both_aics_agree_where_alpha_hardly_varies():
    rng = np.random.default_rng(0)
    alpha = 0.8 + rng.normal(0, 1e-4, 200)
    curve = fit(pd.DataFrame({"alpha": alpha, "gamma_z": 1.2 + rng.normal(0, 1e-3, 200)}))
    assert diagnostics.aic_with_growing_scatter(curve) == approx(
        diagnostics.aic(curve.residuals, 1), abs=0.3
    )


def test_scatter_tests_tell_even_from_uneven():
    rng = np.random.default_rng(0)
    alpha, noise = rng.uniform(0.3, 1.2, 300), rng.normal(size=300)
    assert (
        max(diagnostics.scatter_tests(noise * alpha**2, alpha))
        < 0.001
        < 0.05
        < min(diagnostics.scatter_tests(noise, alpha))
    )


def test_the_bootstrap_agrees_with_the_robust_standard_error():
    curve = fit(PAIRS)
    low, high = 1 - 1 / diagnostics.bootstrap_band(curve, np.array([1.0]))[:, 0]
    assert high - low == approx(2 * 1.96 * curve.standard_errors[0], rel=0.15)


def test_misses_and_flaws():
    assert diagnostics.missed([1.05, 1.10, 1.11, 1.2], [1.2, 1.0, 1.10, 1.15], 1.10) == (1, 2)
    assert diagnostics.flaws(fit(PAIRS, "quadratic"))["falls"] == approx((0, 0.33), abs=0.005)
    assert set(diagnostics.flaws(fit(PAIRS)).values()) == {None}


def test_walls_have_the_shape_factor_of_a_cantilever():
    assert 0.40 < fit_bracing(read_study(), "walls").coefficients[0] * 4 / 1.4 < 0.45


def test_the_test_half_has_no_say_in_the_constants():
    study = read_study()
    spoilt = study.assign(gamma_z=study.gamma_z.where(study.building % 2 == 0, 1.0))
    assert fit_bracing(spoilt, "mixed").coefficients == fit_bracing(study, "mixed").coefficients


def test_estimates_by_bracing_are_labelled():
    result = estimate(0.7, fck=30, f_req=0.8, bracing="walls")
    assert "synthetic" in result.source
    assert result.gamma_z < estimate(0.7, fck=30, f_req=0.8).gamma_z
    with pytest.warns(ExtrapolationWarning, match="synthetic"):
        estimate(1.9, fck=30, f_req=0.8, bracing="walls")
    with pytest.raises(InputError, match="mechanical model only"):
        estimate(0.7, fck=30, f_req=0.8, bracing="walls", model="cubic")
