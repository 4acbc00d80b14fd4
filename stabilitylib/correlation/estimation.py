"""γz from α, by Carmo's pairs carried to the user's concrete and cracked stiffness."""

import math
import warnings
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from stabilitylib.correlation.fits import MODELS, Fit, fit, inside, supported
from stabilitylib.correlation.held_out import held_out
from stabilitylib.correlation.pairs import UNIT, Basis, carmo_buildings, carmo_pairs, correct
from stabilitylib.correlation.synthetic import bracing_coverage, fit_bracing, reduced_alpha
from stabilitylib.equations import sway
from stabilitylib.equations.ranges import FloatArray, one_of, positive, within
from stabilitylib.errors import ExtrapolationWarning, InputError
from stabilitylib.files.study_results import BRACINGS, read_study


@dataclass(frozen=True, eq=False)
class Estimate:
    """γz with its 95 % prediction interval: plain values for one α, arrays for many.

    NaN stands for unstable, in gamma_z or at an end of the interval.
    """

    gamma_z: Any
    interval: tuple[Any, Any]
    zone: Any
    extrapolated: Any
    model: str
    source: str
    notes: tuple[str, ...]
    _case: tuple[str | None, float, float] | None = None  # bracing, fck and F_Req

    @property
    def coverage(self) -> str:
        """What the interval held of the cases left out of its fit; empty for several concretes."""
        return "" if self._case is None else _coverage(self.model, *self._case)

    def to_dict(self) -> dict[str, Any]:
        """Return what `--json` prints, with None for NaN."""
        return {
            "gamma_z": _plain(self.gamma_z),
            "interval": [_plain(end) for end in self.interval],
            "coverage": self.coverage,
            "zone": np.asarray(self.zone).tolist(),
            "extrapolated": np.asarray(self.extrapolated).tolist(),
            "model": self.model,
            "source": self.source,
            "notes": list(self.notes),
        }

    def summary(self) -> str:
        """Return the result in a few lines, without the notes."""
        if np.ndim(self.gamma_z):
            values = np.array2string(self.gamma_z, precision=3, threshold=20)
            lines = [f"γz ≈ {values}"]
        elif self.zone == "unstable":
            lines = ["unstable: ΔM would reach M1, so there is no γz"]
        else:
            low, high = ("unstable" if math.isnan(end) else f"{end:.3f}" for end in self.interval)
            lines = [f"γz ≈ {self.gamma_z:.3f} ({self.zone})"]
            lines.append(f"95 % prediction interval: {low} to {high}")
            if self.coverage:
                lines.append(self.coverage)
        lines.append(f"{self.model} model on {self.source}, for γz computed with Eci and γf = 1.4")
        return "\n".join(lines)

    def __repr__(self) -> str:
        return "\n".join([self.summary(), *(f"Warning: {note}" for note in self.notes)])


def estimate(
    alpha: ArrayLike,
    fck: ArrayLike,
    f_req: ArrayLike,
    *,
    model: str = "mechanical",
    bracing: str | None = None,
) -> Estimate:
    """Estimate γz from α, fck in MPa and F_Req. Arrays are broadcast together.

    The result is a γz computed with Eci and γf = 1.4, and is never below 1. `bracing` (frames,
    mixed or walls) replaces Carmo's pairs with regular synthetic buildings of that kind.

    Warns:
        ExtrapolationWarning: where Carmo's pairs do not support the curve.
    """
    one_of("model", model, MODELS)
    if bracing is not None and model != "mechanical":
        raise InputError("bracing goes with the mechanical model only")
    if bracing is not None:
        one_of("bracing", bracing, BRACINGS)
    inputs = within("alpha", alpha, 0, 100), within("fck (MPa)", fck), positive("f_req", f_req, 1)
    try:
        np.broadcast_shapes(*(value.shape for value in inputs))
    except ValueError:
        shapes = ", ".join(str(value.shape) for value in inputs)
        raise InputError(f"alpha, fck and f_req need matching shapes; got {shapes}") from None
    notes: list[str] = []
    if model == "mechanical":
        values, trusted = _mechanical(*inputs, bracing)
    else:
        values, trusted = _polynomial(*inputs, model, notes)
        # A polynomial is finite for any α, so the mechanical model says where there is no γz.
        values = np.where(np.isnan(_mechanical(*inputs, None)[0][0]), np.nan, values)
    if not trusted.all():
        notes.insert(0, _extrapolation_note(trusted, inputs[1], model, bracing))
    for note in notes:
        warnings.warn(note, ExtrapolationWarning, stacklevel=2)
    gamma_z, low, high = np.maximum(values, 1.0)
    source = f"synthetic buildings ({bracing})" if bracing else "Carmo's 60 pairs"
    results = [np.asarray(a) for a in (gamma_z, low, high, sway.zone(gamma_z), ~trusted)]
    for array in results:
        array.setflags(write=False)
    gamma_z, low, high, zone, extrapolated = (a if a.ndim else a.item() for a in results)
    is_one_case = not (inputs[1].ndim or inputs[2].ndim)
    case = (bracing, float(inputs[1]), float(inputs[2])) if is_one_case else None
    return Estimate(gamma_z, (low, high), zone, extrapolated, model, source, tuple(notes), case)


