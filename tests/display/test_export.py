import openpyxl
import pandas as pd

from stabilitylib.correlation.lookup import lookup_table
from stabilitylib.display.export import export_lookup_tables
from stabilitylib.display.tables import ZONE_COLOURS
from stabilitylib.papers.paiva_chain import equation


def test_exports_hold_paivas_application_1_in_its_colour(tmp_path):
    tables = {
        (35, "quadratic"): lookup_table({0.8: equation(35, 0.8, "quadratic", "as-published")})
    }
    csv, xlsx = export_lookup_tables(tables, "as-published", tmp_path)
    assert pd.read_csv(csv).set_index("alpha").loc[0.72, ["gamma_z", "zone"]].tolist() == [
        1.144,
        "amplify",
    ]
    alpha, cell = openpyxl.load_workbook(xlsx)["C35 quadratic"][35][:2]
    assert (alpha.value, cell.value) == (0.72, 1.144)
    assert cell.fill.start_color.rgb.endswith(ZONE_COLOURS["amplify"][1:])
    assert export_lookup_tables(tables, "as-published", tmp_path) == [csv, xlsx]
