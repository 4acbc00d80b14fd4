import numpy as np
import pandas as pd
import pytest
from pytest import approx

from stabilitylib import InputError, estimate
from stabilitylib.correlation.fits import fit
from stabilitylib.correlation.held_out import held_out, paired_gap
from stabilitylib.correlation.pairs import CARMO, Basis, carmo_buildings, carmo_pairs, correct
from stabilitylib.correlation.synthetic import bracing_coverage
from stabilitylib.files.samples import read_buildings
from stabilitylib.files.study_results import BRACINGS, read_study

PAIRS = correct(carmo_pairs(), Basis.of(30, 0.55))


def test_both_directions_of_a_building_are_left_out_together():
    others = PAIRS.drop([2, 32])
    expected = PAIRS.gamma_z[2] - np.polyval(
        np.polyfit(others.alpha, others.gamma_z, 3), PAIRS.alpha[2]
    )
    assert held_out(fit(PAIRS, "cubic"), carmo_buildings()).error[2] == approx(expected)


def test_rows_thirty_apart_are_the_most_alike():
    first, second = PAIRS.alpha.to_numpy().reshape(2, 30)
    assert np.argmax([np.corrcoef(first, np.roll(second, i))[0, 1] for i in range(30)]) == 0


def test_the_mechanical_model_equals_the_cubic_and_beats_the_quadratic():
    mechanical, quadratic, cubic = (
        held_out(fit(PAIRS, model), carmo_buildings())
        for model in ("mechanical", "quadratic", "cubic")
    )
    assert paired_gap(mechanical, cubic).reading == "not distinguishable"
    assert paired_gap(mechanical, quadratic).reading == "better"
    assert paired_gap(quadratic, mechanical).reading == "worse"


def test_repeating_a_building_does_not_narrow_the_interval():
    rng = np.random.default_rng(0)
    once = [pd.DataFrame({"building": range(40), "error": rng.normal(size=40)}) for _ in "ab"]
    repeated = [pd.concat([errors] * 5, ignore_index=True) for errors in once]
    assert vars(paired_gap(*repeated)) == approx(vars(paired_gap(*once)))


def test_the_weighted_constant_is_the_mean_of_the_pairs_own():
    own = PAIRS.ratio / PAIRS.alpha**2
    curve = fit(PAIRS, weighted=True)
    assert (curve.coefficients[0], curve.standard_errors[0]) == approx((own.mean(), own.sem()))


@pytest.mark.parametrize("bracing", BRACINGS)
def test_each_bracings_interval_covers_what_it_says(bracing):
    regular, irregular = bracing_coverage(read_study(), bracing)
    assert 0.93 <= regular <= 0.97
    summary = estimate(0.7, 30, 0.6, bracing=bracing).summary()
    assert f"{100 * regular:.0f} % of the regular" in summary
    assert f"{100 * irregular:.0f} % of the irregular" in summary


def test_the_default_interval_says_what_it_held():
    assert "59 of 60" in estimate(0.7, 30, 0.6).to_dict()["coverage"]


def test_a_stated_basis():
    assert Basis.of(30, 0.5).stated(30000, 27000, 1.0, 0.7) == CARMO
    with pytest.raises(InputError, match="both moduli"):
        CARMO.stated(eci=25000)
    with pytest.raises(InputError, match="MPa"):
        CARMO.stated(30, 27)


def test_a_buildings_name_may_be_written_once():
    table = "Edifício;α;γz\nA;0,5;1,06\n;0,6;1,08\nB;0,7;1,12\n"
    assert read_buildings(table).tolist() == [0, 0, 1]
    assert read_buildings("alpha,gamma_z\n0.5,1.06\n") is None
