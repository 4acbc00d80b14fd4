"""The data and notebooks that ship with the package."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]

# A wheel carries them inside the package; a checkout keeps them beside it.
IN_CHECKOUT = not (_PACKAGE / "bundled").is_dir()
_ROOT = _PACKAGE.parent if IN_CHECKOUT else _PACKAGE / "bundled"

DATA = _ROOT / "data"
EXAMPLES = DATA / "examples"
NOTEBOOKS = _ROOT / "notebooks"


def own_or_example(name: str) -> str | Path:
    """Return the bundled example of that name, unless the user has such a file too."""
    is_example = name in {path.name for path in EXAMPLES.iterdir()}
    return EXAMPLES / name if is_example and not Path(name).exists() else name
