"""Paiva (2020): 420 corrected pairs, 98 equations and 14 look-up tables."""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from stabilitylib.correlation import formulas
from stabilitylib.correlation.fits import fit
from stabilitylib.correlation.pairs import Basis, correction_steps
from stabilitylib.equations import sway
from stabilitylib.files.published import read_published
from stabilitylib.papers import paiva_applications
from stabilitylib.papers import paiva_chain as chain
from stabilitylib.papers.cruz import AT_LIMIT, ROWS, TERMS, carried
from stabilitylib.papers.ledger import ROUNDED_ALPHA_I, SLIP, Cause, Ledger
from stabilitylib.papers.rounding import Span, as_printed, through

EXTRA_RATIO = Cause(
    "extra 0.978",
    "ΔM/M1 carries an extra factor 0.978 except at F_Req = 0.70. It equals the modulus ratio of "
    "C30, 30000/30672, as if that step were applied twice. It lowers γz, on the unsafe side.",
)
EXTRA_ALPHA = Cause(
    "extra 0.9964",
    "α carries an extra factor 0.9964. It is probably 0.886 × 1.128 × √(26838/27000) = 0.99641: "
    "the two steps that carry α to C30, cut to three decimals, in a sheet that was then rescaled. "
    "Cruz later printed those steps as Eqs. 21 and 22. The factor raises the tables' γz a little.",
)
BOTH_FACTORS = Cause(
    "both factors",
    "The equation was fitted to unrounded pairs that carry the extra 0.978 and 0.9964.",
)
STEPWISE = Cause(
    "step by step",
    "In the tables taken from Maracajá, each column follows from an earlier two-decimal column "
    "and inherits its rounding, and in row 21 its slip (1.23 for 1.28).",
)
OTHER_COEFFICIENT = Cause(
    "other coefficient",
    "The value follows from the equation with its α coefficient different in one digit: 1.38 for "
    "the printed 0.38 in Eq. 6.22a, and 0.49 for 0.48 in Eq. 6.48a. Fitting the thesis's own pairs "
    "gives those digits. As printed, Eq. 6.22a is of no use, and its table is right.",
)
NOT_SQUARED = Cause("α not squared", "Eq. 6.3 was evaluated with α in place of α².")

_MODELS = {"2": "quadratic", "3": "cubic"}
_ALPHA_COEFFICIENT_USED = {"Eq. 6.22a": 1.38, "Eq. 6.48a": 0.49}

Causes = dict[Cause, ArrayLike | Span]


def audit() -> Ledger:
    """Return the verdict on every printed result."""
    ledger = Ledger("paiva2020")
    constant = formulas.graziano_constant(0.6, sway.NON_SWAY_LIMIT)
    ledger.check(
        "Section 6",
        "after Maracajá",
        "γfv",
        constant,
        {NOT_SQUARED: constant * 0.6},
        safer="larger",
    )
    _corrected_pairs(ledger)
    _equations_and_lookup_tables(ledger)
    paiva_applications.audit(ledger)
    return ledger


def _column(f_req: float) -> str:
    return f"F_Req = {f_req:.2f}"


def _corrected_pairs(ledger: Ledger) -> None:
    printed = read_published("paiva2020", "corrected_pairs", as_text=True)
    for (number, strength), cells in printed.groupby(["table", "fck"], sort=False):
        table, fck = f"Table {number}", int(str(strength))
        ledger.add(table, ROWS, "α", list(cells["alpha"]))
        for f_req in chain.F_REQS:
            ledger.add(table, ROWS, _column(f_req), list(cells[f"gamma_z_{f_req:.2f}"]))
        alpha = chain.consistent_pairs(fck, 0.70)["alpha"]
        causes: Causes = {EXTRA_ALPHA: chain.pairs_with_extra_factors(fck, 0.70)["alpha"]}
        ledger.check(table, ROWS, "α", alpha, causes, safer="smaller")
        for f_req in chain.F_REQS:
            if fck in chain.MARACAJA_STRENGTHS:
                causes = _stepwise(ledger, table, fck, f_req)
            else:
                causes = {EXTRA_RATIO: chain.pairs_with_extra_factors(fck, f_req)["gamma_z"]}
            ours = chain.consistent_pairs(fck, f_req)["gamma_z"]
            ledger.check(table, ROWS, _column(f_req), ours, causes, safer="larger")


