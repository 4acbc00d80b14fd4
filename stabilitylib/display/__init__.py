"""Text, tables and figures in one style, for Jupyter and for the PDFs. Computes nothing."""

from stabilitylib.display.blocks import Block, plain, show, text
from stabilitylib.display.figures import axes, figure, panels, zone_limits
from stabilitylib.display.tables import polynomial, table

__all__ = [
    "Block",
    "axes",
    "figure",
    "panels",
    "plain",
    "polynomial",
    "show",
    "table",
    "text",
    "zone_limits",
]
