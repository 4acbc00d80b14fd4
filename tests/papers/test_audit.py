import json
import shutil

import pytest
from pytest import approx
from typer.testing import CliRunner

from stabilitylib.cli import app
from stabilitylib.equations import alpha, sway, wind
from stabilitylib.files import published
from stabilitylib.papers import paiva_chain
from stabilitylib.papers.audit import run_audit
from stabilitylib.papers.ledger import Ledger
from stabilitylib.papers.paiva_applications import ten_storey_building
from stabilitylib.papers.rounding import as_printed, exact, through


def test_every_verdict_is_the_recorded_one(cli):
    run = cli("audit", "--json")
    assert run.returncode == 0, run.stderr
    papers = json.loads(run.stdout)["papers"]
    assert len(papers) == 5
    assert sum(paper["printed"] for paper in papers) > 10_000
    for p in papers:
        assert (
            p["printed"] == p["reproduced"] + p["explained"] + p["unexplained"] + p["not_derivable"]
        )


@pytest.mark.parametrize(
    ("file", "old", "new", "report"),
    [
        ("paiva2020/lookup_tables.csv", "0.41,1.084", "0.41,1.085", "now 1.085 unexplained"),
        ("paiva2020/corrected_pairs.csv", "1.09,1.37,", "1.09,1.36,", "now 1.36 unexplained"),
        ("cavalheiro2016/values.csv", "26.727", "26.827", "now 26.827 unexplained"),
        ("oliveira2014/table1.csv", "I,16", "I,17", "now 349 unexplained"),
    ],
)
def test_a_changed_digit_fails(tmp_path, monkeypatch, file, old, new, report):
    copy = shutil.copytree(published.PUBLISHED, tmp_path / "published")
    (copy / file).write_text((copy / file).read_text("utf-8").replace(old, new, 1), "utf-8")
    monkeypatch.setattr(published, "PUBLISHED", copy)
    run = CliRunner().invoke(app, ["audit"])
    assert run.exit_code == 1
    assert report in run.output


@pytest.mark.parametrize(
    ("constants", "key", "value", "place"),
    [
        (alpha.ARAUJO_LIMITS, "frames", (0.66, 0.41, 0.62), "araujo, Table 1"),
        (wind.TERRAIN, "IV", (420, ((0.86, 0.125),) * 3), "paiva2020, Table 32"),
    ],
)
def test_a_changed_constant_fails(monkeypatch, constants, key, value, place):
    monkeypatch.setitem(constants, key, value)
    run = CliRunner().invoke(app, ["audit"])
    assert run.exit_code == 1
    assert place in run.output


def test_a_cause_explains_only_what_it_gives(monkeypatch):
    monkeypatch.setattr(paiva_chain, "EXTRA_RATIO_FACTOR", 0.97)
    assert (run_audit("paiva2020").entries.cause == "extra 0.978").sum() < 900  # of 1,163


def test_no_result_goes_without_a_verdict():
    with pytest.raises(AssertionError, match="results and verdicts differ"):
        Ledger("araujo").entries()


def test_the_rounding_rule():
    assert as_printed(["1.24"]).meets(exact([1.2349, 1.235, 1.245, 1.2451])).tolist() == [
        False,
        True,
        True,
        False,
    ]
    assert as_printed(["0.8", "0.81", "0.82"], one_column=True).high[0] == approx(0.805)
    difference = through(lambda a, b: a - b, as_printed(["2.0"]), as_printed(["0.50"]))
    assert (difference.low[0], difference.high[0]) == approx((1.445, 1.555))


def test_cells_in_a_milder_zone_against_an_independent_count():
    cells = paiva_chain.lookup_against_consistent().query("factor")
    assert (len(cells), (cells.change > 0).sum()) == (3600, 91)
    assert cells.query("change > 0").firm.sum() == 91 - 29


def test_application_2_from_the_wind_speed():
    z, load, force, u = ten_storey_building().to_numpy().T
    gamma_z = sway.gamma_z(sway.overturning_moment(z, force), sway.added_moment(load, u))
    assert gamma_z == approx(1 / (1 - 171.98 * 1.4 * 0.84 / 1945.57), abs=5e-4)


def test_the_weaker_verdicts_are_counted_apart(cli):
    papers = {paper["name"]: paper for paper in json.loads(cli("audit", "--json").stdout)["papers"]}
    assert (papers["cruz2025"]["fitted"], papers["paiva2020"]["fitted"]) == (49, 3)
    # 14 tables of 420 cells and 98 values at α = 0.6, less the 123 with a slip, and 4 look-ups.
    assert papers["paiva2020"]["evaluated"] == 14 * 420 + 98 - 123 + 4


def test_truncation_and_its_mirror():
    ledger = Ledger("araujo")
    ledger.add("T", list("abcde"), "x", ["1.38", "-3.15", "1.38", "1.38", "1.38"])
    ledger.check("T", list("abcde"), "x", [1.386, -3.157, 1.372, 1.391, 1.383])
    verdicts = [ledger._entries["T", row, "x"][1:3] for row in "abcde"]
    assert [" ".join(each).strip() for each in verdicts] == [
        *["explained truncated"] * 2,
        *["unexplained"] * 2,
        "reproduced",
    ]
    assert ledger._rounded_up == {("T", "c", "x")}


def test_a_rescaled_c30_sheet_gives_every_pair_of_paivas_own_classes():
    printed = published.read_published("paiva2020", "corrected_pairs")
    for fck in (20, 25, 35, 45, 50):
        table = printed[printed.fck == fck]
        for f_req in paiva_chain.F_REQS:
            ours = paiva_chain.pairs_with_extra_factors(fck, f_req)
            assert ours.alpha.tolist() == approx(table.alpha.tolist(), abs=0.005)
            assert ours.gamma_z.tolist() == approx(
                table[f"gamma_z_{f_req:.2f}"].tolist(), abs=0.005
            )


def test_carmos_stiffness_to_ten_digits():
    assert alpha.equivalent_stiffness_uniform(48.97, 100, 0.4337) == approx(165745217.89, abs=0.05)
