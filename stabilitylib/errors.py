"""What the library raises and warns."""


class StabilityError(Exception):
    """Base of every error that the library raises on purpose."""


class InputError(StabilityError, ValueError):
    """An argument or a file is wrong. The message says what is allowed."""


class UnstableError(StabilityError):
    """The structure has no stable equilibrium, so no coefficient exists."""


class SectionError(UnstableError):
    """A section fails, or needs more steel than the standard allows, so no result exists."""


class ExtrapolationWarning(UserWarning):
    """A correlation was used where its data do not support it."""
