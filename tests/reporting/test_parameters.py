import nbformat
import pytest

from stabilitylib import InputError
from stabilitylib.reporting.parameters import declared_parameters

SOURCE = """
x: float = 1
n: int | None = None
flag = False
xs: list[float] = [1]
degrees: list[Literal[2, 3]] = [2]
chain: Literal["a", "b"] = "a"
name = "text"
bare = 30
"""
CELL = nbformat.v4.new_code_cell(SOURCE, metadata={"tags": ["parameters"]})
DECLARED = declared_parameters(nbformat.v4.new_notebook(cells=[CELL]))


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("x", "0,65", 0.65),
        ("x", "-35", -35),
        ("n", "None", None),
        ("n", "4", 4),
        ("flag", "True", True),
        ("xs", "35", [35]),
        ("xs", "0,65", [0.65]),
        ("xs", "0,5; 0,65", [0.5, 0.65]),
        ("xs", "0,5 0,65", [0.5, 0.65]),
        ("xs", "0.5,0.65", [0.5, 0.65]),
        ("xs", "[25,35]", [25, 35]),
        ("xs", "25, 35", [25, 35]),
        ("xs", "20,25,30", [20, 25, 30]),
        ("degrees", "2,3", [2, 3]),
        ("name", "35", "35"),
        ("bare", "32,5", 32.5),
    ],
)
def test_values(name, text, value):
    assert DECLARED[name].read(text) == value


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("x", "abc", "must be a number"),
        ("x", "nan", "must be a number"),
        ("n", "2.5", "whole number"),
        ("flag", "maybe", "true or false"),
        ("xs", "25,35", "one number or two"),
        ("xs", "", "a list"),
        ("degrees", "4", "2 or 3"),
        ("chain", "c", "a or b"),
    ],
)
def test_refusals(name, text, message):
    with pytest.raises(InputError, match=message):
        DECLARED[name].read(text)
