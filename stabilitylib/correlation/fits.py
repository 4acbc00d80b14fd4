"""Least-squares curves of γz against α."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from scipy import stats
from statsmodels.regression.linear_model import OLS, WLS

from stabilitylib.equations import sway
from stabilitylib.equations.ranges import FloatArray, one_of, positive, within
from stabilitylib.errors import InputError

DEGREES = {"quadratic": 2, "cubic": 3}
MODELS = ("mechanical", *DEGREES)


@dataclass(frozen=True, eq=False)
class Fit:
    """A fitted curve. The mechanical model is γz = 1/(1 − c·α²); the others are polynomials.

    Coefficients run from the highest power down. Residuals and R² are on the scale of γz for
    all models. `unstable` lists the rows that have no γz: a polynomial cannot use them, while
    the mechanical model fits ΔM/M1 and does.
    """

    model: str
    coefficients: FloatArray
    standard_errors: FloatArray
    pairs: pd.DataFrame = field(repr=False)
    unstable: tuple[int, ...]
    regression: Any = field(repr=False)  # the statsmodels result
    weighted: bool = False

    @property
    def alpha_range(self) -> tuple[float, float]:
        """The smallest and largest α behind the curve."""
        return float(self.pairs["alpha"].min()), float(self.pairs["alpha"].max())

    @property
    def residuals(self) -> "pd.Series[float]":
        """Observed minus fitted γz, by row."""
        return self.pairs["gamma_z"] - self.predict(self.pairs["alpha"])

    @property
    def r_squared(self) -> float:
        """The share of the variance of γz that the curve explains; NaN if it misses a γz."""
        observed = self.pairs["gamma_z"].dropna()
        unexplained = (self.residuals[observed.index] ** 2).sum(skipna=False)
        return float(1 - unexplained / ((observed - observed.mean()) ** 2).sum())

    def predict(self, alpha: ArrayLike) -> FloatArray:
        """Return γz on the curve, and NaN where the mechanical model is unstable."""
        x = within("alpha", alpha, 0)
        if self.model == "mechanical":
            return sway.magnifier_or_nan(self.coefficients[0] * x**2)
        return np.asarray(np.polyval(self.coefficients, x))[()]

    def holds(self, alpha: ArrayLike) -> NDArray[np.bool_]:
        """Tell where the curve may be read. A polynomial that lost unstable pairs never may."""
        x = within("alpha", alpha, 0)
        if self.model == "mechanical":
            return inside(self.alpha_range, x) & ~np.isnan(self.predict(x))
        return supported(self.coefficients, self.alpha_range, x) & (not self.unstable)

    def interval(self, alpha: ArrayLike, level: float = 0.95) -> tuple[FloatArray, FloatArray]:
        """Return the prediction interval of γz for one more building; NaN marks an unstable end."""
        x = within("alpha", alpha, 0)
        t = stats.t.ppf((1 + within("level", level, 0.5, 0.999)) / 2, self.regression.df_resid)
        if self.model == "mechanical":
            # The scatter of ΔM/M1 grows with α², so the interval is one on the constant c.
            relative = self.regression.resid / self.regression.model.exog[:, 0]
            variance = relative @ relative / self.regression.df_resid + self.standard_errors[0] ** 2
            low, high = self.coefficients[0] + t * np.sqrt(variance) * np.array([-1, 1])
            return sway.magnifier_or_nan(max(low, 0) * x**2), sway.magnifier_or_nan(high * x**2)
        powers = np.vander(x.ravel(), len(self.coefficients))
        of_curve = np.sum(powers @ self.regression.cov_params() * powers, axis=1).reshape(x.shape)
        half_width = t * np.sqrt(self.regression.scale + of_curve)
        return self.predict(x) - half_width, self.predict(x) + half_width


def fit(pairs: pd.DataFrame, model: str = "mechanical", *, weighted: bool = False) -> Fit:
    """Fit a model by ordinary least squares to a table with the columns alpha and gamma_z.

    The mechanical constant has a standard error that allows for uneven scatter (HC3). `weighted`
    fits it for the scatter that its interval assumes, in proportion to α².
    """
    one_of("model", model, MODELS[:1] if weighted else MODELS)
    if not {"alpha", "gamma_z"} <= set(pairs.columns):
        raise InputError("pairs need the columns alpha and gamma_z")
    ratio = pairs["ratio"].to_numpy() if "ratio" in pairs else sway.moment_ratio(pairs["gamma_z"])
    used = pairs if model == "mechanical" else pairs[ratio < 1]
    alpha = positive("alpha", used["alpha"])
    needed = DEGREES.get(model, 0) + 3
    if len(np.unique(alpha)) < needed:
        raise InputError(
            f"the {model} model needs stable pairs at {needed} or more values of α; "
            f"got {len(np.unique(alpha))}, with {np.sum(ratio >= 1)} unstable pairs"
        )
    if weighted:
        result = WLS(ratio, alpha[:, None] ** 2, weights=alpha**-4.0).fit()
        errors = result.bse
    elif model == "mechanical":
        result = OLS(ratio, alpha[:, None] ** 2).fit()
        errors = result.HC3_se
    else:
        result = OLS(used["gamma_z"].to_numpy(), np.vander(alpha, DEGREES[model] + 1)).fit()
        errors = result.bse
    unstable = tuple(pairs.index[ratio >= 1])
    return Fit(model, result.params, errors, used, unstable, result, weighted)


def supported(
    coefficients: ArrayLike, alpha_range: tuple[float, float], alpha: ArrayLike
) -> NDArray[np.bool_]:
    """Tell where a polynomial can be trusted: inside its data, rising, and at least 1."""
    terms, x = within("coefficients", coefficients), within("alpha", alpha, 0)
    rising = np.polyval(np.polyder(terms), x) >= 0
    return inside(alpha_range, x) & rising & (np.polyval(terms, x) >= 1)


def inside(alpha_range: tuple[float, float], alpha: FloatArray) -> NDArray[np.bool_]:
    """Tell where α lies among the data, whose ends are known to two decimals."""
    return (alpha >= alpha_range[0] - 0.005) & (alpha <= alpha_range[1] + 0.005)