@cache
def mechanical_fit(bracing: str | None = None) -> Fit:
    """Return the fit of γz = 1/(1 − c·αi·α²/F_Req): to Carmo's pairs, or to synthetic buildings."""
    return fit_bracing(read_study(), bracing) if bracing else fit(correct(carmo_pairs(), UNIT))


def polynomial_estimates(
    alpha: ArrayLike, fck: ArrayLike, f_req: ArrayLike, model: str
) -> FloatArray:
    """Return γz for many buildings as a table would: with F_Req to the nearest 0.05, unwarned."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ExtrapolationWarning)
        column = np.round(positive("f_req", f_req, 1) * 20) / 20
        return np.asarray(estimate(alpha, fck, column, model=model).gamma_z)


def _mechanical(
    alpha: FloatArray, fck: FloatArray, f_req: FloatArray, bracing: str | None
) -> tuple[FloatArray, NDArray[np.bool_]]:
    # The correction only scales α and ΔM/M1, so one fit serves every concrete and F_Req.
    curve, reduced = mechanical_fit(bracing), reduced_alpha(alpha, fck, f_req)
    values = np.array([curve.predict(reduced), *curve.interval(reduced)])
    # Carmo's pairs all have one F_Req, so only their α says what they cover.
    position = reduced if bracing else UNIT.alpha_from(Basis.of(fck, f_req), alpha)
    return values, np.broadcast_to(inside(curve.alpha_range, position), reduced.shape)


def _polynomial(
    alpha: FloatArray, fck: FloatArray, f_req: FloatArray, model: str, notes: list[str]
) -> tuple[FloatArray, NDArray[np.bool_]]:
    cells = fck + 1j * f_req  # one sortable key for each pair of fck and F_Req
    x, keys = np.broadcast_arrays(alpha, cells)
    values, trusted = np.empty((3, *x.shape)), np.empty(x.shape, dtype=bool)
    pairs = carmo_pairs()
    for key in np.unique(cells):
        curve, here = fit(correct(pairs, Basis.of(key.real, key.imag)), model), keys == key
        values[:, here] = curve.predict(x[here]), *curve.interval(x[here])
        trusted[here] = supported(curve.coefficients, curve.alpha_range, x[here])
        if curve.unstable:
            trusted[here] = False
            notes.append(
                f"at fck = {key.real:g} MPa and F_Req = {key.imag:g}, Carmo's rows "
                f"{', '.join(map(str, curve.unstable))} become unstable and are left out of the "
                "fit; prefer the mechanical model"
            )
    return values, trusted


def _coverage(model: str, bracing: str | None, fck: float, f_req: float) -> str:
    if bracing:
        regular, irregular = (100 * share for share in bracing_coverage(read_study(), bracing))
        return (
            f"It held {regular:.0f} % of the regular synthetic buildings left out of it, and "
            f"{irregular:.0f} % of the irregular ones."
        )
    pairs = correct(carmo_pairs(), UNIT if model == "mechanical" else Basis.of(fck, f_req))
    try:
        inside = held_out(fit(pairs, model), carmo_buildings())["inside"]
    except InputError:
        return "Too few pairs are stable here to test it."
    return (
        f"It held {inside.sum()} of {len(inside)} of Carmo's pairs, each building left out in "
        "turn. With walls, γz tends to lie below it."
    )


def _extrapolation_note(
    trusted: NDArray[np.bool_], fck: FloatArray, model: str, bracing: str | None
) -> str:
    share = f" for {np.sum(~trusted)} of {trusted.size} values" if trusted.ndim else ""
    if bracing:
        return (
            f"extrapolated{share}: no synthetic building with this bracing is so stiff or flexible"
        )
    span = "only a range of α"
    if not fck.ndim:
        low, high = Basis.of(fck, 1).alpha_from(UNIT, mechanical_fit().alpha_range)
        span = f"α from {low:.2f} to {high:.2f} at this fck"
    shape = "" if model == "mechanical" else f", and the {model} holds only where it rises"
    return f"extrapolated{share}: Carmo's pairs cover {span}{shape}"


def _plain(values: ArrayLike) -> Any:
    array = np.asarray(values)
    return np.where(np.isnan(array), np.array(None), array).tolist()
