"""Files as users wrote them for each released format. Never edit tests/formats."""

from pathlib import Path

from pytest import approx

from stabilitylib import check
from stabilitylib.files.study_results import read_study

FIRST = Path(__file__).parent / "formats" / "1"


def test_building_file_with_every_key():
    result = check(FIRST / "building.toml")
    weights = [11 * 180, *[11 * 198] * 4, 9.5 * 138 + 300]
    assert [storey.vertical_load / 1.4 for storey in result.cases[0].storeys] == approx(weights)
    assert [case.gamma_z for case in result.cases[::2]] == approx([1.0786, 1.0624], abs=5e-4)


def test_storey_table():
    assert check(FIRST / "storeys.csv").cases[0].gamma_z == approx(1 / (1 - 92 / 876))


def test_study_results():
    rows = read_study(FIRST / "study.csv")
    assert rows.shape == (5, 22)
    assert rows.loc[0, ["bracing", "gamma_z"]].tolist() == ["mixed", 1.1055]
