"""Knowing which cell is running, and saying so when it runs long."""

import re
import threading
from collections.abc import Callable
from typing import Self

from nbformat import NotebookNode

LONG_RUN = 30  # s


def heading_after(cell: NotebookNode, heading: str) -> str:
    """Return the heading in force after a cell."""
    found = re.findall(r"(?m)^#+ +(.*)", cell.source) if cell.cell_type == "markdown" else []
    return str(found[-1]) if found else heading


def cell_name(cell: NotebookNode, number: int, heading: str) -> str:
    """Return how messages name a code cell: its number, its heading and its first line."""
    where = f" under '{heading}'" if heading else ""
    return f"cell {number}{where} ({cell.source.strip().splitlines()[0][:60]})"


class CellWatch:
    """Follows the cells of one run. `running` names the last that started."""

    def __init__(self, notify: Callable[[str], None] | None) -> None:
        self.running = "its start"
        self._notify, self._heading, self._count = notify, "", 0
        self._timer: threading.Timer | None = None

    def start(self, cell: NotebookNode, **_: object) -> None:
        """Take note that a cell starts."""
        self._stop_timer()
        self._heading = heading_after(cell, self._heading)
        if cell.cell_type != "code" or not cell.source.strip():
            return
        self._count += 1
        self.running = cell_name(cell, self._count, self._heading)
        if self._notify:
            message = f"{self.running} has run for {LONG_RUN} s; --timeout SECONDS sets a limit"
            self._timer = threading.Timer(LONG_RUN, self._notify, [message])
            self._timer.daemon = True
            self._timer.start()

    def _stop_timer(self) -> None:
        if self._timer:
            self._timer.cancel()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._stop_timer()
