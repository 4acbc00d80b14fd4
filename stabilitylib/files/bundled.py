"""The data and notebooks that ship with the package."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]

# A wheel carries them inside the package; a checkout keeps them beside it.
IN_CHECKOUT = not (_PACKAGE / "bundled").is_dir()
_ROOT = _PACKAGE.parent if IN_CHECKOUT else _PACKAGE / "bundled"

DATA = _ROOT / "data"
EXAMPLES = DATA / "examples"
NOTEBOOKS = _ROOT / "notebooks"
