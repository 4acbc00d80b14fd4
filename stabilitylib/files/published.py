"""The papers' tables, from data/published."""

import pandas as pd

from stabilitylib.files.bundled import DATA

PUBLISHED = DATA / "published"


def read_published(paper: str, name: str, *, as_text: bool = False) -> pd.DataFrame:
    """Return one file of a paper. `as_text` keeps the digits as they were printed."""
    path = PUBLISHED / paper / f"{name}.csv"
    if as_text:
        return pd.read_csv(path, encoding="utf-8", dtype=str, keep_default_na=False)
    return pd.read_csv(path, encoding="utf-8")
