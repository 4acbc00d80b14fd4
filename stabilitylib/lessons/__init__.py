"""What the lessons share, so that a notebook shows its mechanics and little else."""

from stabilitylib.lessons._lesson import Lesson

__all__ = ["Lesson"]
