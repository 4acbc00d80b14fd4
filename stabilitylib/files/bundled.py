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
    """Return the user's file of that name, their copy of that example, or else the bundled one."""
    if name not in {path.name for path in EXAMPLES.iterdir()} or Path(name).exists():
        return name
    # `stabilitylib lab` copies the examples to this folder, beside the notebooks or one level up.
    copies = (Path(folder, "examples", name) for folder in (".", ".."))
    return next((copy for copy in copies if copy.is_file()), EXAMPLES / name)
