import itertools

import pytest

from stabilitylib.display import widgets
from stabilitylib.reporting.catalog import bundled_notebooks, open_notebook

# Worked out apart from the library.
ANSWERS = {
    "1_swaying_column": [1.171, 1.076, 394],
    "2_alpha_and_cracking": [0.497, 0.8, 5],
    "3_wind_to_gamma_z": [620, 1.142, 1.060],
    "4_storeys_and_lean": [1.190, 1.149, 1.087],
    "5_where_gamma_z_fails": [11, "Amplify"],
}
CODE = {
    path.stem: [cell.source for cell in open_notebook(path).cells if cell.cell_type == "code"]
    for path in bundled_notebooks()
}


@pytest.mark.parametrize(
    "name", [name for name, cells in CODE.items() if "explore(" in "".join(cells)]
)
def test_callbacks_at_the_ends_of_their_ranges_and_exercises(name, tmp_path, monkeypatch):
    panels, exercises, exercise = [], [], widgets.exercise
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(
        widgets, "explore", lambda draw, **controls: panels.append((draw, controls))
    )
    monkeypatch.setattr(
        widgets, "exercise", lambda _, *rest, **options: exercises.append((rest, options))
    )
    namespace = {}
    for source in CODE[name]:
        exec(source, namespace)
    assert panels
    for draw, controls in panels:
        corners = list(itertools.product(*(control.ends for control in controls.values())))
        captions = {
            draw(**dict(zip(controls, corner, strict=True))).bundles[-1]["text/html"]
            for corner in corners
        }
        assert len(captions) == len(corners)
        assert not any("nan" in caption.split() for caption in captions)
    for answer, (rest, options) in zip(ANSWERS.get(name, []), exercises, strict=True):
        assert "Right" in str(exercise(answer, *rest, **options))
        assert "Not yet" in str(
            exercise("no" if isinstance(answer, str) else 1.02 * answer, *rest, **options)
        )


def test_a_decimal_comma_in_an_answer_is_explained():
    assert "decimal point" in str(widgets.exercise((1, 25), 1.25, ""))