def _stepwise(ledger: Ledger, table: str, fck: int, f_req: float) -> Causes:
    """Return a column of Table 5 or 9 from the printed column before it."""
    if f_req != 0.70:
        old, source = Basis.of(fck, 0.70), ledger.rounded(table, ROWS, _column(0.70))
    elif fck == 40:
        old, source = Basis.of(30, 0.70), ledger.rounded("Table 5", ROWS, _column(0.70))
    else:  # the thesis omits this step, which Cruz's Table 2 prints
        old = correction_steps(30, 0.70)["load factor"]
        source = as_printed(list(read_published("cruz2025", "table2", as_text=True)["gamma_z_1"]))
    causes: Causes = {
        STEPWISE: through(partial(carried, old=old, new=Basis.of(fck, f_req)), source)
    }
    # Each of these rows has a twin with the same γz(0).
    if twins := {(30, 0.70): ("21", "3"), (30, 0.75): ("35", "60")}.get((fck, f_req)):
        twin = ledger.given(table, twins[1], _column(f_req))
        causes[SLIP] = ledger.slip(table, ROWS, _column(f_req), twins[0], twin)
    return causes


def _equations_and_lookup_tables(ledger: Ledger) -> None:
    lookups = read_published("paiva2020", "lookup_tables", as_text=True).groupby(["fck", "degree"])
    for printed in read_published("paiva2020", "equations", as_text=True).to_dict("records"):
        table, row = f"Table {printed['table']}", f"Eq. {printed['equation']}"
        fck, f_req, model = int(printed["fck"]), float(printed["f_req"]), _MODELS[printed["degree"]]
        keys = [*["a3", "a2", "a1", "a0"][-len(TERMS[model]) :], "gamma_z_at_0.6"]
        for column, key in zip([*TERMS[model], AT_LIMIT], keys, strict=True):
            ledger.add(table, [row], column, [printed[key]])
        _coefficients(ledger, table, row, fck, f_req, model)

        cells = lookups.get_group((printed["fck"], printed["degree"]))
        lookup, rows = f"Table {cells['table'].iloc[0]}", list("α = " + cells["alpha"])
        ledger.add(lookup, rows, _column(f_req), list(cells[f"gamma_z_{f_req:.2f}"]))
        stated = ledger.rounded(table, row, TERMS[model]).value
        used = stated.copy()
        used[-2] = _ALPHA_COEFFICIENT_USED.get(row, stated[-2])
        alphas = cells["alpha"].to_numpy(float)
        causes: Causes = {OTHER_COEFFICIENT: np.polyval(used, alphas)}
        is_misprinted = row in _ALPHA_COEFFICIENT_USED  # so its values say nothing of safety
        check = partial(ledger.check, safer=None if is_misprinted else "larger", of_polynomial=True)
        check(lookup, rows, _column(f_req), np.polyval(stated, alphas), causes)

        causes = {OTHER_COEFFICIENT: np.polyval(used, 0.6)}
        if row == "Eq. 6.54a":
            tabulated = ledger.given(lookup, "α = 0.60", _column(f_req))
            causes = {SLIP: ledger.slip(table, row, AT_LIMIT, row, tabulated)}
        check(table, row, AT_LIMIT, np.polyval(stated, 0.6), causes)


def _coefficients(ledger: Ledger, table: str, row: str, fck: int, f_req: float, model: str) -> None:
    theirs = fit(chain.published_pairs(fck, f_req), model).coefficients
    causes: Causes = {}
    if chain.is_maracajas(fck, f_req):
        ours = theirs  # these were fitted to the printed columns, which are thus their inputs
    else:
        ours = chain.equation(fck, f_req, model).coefficients
        cause = ROUNDED_ALPHA_I if fck == 30 else EXTRA_ALPHA if f_req == 0.70 else BOTH_FACTORS
        causes[cause] = theirs
    if row == "Eq. 6.22a":  # its value at α = 0.6, printed beside it, tells the α coefficient
        a3, a2, _, a0, at_limit = ledger.rounded(table, row, [*TERMS[model], AT_LIMIT]).value
        implied = (at_limit - np.polyval([a3, a2, 0, a0], 0.6)) / 0.6
        causes[SLIP] = [np.nan, np.nan, ledger.slip(table, row, "α", row, implied).value[0], np.nan]
    ledger.check(table, row, TERMS[model], ours, causes)
