"""The mechanical constant by bracing type, fitted to synthetic buildings."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from stabilitylib.correlation.fits import Fit, fit
from stabilitylib.correlation.pairs import UNIT, Basis
from stabilitylib.equations.ranges import FloatArray, one_of
from stabilitylib.files.study_results import BRACINGS


def reduced_alpha(alpha: ArrayLike, fck: ArrayLike, f_req: ArrayLike) -> FloatArray:
    """Return α·√(αi/F_Req), against which all concretes and stiffnesses fall on one curve."""
    basis = Basis.of(fck, f_req)
    return np.sqrt(basis.ratio_from(UNIT, UNIT.alpha_from(basis, alpha) ** 2))


def is_training(study: pd.DataFrame) -> "pd.Series[bool]":
    """Tell the half of a study that is fitted, the even-numbered buildings, from the test half."""
    return study["building"] % 2 == 0


def fit_bracing(study: pd.DataFrame, bracing: str) -> Fit:
    """Fit γz = 1/(1 − c·αi·α²/F_Req) to the training half's regular buildings with γz ≤ 1.5."""
    is_used = (study["bracing"] == one_of("bracing", bracing, BRACINGS)) & is_training(study)
    rows = study[is_used & (study["irregularity"] == "regular") & (study["gamma_z"] <= 1.5)]
    alpha = reduced_alpha(rows["alpha"], rows["fck"], rows["f_req"])
    return fit(pd.DataFrame({"alpha": alpha, "gamma_z": rows["gamma_z"]}))
