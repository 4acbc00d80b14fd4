"""The view behind the regression explorer's panel."""

import numpy as np

from stabilitylib.correlation.fits import Fit, inside, supported
from stabilitylib.display.blocks import Block
from stabilitylib.display.figures import axes, figure, zone_limits


def estimate_view(curve: Fit, alpha: float, case: str) -> Block:
    """Return the pairs, a fit with its interval, and the estimate at one α."""
    grid, value = np.linspace(0.2, 1.3, 60), curve.predict(alpha)
    panel = axes("α", "γz", quick=True)
    panel.fill_between(grid, *curve.interval(grid), alpha=0.2)
    panel.plot(grid, curve.predict(grid))
    panel.plot(curve.pairs["alpha"].to_numpy(), curve.pairs["gamma_z"].to_numpy(), "k.")
    panel.plot(alpha, value, "D")
    zone_limits(panel)
    panel.set(xlim=(0.2, 1.3), ylim=(0.9, 2.0))
    if curve.model == "mechanical":
        is_supported = inside(curve.alpha_range, np.array(alpha))
    else:
        is_supported = supported(curve.coefficients, curve.alpha_range, alpha)
    low, high, middle = (
        "unstable" if np.isnan(v) else f"{v:.3f}" for v in (*curve.interval(alpha), value)
    )
    caption = f"The {curve.model} fit for {case}. At α = {alpha:.2f}, the diamond, γz is {middle}; "
    caption += f"95 % interval {low} to {high}."
    caption += "" if is_supported else " This is outside the range where the fit holds."
    caption += f" {len(curve.unstable)} pairs are unstable." if curve.unstable else ""
    return figure(panel, caption)
