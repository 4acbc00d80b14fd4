import pytest
from pytest import approx

from stabilitylib import InputError
from stabilitylib.equations import actions, wind


@pytest.mark.parametrize(
    ("category", "z", "expected"),
    [("II", 30, [1.10, 1.08, 1.06]), ("IV", 2, [0.79, 0.76, 0.73]), ("V", 50, [0.94, 0.93, 0.89])],
)
def test_s2_table_of_the_standard(category, z, expected):
    assert [wind.s2(z, category, size) for size in "ABC"] == approx(expected, abs=0.005)


def test_s2_limits():
    assert wind.s2(3, "V", "A") == wind.s2(10, "V", "A") == approx(0.74)
    with pytest.raises(InputError, match="between 0 and 250"):
        wind.s2(251, "I", "C")
    assert [wind.size_class(size) for size in (20, 20.1, 50, 51)] == list("ABBC")


def test_forces():
    assert wind.pressure(wind.speed(40, 1.0, s3=0.5)) == approx(0.2452)
    assert wind.storey_forces([10, 20], [4, 3]) == approx([35, 30])
    assert wind.band_forces([10, 20], [4, 3]) == approx([20, 50, 30])


def test_combinations():
    assert actions.LIVE_LEADING.combine(10, 2, 5, amplifier=1.1) == approx(16.8 + 4.62)
    assert actions.wind_leading(0.7).combine(10, 2, 5) == approx(14 + 1.96 + 7)


def test_out_of_plumb():
    assert actions.out_of_plumb([1, 6.25, 100], 1) == approx([1 / 200, 1 / 250, 1 / 300])
    assert actions.out_of_plumb(100, 8, minimum=False) == approx(0.75 / 1000)
    chosen = [actions.horizontal_action(100, lean) for lean in (29, 31, 333, 334)]
    assert chosen == ["wind", "both", "both", "out-of-plumb"]


def test_drift_limits():
    assert (actions.top_drift_limit(34), actions.storey_drift_limit(3.4)) == approx((0.02, 0.004))
