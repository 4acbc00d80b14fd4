"""Look-up tables of γz by α and F_Req, in the manner of Paiva (2020)."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from stabilitylib.correlation.fits import Fit, supported
from stabilitylib.equations import sway

ALPHAS = np.arange(40, 100) / 100
NOT_VALID = "not valid"


@dataclass(frozen=True, eq=False)
class LookupTable:
    """γz to three decimals, and its zone, with a row for each α and a column for each F_Req."""

    values: pd.DataFrame
    zones: pd.DataFrame


def lookup_table(fits: Mapping[float, Fit]) -> LookupTable:
    """Tabulate polynomial fits, keyed by F_Req.

    A cell is not valid where α is outside the pairs, the curve falls or is below 1, or the fit
    lost unstable pairs. Elsewhere its zone is that of the rounded value that the reader sees.
    """
    values, zones = {}, {}
    for f_req, curve in fits.items():
        values[f_req] = np.round(curve.predict(ALPHAS), 3)
        valid = supported(curve.coefficients, curve.alpha_range, ALPHAS) & (not curve.unstable)
        zones[f_req] = np.where(valid, sway.zone(np.maximum(values[f_req], 1)), NOT_VALID)
    index = pd.Index(ALPHAS, name="α")
    return LookupTable(pd.DataFrame(values, index), pd.DataFrame(zones, index))
