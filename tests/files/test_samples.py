import pytest

from stabilitylib import InputError
from stabilitylib.files.samples import read_pairs, read_ratios


@pytest.mark.parametrize(
    "content",
    [
        b"alpha,gamma_z\n0.6,1.1\n0.8,1.25\n",
        "Edifícios;;\r\n\r\nObra;Alfa;Gama Z\r\nA;0,6;1,1\r\nB;0,8;1,25\r\n".encode("cp1252"),
        "γz\tα\n1.1\t0.6\n1.25\t0.8\n".encode("utf-16"),
    ],
)
def test_pairs(tmp_path, content):
    (tmp_path / "pairs.csv").write_bytes(content)
    assert read_pairs(tmp_path / "pairs.csv").to_numpy().tolist() == [[0.6, 1.1], [0.8, 1.25]]


@pytest.mark.parametrize("header", ["ratio", "γ/γest", "Razão"])
def test_a_single_column_with_decimal_commas(header):
    assert read_ratios(f"{header}\n0,98\n1,05\n")["ratio"].tolist() == [0.98, 1.05]


def test_columns_and_beams():
    assert list(read_ratios("γ/γest pilares;γ/γest vigas\n0,9;1,1\n")) == ["columns", "beams"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("alpha,gamma_z\n0.6,0.9\n", "row 2, column 'gamma_z': 0.9 is not between 1"),
        ("alpha,gamma_z\n0.6,\n", "row 2, column 'gamma_z' is empty"),
        ("alpha,gamma_z\n0,6,1,1\n", "more cells than the header"),
        ("alpha;gamma_z\n1.100;1.250\n", "--decimal"),
        ("alpha;gamma_z\n0,6;1.25\n", "mixes decimal marks"),
        ("alpha,beta\n0.6,1.1\n", "no column headed gamma_z"),
    ],
)
def test_bad_pairs(text, message):
    with pytest.raises(InputError, match=message):
        read_pairs(text)
