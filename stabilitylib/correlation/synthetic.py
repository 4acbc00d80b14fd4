"""The mechanical constant by bracing type, fitted to synthetic buildings."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from stabilitylib.correlation.fits import Fit, fit
from stabilitylib.correlation.pairs import UNIT, Basis
from stabilitylib.equations import sway
from stabilitylib.equations.ranges import FloatArray, one_of, within
from stabilitylib.files.study_results import BRACINGS


def reduced_alpha(alpha: ArrayLike, fck: ArrayLike, f_req: ArrayLike) -> FloatArray:
    """Return α·√(αi/F_Req), against which all concretes and stiffnesses fall on one curve."""
    basis = Basis.of(fck, f_req)
    return np.sqrt(basis.ratio_from(UNIT, UNIT.alpha_from(basis, alpha) ** 2))


def is_training(study: pd.DataFrame) -> "pd.Series[bool]":
    """Tell the half of a study that is fitted, the even-numbered buildings, from the test half."""
    return study["building"] % 2 == 0


def fit_bracing(study: pd.DataFrame, bracing: str) -> Fit:
    """Fit γz = 1/(1 − c·αi·α²/F_Req) to the training half's regular buildings with γz ≤ 1.5.

    The interval comes from both halves: its tails need all the buildings that there are.
    """
    rows = _sample(study, bracing, regular=True)
    curve = fit(rows.loc[is_training(rows), ["alpha", "gamma_z"]])
    return _QuantileFit(**vars(curve), constants=rows["constant"].to_numpy())


def bracing_coverage(study: pd.DataFrame, bracing: str) -> tuple[float, float]:
    """Return the shares of regular and of irregular buildings that the 95 % interval holds.

    A regular building is tested on an interval made without it, in ten groups.
    """
    regular, irregular = (_sample(study, bracing, regular=r)["constant"] for r in (True, False))
    fold = np.arange(len(regular)) % 10
    inside = [regular[fold == i].between(*_tails(regular[fold != i])) for i in range(10)]
    return float(pd.concat(inside).mean()), float(irregular.between(*_tails(regular)).mean())


@dataclass(frozen=True, eq=False, kw_only=True)
class _QuantileFit(Fit):
    """A fit whose interval follows the buildings' own constants, which are skewed for walls."""

    constants: FloatArray = field(repr=False)

    def interval(self, alpha: ArrayLike, level: float = 0.95) -> tuple[FloatArray, FloatArray]:
        low, high = _tails(self.constants, float(within("level", level, 0.5, 0.999)))
        squared = within("alpha", alpha, 0) ** 2
        return sway.magnifier_or_nan(low * squared), sway.magnifier_or_nan(high * squared)


def _tails(constants: ArrayLike, level: float = 0.95) -> tuple[float, float]:
    # Weibull's positions leave the stated share of new cases inside, even for a small sample.
    shares = [(1 - level) / 2, (1 + level) / 2]
    low, high = np.quantile(np.asarray(constants, dtype=float), shares, method="weibull")
    return float(low), float(high)


def _sample(study: pd.DataFrame, bracing: str, *, regular: bool) -> pd.DataFrame:
    """Return the buildings of a class with γz ≤ 1.5, with the reduced α and their own constant."""
    is_braced_so = study["bracing"] == one_of("bracing", bracing, BRACINGS)
    is_of_the_kind = (study["irregularity"] == "regular") == regular
    rows = study[is_braced_so & is_of_the_kind & (study["gamma_z"] <= 1.5)]
    alpha = reduced_alpha(rows["alpha"], rows["fck"], rows["f_req"])
    return rows.assign(alpha=alpha, constant=sway.moment_ratio(rows["gamma_z"]) / alpha**2)
