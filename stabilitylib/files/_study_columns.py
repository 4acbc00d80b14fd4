"""The columns that `stabilitylib study` writes. Their meaning is in docs/studies.md."""

from stabilitylib.equations.sway import ZONES

_MODEL = 2  # in the last column. The first model, which had none, left out the walls' shear.

BRACINGS = ("frames", "mixed", "walls")
IRREGULARITIES = ("regular", "soft storey", "section change", "asymmetric")
_WORDS = {"bracing": BRACINGS, "irregularity": (*IRREGULARITIES, "own"), "zone": ZONES}
COLUMNS = (
    *("seed", "building", "storeys", "fck", *_WORDS),
    *("alpha", "araujo_alpha", "f_req", "gamma_z", "favt", "rm2m1", "lambda_cr"),
    *("largest_b2", "largest_gamma"),
    *(
        f"{kind}_{name}"
        for name in ("gamma_z", "amplifier", "gamma_est")
        for kind in ("worst_over", "rms_of")
    ),
)
_LATER_COLUMNS = (
    "shape",
    "mid_sway",
    "typical",
    "needed_half",
    "needed_quarter",
    "needed_over_gamma_est",
)
