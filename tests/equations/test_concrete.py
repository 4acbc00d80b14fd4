import numpy as np
import pytest
from pytest import approx

from stabilitylib import InputError
from stabilitylib.equations import concrete


def test_table_8_1_of_the_standard_in_gpa():
    fck = [20, 25, 30, 35, 40, 45, 50, 60, 70, 80, 90]
    assert concrete.eci(fck) / 1000 == approx([25, 28, 31, 33, 35, 38, 40, 42, 43, 45, 47], abs=0.5)
    assert concrete.ecs(fck) / 1000 == approx(
        [21, 24, 27, 29, 32, 34, 37, 40, 42, 45, 47], abs=0.55
    )


def test_earlier_editions():
    assert concrete.eci(30, edition=1980) == approx(38200, abs=0.5)
    assert concrete.ecs(30, edition=1980) == approx(34380, abs=0.5)
    assert concrete.ecs(25, edition=2003) == concrete.ecs(25, edition=2007) == approx(23800)


@pytest.mark.parametrize(
    ("rock", "eci"), [("basalt", 33600), ("limestone", 25200), ("sandstone", 19600)]
)
def test_aggregates(rock, eci):
    assert concrete.eci(25, aggregate=rock) == approx(eci)


def test_modulus_for_stability():
    moduli = [concrete.stability_modulus(25, name) for name in ("1.1ecs", "eci", "ecs")]
    assert moduli == approx([26565, 28000, 24150])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"fck": 19}, "between 20 and 90"),
        ({"fck": [30, 91]}, "got 91"),
        ({"fck": np.nan}, "finite"),
        ({"fck": "C30"}, "must be a number"),
        ({"fck": 60, "edition": 2007}, "between 15 and 50"),
        ({"fck": 30, "edition": 1999}, "one of 1980"),
        ({"fck": 30, "aggregate": "marble"}, "one of basalt"),
        ({"fck": 30, "aggregate": "basalt", "edition": 2003}, "no factor for basalt"),
    ],
)
def test_out_of_range(arguments, message):
    with pytest.raises(InputError, match=message):
        concrete.eci(**arguments)
