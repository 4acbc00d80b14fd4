"""Look-up tables of γz by α and F_Req, in the manner of Paiva (2020)."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from stabilitylib.correlation.fits import Fit
from stabilitylib.equations import sway

ALPHAS = np.arange(40, 100) / 100
NOT_VALID = "not valid"


@dataclass(frozen=True, eq=False)
class LookupTable:
    """γz to three decimals, and its zone, with a row for each α and a column for each F_Req."""

    values: pd.DataFrame
    zones: pd.DataFrame


def is_valid(curve: Fit) -> NDArray[np.bool_]:
    """Tell at which of ALPHAS a polynomial is valid.

    It is not where α is outside its pairs, where it falls or is below 1, or if it lost unstable
    pairs.
    """
    return curve.holds(ALPHAS)


def lookup_table(fits: Mapping[float, Fit]) -> LookupTable:
    """Tabulate polynomial fits, keyed by F_Req. A zone is that of the value before rounding."""
    values, zones = {}, {}
    for f_req, curve in fits.items():
        gamma_z = curve.predict(ALPHAS)
        values[f_req] = np.round(gamma_z, 3)
        zones[f_req] = np.where(is_valid(curve), sway.zone(np.maximum(gamma_z, 1)), NOT_VALID)
    index = pd.Index(ALPHAS, name="α")
    return LookupTable(pd.DataFrame(values, index), pd.DataFrame(zones, index))
