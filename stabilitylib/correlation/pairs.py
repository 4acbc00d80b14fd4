"""Carmo's 60 pairs of α and γz, and their correction to today's standard."""

from dataclasses import dataclass
from functools import cache

import pandas as pd
from numpy.typing import ArrayLike

from stabilitylib.equations import concrete, correction, sway
from stabilitylib.equations.ranges import FloatArray, positive, within
from stabilitylib.errors import InputError
from stabilitylib.files.published import read_published


@dataclass(frozen=True)
class Basis:
    """What α and γz were computed with: moduli in MPa, γf on vertical loads, and F_Req."""

    eci: ArrayLike
    ecs: ArrayLike
    gamma_f: ArrayLike
    f_req: ArrayLike

    @classmethod
    def of(
        cls,
        fck: ArrayLike,
        f_req: ArrayLike,
        *,
        gamma_f: ArrayLike = 1.4,
        aggregate: str = "granite",
    ) -> "Basis":
        """Return the basis of NBR 6118:2023 for a concrete, with Eci as the modulus for γz."""
        eci, ecs = concrete.eci(fck, aggregate=aggregate), concrete.ecs(fck, aggregate=aggregate)
        return cls(eci, ecs, gamma_f, f_req)

    def stated(
        self,
        eci: float | None = None,
        ecs: float | None = None,
        gamma_f: float | None = None,
        f_req: float | None = None,
    ) -> "Basis":
        """Return this basis with the values that a user states. The two moduli go together."""
        if (eci is None) != (ecs is None):
            raise InputError("state both moduli, that of γz (eci) and that of α (ecs), or neither")
        return Basis(
            self.eci if eci is None else within("eci (MPa)", eci, 5_000, 80_000),
            self.ecs if ecs is None else within("ecs (MPa)", ecs, 5_000, 80_000),
            self.gamma_f if gamma_f is None else within("gamma_f", gamma_f, 0.9, 2),
            self.f_req if f_req is None else positive("f_req", f_req, 1),
        )

    def alpha_from(self, old: "Basis", alpha: ArrayLike) -> FloatArray:
        """Return α carried from an old basis to this one."""
        return correction.alpha_for_modulus(alpha, old.ecs, self.ecs)

    def ratio_from(self, old: "Basis", ratio: ArrayLike) -> FloatArray:
        """Return ΔM/M1 carried from an old basis to this one."""
        q = correction.ratio_for_load_factor(ratio, old.gamma_f, self.gamma_f)
        q = correction.ratio_for_modulus(q, old.eci, self.eci)
        return correction.ratio_for_stiffness(q, old.f_req, self.f_req)


# Carmo (1995), as Cruz reports it in section 4.3: fck = 17.2 MPa under the 1980 edition.
CARMO = Basis(eci=30000.0, ecs=27000.0, gamma_f=1.0, f_req=0.70)

# With αi = 1 and no cracking, the mechanical constant is that of γz = 1/(1 − c·αi·α²/F_Req).
UNIT = Basis(eci=30000.0, ecs=30000.0, gamma_f=1.4, f_req=1.0)


def carmo_pairs() -> pd.DataFrame:
    """Return Carmo's pairs as printed in Cruz's Table 2: alpha and gamma_z, rows 1 to 60."""
    return _printed_pairs().copy()


def carmo_buildings() -> "pd.Series[int]":
    """Return the building of each row, taking rows i and i + 30 as its two directions.

    That is our inference: their α are correlated, and rows 2 and 32 are Spazio Uno's x and y.
    """
    rows = _printed_pairs().index
    return pd.Series((rows - 1) % 30 + 1, rows)


@cache
def _printed_pairs() -> pd.DataFrame:
    table = read_published("cruz2025", "table2").set_index("row")
    return pd.DataFrame({"alpha": table["alpha_0"], "gamma_z": table["gamma_z_0"]})


def correct(pairs: pd.DataFrame, new: Basis, old: Basis = CARMO) -> pd.DataFrame:
    """Return alpha, ratio (ΔM/M1) and gamma_z on a new basis.

    Every row is kept. One that becomes unstable has a ratio of 1 or more and NaN for gamma_z.
    """
    ratio = new.ratio_from(old, sway.moment_ratio(pairs["gamma_z"]))
    return pairs_from_ratio(new.alpha_from(old, pairs["alpha"]), ratio, pairs.index)


def pairs_from_ratio(alpha: ArrayLike, ratio: ArrayLike, index: pd.Index) -> pd.DataFrame:
    """Return the table that `correct` gives, from α and ΔM/M1."""
    columns = {"alpha": alpha, "ratio": ratio, "gamma_z": sway.magnifier_or_nan(ratio)}
    return pd.DataFrame(columns, index=index)


def correction_steps(
    fck: float, f_req: float, *, gamma_f: float = 1.4, aggregate: str = "granite"
) -> dict[str, Basis]:
    """Return the bases from Carmo's to today's, one change at a time.

    Above C50 the middle step extends the 1980 formula past its range; it cancels in the next.
    """
    last = Basis.of(fck, f_req, gamma_f=gamma_f, aggregate=aggregate)
    eci = concrete.eci(fck, edition=1980, extrapolate=True)
    ecs = concrete.ecs(fck, edition=1980, extrapolate=True)
    return {
        "Carmo": CARMO,
        "load factor": Basis(CARMO.eci, CARMO.ecs, gamma_f, CARMO.f_req),
        "strength": Basis(eci, ecs, gamma_f, CARMO.f_req),
        "edition": Basis(last.eci, last.ecs, gamma_f, CARMO.f_req),
        "cracking": last,
    }
