"""Oliveira and co-authors (2014): storey magnifiers from γz and B2."""

import numpy as np
import pandas as pd

from stabilitylib.correlation.ratios import Summary
from stabilitylib.equations import sway
from stabilitylib.files.published import read_published
from stabilitylib.papers.ledger import Cause, Ledger
from stabilitylib.papers.rounding import through

MEMBERS = ("columns", "beams")
COLUMNS = {
    "gamma_z": "γz",
    "b2_mean": "mean B2",
    "b2_max": "largest B2",
    "column_axial_ratio": "column axial force",
    "beam_shear_ratio": "beam shear",
    "column_moment_ratio": "column moment",
    "beam_moment_ratio": "beam moment",
}

NO_PLANS = Cause(
    "plans elsewhere",
    "The paper refers to its reference [10] for the floor plans, and we have not consulted it.",
)
NO_RATIOS = Cause(
    "ratios not given", "The 349 ratios γ/γest are shown in figures only, which our copy lacks."
)


def cases() -> pd.DataFrame:
    """Return Tables 2 to 4 with Table 1's data on each building, indexed by case."""
    table = read_published("oliveira2014", "tables2to4").merge(
        read_published("oliveira2014", "table1")
    )
    return table.set_index((table["building"] + ", " + table["direction"]).rename("Case"))


def differences() -> pd.DataFrame:
    """Return by how much mean B2 and the mean moment ratios exceed γz in each case, in % of γz."""
    table = cases()
    others = table[["b2_mean", "column_moment_ratio", "beam_moment_ratio"]].rename(columns=COLUMNS)
    return 100 * (others.div(table["gamma_z"], axis=0) - 1)


def same_classification() -> "pd.Series[bool]":
    """Tell for each case whether γz and the largest B2 fall on the same side of 1.10."""
    table = cases()
    return (table["gamma_z"] > sway.NON_SWAY_LIMIT) == (table["b2_max"] > sway.NON_SWAY_LIMIT)


def table5() -> pd.DataFrame:
    """Return Table 5 and the share below 1.05, as printed, for columns and beams."""
    values = read_published("oliveira2014", "values")
    values = values[values["row"].isin(MEMBERS)]
    wide = values.pivot_table("printed", "row", "column", sort=False)
    return wide.rename_axis(index="Members", columns=None).astype({"n": int})


def audit() -> Ledger:
    """Return the verdict on every printed result."""
    ledger, table, gaps = Ledger("oliveira2014"), cases(), differences()
    printed = read_published("oliveira2014", "tables2to4", as_text=True)
    for key, column in COLUMNS.items():
        name = "Table 4" if key.endswith("ratio") else "Tables 2 and 3"
        ledger.add(name, list(table.index), column, list(printed[key]))
        ledger.not_derivable(name, list(table.index), column, NO_PLANS)

    largest = "largest difference (%)"
    both = [largest, "cases with mean B2 above γz (%)"]
    ours = [gaps["mean B2"].abs().max(), 100 * (gaps["mean B2"] > 0).mean()]
    ledger.check("Section 6.1", "γz against mean B2", both, ours)
    increases = 100 * (table[["column_axial_ratio", "beam_shear_ratio"]].to_numpy() - 1)
    both = ["smallest increase (%)", "largest increase (%)"]
    ledger.check(
        "Section 6.1.1", "axial and shear forces", both, [increases.min(), increases.max()]
    )
    for moment in ("column moment", "beam moment"):
        ledger.check("Section 6.1.1", f"{moment}s", largest, gaps[moment].abs().max())

    n = int(table["storeys"].sum())
    ledger.check("Table 5", MEMBERS, "n", n)
    ledger.not_derivable(
        "Table 5", MEMBERS, ["mean", "deviation", "minimum", "median", "maximum"], NO_RATIOS
    )
    ledger.not_derivable("Section 6.1.2", MEMBERS, "below 1.05 (%)", NO_RATIOS)
    moments = (ledger.rounded("Table 5", MEMBERS, name) for name in ("mean", "deviation"))
    ledger.check(
        "Table 5",
        MEMBERS,
        "variation (%)",
        through(lambda m, s: Summary(n, m, s).variation, *moments),
    )
    for name, extreme in (("minimum", np.min), ("maximum", np.max)):
        ledger.check(
            "Section 6.1.2",
            "both",
            name,
            through(extreme, ledger.rounded("Table 5", MEMBERS, name)),
        )
    return ledger
