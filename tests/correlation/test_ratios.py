import statistics

from pytest import approx

from stabilitylib.correlation import ratios

SAMPLE = [0.85, 0.95, 0.97, 1.0, 1.05, 1.15]


def test_statistics_match_the_standard_library():
    mean, deviation = statistics.mean(SAMPLE), statistics.stdev(SAMPLE)
    expected = [6, mean, deviation, 100 * deviation / mean, 0.85, 0.985, 1.15, 400 / 6]
    assert ratios.describe(SAMPLE).tolist() == approx(expected)


def test_classes_are_closed_on_the_left():
    assert ratios.histogram(SAMPLE).to_dict() == {
        0.85: 1,
        0.9: 0,
        0.95: 2,
        1.0: 1,
        1.05: 1,
        1.1: 0,
        1.15: 1,
    }


def test_intervals_against_statistical_tables():
    summary = ratios.Summary(10, 1.0, 0.1)
    assert summary.mean_interval()[1] == approx(1 + 2.262 * 0.1 / 10**0.5, abs=1e-4)
    assert summary.deviation_interval() == approx((0.0688, 0.1826), abs=1e-4)
    assert summary.normal_share_below(1.1) == approx(0.8413, abs=1e-4)
    assert ratios.share_interval(0.5, 100) == approx((0.4038, 0.5962), abs=1e-4)
