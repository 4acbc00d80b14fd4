"""Global stability of reinforced-concrete buildings under NBR 6118."""

from importlib import import_module
from typing import TYPE_CHECKING

from stabilitylib import _released
from stabilitylib.errors import ExtrapolationWarning, InputError, StabilityError, UnstableError

if TYPE_CHECKING:
    from stabilitylib.checking.checks import check
    from stabilitylib.correlation.estimation import estimate

__all__ = [
    "ExtrapolationWarning",
    "InputError",
    "StabilityError",
    "UnstableError",
    "check",
    "estimate",
]

_released.keep_old_paths()

# Loaded on first use, so that the command line starts without the scientific libraries.
_LAZY = {
    "check": "stabilitylib.checking.checks",
    "estimate": "stabilitylib.correlation.estimation",
}


def __getattr__(name: str) -> object:
    if name not in _LAZY:
        raise AttributeError(f"module 'stabilitylib' has no attribute {name!r}")
    return getattr(import_module(_LAZY[name]), name)


def __dir__() -> list[str]:
    return __all__
