import contextlib
import io
import json
import zipfile
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from stabilitylib import InputError, check
from stabilitylib.files.bundled import EXAMPLES

HEADER = ["Elevation (m)", "Vertical load (kN)", "Horizontal load (kN)", "Displacement (m)"]
ROWS = [
    [4, 2500.5, 30, 0.004],
    [7, 2500.5, 34, 0.009],
    [10, 2500.5, 38, 0.013],
    [13, 1800, 20, 0.015],
]
GAMMA_Z = 1 / (1 - (2500.5 * 0.026 + 1800 * 0.015) / (120 + 238 + 380 + 260))


def text(header=HEADER, rows=ROWS, delimiter=";"):
    return "\n".join(delimiter.join(map(str, row)) for row in [header, *rows]) + "\n"


def with_column(index, header, values):
    rows = [
        [*row[:index], value, *row[index + 1 :]] for row, value in zip(ROWS, values, strict=True)
    ]
    return [*HEADER[:index], header, *HEADER[index + 1 :]], rows


def scaled(*factors):
    return [[round(v * f, 9) for v, f in zip(row, factors, strict=True)] for row in ROWS]


def workbook(**sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


HEIGHTS = with_column(0, "Pé-direito (m)", [4, 3, 3, 3])
SAME = {
    "commas": text(delimiter=","),
    "pasted": text(delimiter="\t").replace(".", ","),
    "Brazilian": text().replace(".", ",").replace("2500", "2.500").replace("1800", "1.800"),
    "quoted thousands": text(delimiter=",").replace("2500.5", '"2,500.5"'),
    "title and gaps": "Tower A;;\n\n"
    + text(["", *HEADER, "Notes"], [[], *(["", *r, "ok"] for r in ROWS)]),
    "totals and source": text(rows=[*ROWS, ["Total", 9301.5, 122, ""], [], ["Source: own"]]),
    "base row": text(rows=[[0, "", "-", 0], *ROWS]),
    "top-down": text(rows=ROWS[::-1]),
    "negative": text(rows=scaled(1, -1, -1, -1)),
    "units": text(
        ["COTA (cm)", "peso [tf]", "Força do vento (kgf)", "desloc_mm"],
        scaled(100, 1 / 9.80665, 1000 / 9.80665, 1000),
    ),
    "units row": text(["z", "P", "H", "δ"], [["m", "N", "(kN)", "cm"], *scaled(1, 1000, 1, 100)]),
    "symbols": text(["H (m)", "Pd (kN)", "Fh,d (kN)", "u (m)"]),
    "heights": text(*HEIGHTS),
    "heights, top-down": text(HEIGHTS[0], HEIGHTS[1][::-1]),
    "shears": text(*with_column(2, "Cortante (kN)", [122, 92, 58, 20])),
    "words and symbols": text(
        ["Altura z (metros)", "Carga vertical Pd (kN)", "Wind force Fx (kN)", "Deslocamento δx (m)"]
    ),
    "summation sign": text(*with_column(2, "∑H (kN)", [122, 92, 58, 20])),
    "labelled base and footer": text(
        ["Floor", *HEADER], [["Base"], *([i, *r] for i, r in enumerate(ROWS)), ["γz", 1.1]]
    ),
    "drifts": text(*with_column(3, "Drift (mm)", [4, 5, 4, 2])),
    "characteristic weights": text([HEADER[0], "Fvk (kN)", *HEADER[2:]], scaled(1, 1 / 1.4, 1, 1)),
    "summed weights": text(*with_column(1, "P (kN)", [9301.5, 6801, 4300.5, 1800])),
    "drifts under the header of totals": text(*with_column(3, "u (mm)", [4, 5, 4, 2])),
    "labels like comments": text(["Floor", *HEADER], [[f"#{i}", *r] for i, r in enumerate(ROWS)]),
}
SETTLED = {
    "decimal": (
        text(
            rows=[
                [z, f"{p / 1000:.3f}".replace("2.501", "2.500"), h, round(u * 1e3)]
                for z, p, h, u in ROWS
            ]
        ).replace("t (m)", "t (mm)"),
        "comma",
    ),
    "order": (
        text(["Floor", *HEIGHTS[0]], [[4 - i, *r] for i, r in enumerate(HEIGHTS[1])]),
        "bottom-up",
    ),
    "base_level": (text(*with_column(0, "Cota (m)", [104, 107, 110, 113])), 100),
}


@pytest.mark.parametrize("name", ["storeys.csv", "pavimentos.csv"])
def test_the_examples(name):
    result = check(EXAMPLES / name)
    assert result.cases[0].gamma_z == approx(1.1161, abs=5e-5)
    assert not result.warnings
    assert not result.doubts


@pytest.mark.parametrize("name", SAME)
def test_each_form_gives_the_clean_result(name):
    (case,) = check(SAME[name]).cases
    assert case.gamma_z == approx(GAMMA_Z)
    assert [storey.elevation for storey in case.storeys] == approx([4, 7, 10, 13])


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]
)
def test_encodings(tmp_path, encoding):
    (tmp_path / "t.csv").write_bytes(text(*HEIGHTS).replace("\n", "\r\n").encode(encoding))
    assert check(tmp_path / "t.csv").cases[0].gamma_z == approx(GAMMA_Z)


