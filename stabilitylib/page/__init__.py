"""The page that checks a building with no code in sight. Voilà serves it from a notebook."""

from stabilitylib.page._page import check_page

__all__ = ["check_page"]
