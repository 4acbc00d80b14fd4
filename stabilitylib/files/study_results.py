"""The rows that `stabilitylib study` writes. Their meaning is in docs/studies.md."""

import io

import pandas as pd

from stabilitylib.errors import InputError
from stabilitylib.files.bundled import DATA
from stabilitylib.files.cells import Source, source_name

SHIPPED_STUDY = DATA / "studies" / "population.csv"

_TEXT = ("bracing", "irregularity", "zone")
COLUMNS = (
    *("seed", "building", "storeys", "fck", *_TEXT),
    *("alpha", "araujo_alpha", "f_req", "gamma_z", "favt", "rm2m1", "lambda_cr"),
    *("largest_b2", "largest_gamma"),
    *(
        f"{kind}_{name}"
        for name in ("gamma_z", "amplifier", "gamma_est")
        for kind in ("worst_over", "rms_of")
    ),
)


def read_study(path: Source = SHIPPED_STUDY) -> pd.DataFrame:
    """Return a study's rows, also after a spreadsheet has saved them with semicolons."""
    name = source_name(path)
    try:
        with open(path, encoding="utf-8-sig") as file:  # noqa: PTH123
            text = file.read()
        is_brazilian = ";" in text.partition("\n")[0]
        rows = pd.read_csv(
            io.StringIO(text),
            sep=";" if is_brazilian else ",",
            decimal="," if is_brazilian else ".",
            usecols=list(COLUMNS),
            dtype={column: str if column in _TEXT else float for column in COLUMNS},
        )
    except (OSError, ValueError) as error:
        raise InputError(f"{name} is not a readable study: {error}") from None
    if not text.endswith("\n") and rows.iloc[-1:].isna().to_numpy().any():
        raise InputError(f"{name} ends in the middle of a row; run the study again to complete it")
    needed = rows[["building", "storeys", "fck", *_TEXT]].isna().any(axis=1)
    needed |= rows["gamma_z"].isna() != (rows["zone"] == "unstable")
    if needed.any():
        raise InputError(f"{name}: row {needed.argmax() + 2} is incomplete")
    return rows.astype(dict.fromkeys(["seed", "building", "storeys"], int))