@pytest.mark.parametrize("option", SETTLED)
def test_a_refusal_names_the_option_that_settles_it(option):
    source, value = SETTLED[option]
    with pytest.raises(InputError, match="--" + option.replace("_", "-")):
        check(source)
    assert check(source, **{option: value}).cases[0].gamma_z == approx(GAMMA_Z, abs=1e-4)


def test_workbooks(tmp_path):
    path = tmp_path / "t.xlsx"
    path.write_bytes(workbook(Notes=[["nothing"]], X=[["Title"], [], HEADER, *ROWS]))
    assert check(path).cases[0].gamma_z == approx(GAMMA_Z)
    path.write_bytes(workbook(X=[HEADER, *ROWS[:3]], Y=[HEADER, *ROWS]))
    assert [case.name for case in check(path).cases] == ["X", "Y"]
    assert check(path, sheet="Y").cases[0].gamma_z == approx(GAMMA_Z)


def test_cases_and_the_lean_from_gravity():
    header = ["Caso", *HEADER, "Deslocamento devido às cargas verticais (mm)"]
    rows = [["+x", *row, 2] for row in ROWS] + [
        ["-x" if row[0] == 4 else "", *row, 2] for row in scaled(1, 1, -1, -1)
    ]
    plus, minus = check(text(header, rows)).cases
    lean = 9301.5 * 0.002 / 998
    assert (1 / plus.favt, 1 / minus.favt_raw) == approx((1 / GAMMA_Z - lean, 1 / GAMMA_Z + lean))
    assert minus.favt == minus.gamma_z


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (text().replace(";34;", ";;"), r"row 3, column 'Horizontal load \(kN\)' is empty"),
        (
            text().replace("0.013", "#REF!"),
            r"row 4, column 'Displacement \(m\)': '#REF!' is not a number",
        ),
        (text().replace("0.013", "nan"), "not a number"),
        (text().replace(";34;", ";-34;"), "row 3.*opposite sign"),
        (text().replace("(kN)", "(kip)"), "'kip' is not one of kN"),
        (text(rows=scaled(1, 1, 1, -1)), "oppose the horizontal loads"),
        (text(*with_column(0, "Floor height (m)", [3, 6, 9, 12])), "--heights"),
        (text(HEIGHTS[0], [[3, 0, 0, 0], *HEIGHTS[1]]), "may be the base"),
        (text(["z (m)", "Pd (kN)", "Hd (kN)", "uk (m)"]), "only one of"),
        (text(["z (m)", "P (kN)", "Fx (kN)", "Uy (m)"]), "different axes"),
        (text(["z (m)", "Q (kN)", "H (kN)", "u (m)"]), r"'Q \(kN\)' is live load.*--column"),
        (text(rows=ROWS + ROWS), "same elevation"),
        (text(rows=[[0, 1, 1, 0.001], *ROWS]), "at the base, yet"),
        (text(HEADER[:3], ROWS), "no column headed displacement"),
        (text(rows=[[3 * i, 1, 1, i] for i in range(1, 302)]), "limit is 300"),
    ],
)
def test_refusals(source, message):
    with pytest.raises(InputError, match=message):
        check(source)


