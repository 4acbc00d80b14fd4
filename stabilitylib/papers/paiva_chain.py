"""Paiva's equations and look-up tables, by the consistent chain or by the thesis's arithmetic."""

from dataclasses import replace

import numpy as np
import pandas as pd

from stabilitylib.correlation.fits import Fit, fit
from stabilitylib.correlation.lookup import ALPHAS, is_valid
from stabilitylib.correlation.pairs import CARMO, Basis, carmo_pairs, correct, pairs_from_ratio
from stabilitylib.equations import concrete, correction, sway
from stabilitylib.equations.ranges import one_of
from stabilitylib.files.published import read_published
from stabilitylib.papers.cruz import ecs_from_rounded_alpha_i
from stabilitylib.papers.rounding import half_up

STRENGTHS = (20, 25, 30, 35, 40, 45, 50)
MARACAJA_STRENGTHS = (30, 40)
F_REQS = (0.80, 0.75, 0.70, 0.65, 0.60, 0.55, 0.50)
CHAINS = ("consistent", "as-published")

# None of this is in the thesis's text. Its numbers suggest that a sheet for C30, which held the
# factors of the steps in Cruz's Eqs. 21, 22 and 24, was rescaled to each other concrete.
EXTRA_RATIO_FACTOR = 0.978  # the modulus ratio of C30, once more, except at F_Req = 0.70
EXTRA_ALPHA_FACTOR = (
    0.886 * 1.128 * float(np.sqrt(np.divide(concrete.ecs(30), CARMO.ecs)))
)  # 0.9964
_ROUNDED_OVER_EXACT = 0.978 * float(np.divide(concrete.eci(30), CARMO.eci))  # 0.99992, on ΔM/M1


def consistent_pairs(fck: float, f_req: float) -> pd.DataFrame:
    """Return Carmo's pairs corrected by the equations that the thesis states."""
    return correct(carmo_pairs(), Basis.of(fck, f_req))


def pairs_with_extra_factors(fck: float, f_req: float) -> pd.DataFrame:
    """Return the pairs as the thesis's own tables have them, before rounding."""
    pairs = consistent_pairs(fck, f_req)
    ratio = (
        pairs["ratio"] * _ROUNDED_OVER_EXACT * (1 if f_req == CARMO.f_req else EXTRA_RATIO_FACTOR)
    )
    return pairs_from_ratio(pairs["alpha"] * EXTRA_ALPHA_FACTOR, ratio, pairs.index)


def is_maracajas(fck: float, f_req: float) -> bool:
    """Tell whether the thesis took an equation from Maracajá, who stopped at F_Req = 0.70."""
    return fck in MARACAJA_STRENGTHS and f_req <= 0.70


def published_pairs(fck: float, f_req: float) -> pd.DataFrame:
    """Return the pairs that the thesis's equation for one fck and F_Req was fitted to."""
    one_of("fck in the as-published chain", fck, STRENGTHS)
    one_of("f_req in the as-published chain", f_req, F_REQS)
    if is_maracajas(fck, f_req):
        table = (
            read_published("paiva2020", "corrected_pairs").query(f"fck == {fck}").set_index("row")
        )
        ratio = sway.moment_ratio(table[f"gamma_z_{f_req:.2f}"])
        return pairs_from_ratio(table["alpha"], ratio, table.index)
    if fck == 30:
        secant = ecs_from_rounded_alpha_i(fck)
        alpha = correction.alpha_for_modulus(carmo_pairs()["alpha"], CARMO.ecs, secant)
        return consistent_pairs(fck, f_req).assign(alpha=alpha)
    return pairs_with_extra_factors(fck, f_req)


def equation(fck: float, f_req: float, model: str, chain: str = "consistent") -> Fit:
    """Return one correlation. As published, its coefficients are rounded to two decimals."""
    if one_of("chain", chain, CHAINS) == "consistent":
        return fit(consistent_pairs(fck, f_req), model)
    curve = fit(published_pairs(fck, f_req), model)
    return replace(curve, coefficients=half_up(curve.coefficients, 2))


def printed_lookup() -> pd.DataFrame:
    """Return the printed look-up cells, indexed by fck, model, F_Req and α."""
    wide = read_published("paiva2020", "lookup_tables")
    long = wide.melt(["table", "fck", "degree", "alpha"], var_name="f_req", value_name="printed")
    long["f_req"] = long["f_req"].str.removeprefix("gamma_z_").astype(float)
    long["model"] = long.pop("degree").map({2: "quadratic", 3: "cubic"})
    return long.set_index(["fck", "model", "f_req", "alpha"]).sort_index()


def lookup_against_consistent() -> pd.DataFrame:
    """Return each printed look-up cell beside the consistent chain's, unrounded, with both zones.

    `change` is 1 where the printed zone is milder and -1 where it is more severe. `factor` marks
    the cells of Paiva's own five classes that carry the extra 0.978. For those, `change by factors`
    is what the two extra factors would do if the coefficients had not been rounded.
    `factor in C40` marks the two columns that Paiva added to that class, which carry it too.
    `firm` leaves out the cells that are not valid by our rule, or print exactly 1.100 or 1.300.
    """
    cells = printed_lookup()
    curves = {key[:3]: equation(key[0], key[2], key[1]) for key in cells.index[:: len(ALPHAS)]}
    cells = cells.reset_index()
    cells["consistent"] = np.concatenate([curve.predict(ALPHAS) for curve in curves.values()])
    unrounded = (fit(pairs_with_extra_factors(fck, f_req), model) for fck, model, f_req in curves)
    cells["with factors"] = np.concatenate([curve.predict(ALPHAS) for curve in unrounded])
    cells["valid"] = np.concatenate([is_valid(curve) for curve in curves.values()])
    printed, consistent = (cells[name].clip(lower=1) for name in ("printed", "consistent"))
    cells["printed zone"], cells["consistent zone"] = sway.zone(printed), sway.zone(consistent)
    cells["change"] = sway.zone_index(consistent) - sway.zone_index(printed)
    with_factors = sway.zone_index(cells["with factors"].clip(lower=1))
    cells["change by factors"] = sway.zone_index(consistent) - with_factors
    cells["factor"] = ~cells["fck"].isin(MARACAJA_STRENGTHS) & (cells["f_req"] != CARMO.f_req)
    cells["factor in C40"] = (cells["fck"] == 40) & (cells["f_req"] > CARMO.f_req)
    is_on_a_limit = cells["printed"].isin([sway.NON_SWAY_LIMIT, sway.AMPLIFY_LIMIT])
    cells["firm"] = cells["valid"] & ~is_on_a_limit
    return cells