@pytest.mark.parametrize(
    ("source", "warning"),
    [
        (text(rows=scaled(100, 1, 1, 1)), "unit of the heights"),
        (text(rows=scaled(1, 1, 1, 100)), "unit of the displacements"),
        (text(rows=scaled(1, 1, 0.1, 1)), "units of the loads"),
        (text().replace("Displacement (m)", "Displacement"), "no unit, and m was assumed"),
        (text(rows=[*ROWS, ["Total", 9000, 122]]), "rows add up to 9301.5"),
        (text(*HEIGHTS), "--order"),
    ],
)
def test_warnings(source, warning):
    assert warning in " ".join(map(str, check(source).warnings))


def test_size_limits(tmp_path):
    (tmp_path / "big.csv").write_bytes(b"1" * 10_000_001)
    with zipfile.ZipFile(tmp_path / "bomb.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sheet.xml", bytes(50_000_001))
    wide = ";".join(HEADER) + ";" * 50_000 + "\n" + "3;2500;30;0.004\n" * 50_000
    (tmp_path / "wide.csv").write_text(wide, "utf-8")
    limits = {"big.csv": "10 MB", "bomb.xlsx": "unpacks to more", "wide.csv": "1,000,000 cells"}
    for name, message in limits.items():
        with pytest.raises(InputError, match=message):
            check(tmp_path / name)


def result_or_our_error(source):
    with contextlib.suppress(InputError):
        result = check(source)
        json.dumps(result.to_dict(), allow_nan=False)
        assert all(case.gamma_z >= 1 for case in result.cases if case.zone != "unstable")
        assert result.summary("pt-BR")


@settings(max_examples=300)
@given(
    st.lists(
        st.tuples(
            st.integers(0, 3), st.integers(0, 3), st.floats() | st.text(max_size=6) | st.integers()
        ),
        max_size=4,
    ),
    st.booleans(),
)
def test_fuzzed_cells(edits, heights):
    header, rows = HEIGHTS if heights else (HEADER, ROWS)
    rows = [list(row) for row in rows]
    for row, column, value in edits:
        rows[row][column] = value
    result_or_our_error(text(header, rows))


ORIGINALS = {
    name: (EXAMPLES / name).read_bytes()
    for name in ("pavimentos.csv", "tower.toml", "asymmetric.toml")
}
ORIGINALS["t.xlsx"] = workbook(X=[HEADER, *ROWS])
for name in ("top_and_bottom_rows.csv", "x_above_y.csv", "with_products.csv", "hidden_rows.xls"):
    ORIGINALS[name] = (Path(__file__).parents[1] / "faults/tables" / name).read_bytes()


@settings(max_examples=300)
@given(
    st.sampled_from(list(ORIGINALS)),
    st.floats(0, 1),
    st.integers(0, 8),
    st.binary(max_size=6) | st.sampled_from([b"9", b"-", b'"', b"\n", b"e9"]),
)
def test_fuzzed_bytes(tmp_path_factory, name, where, cut, inserted):
    path, at = tmp_path_factory.getbasetemp() / name, int(where * len(ORIGINALS[name]))
    path.write_bytes(ORIGINALS[name][:at] + inserted + ORIGINALS[name][at + cut :])
    result_or_our_error(path)
