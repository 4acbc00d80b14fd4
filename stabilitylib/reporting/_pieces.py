"""Formulas, pictures and notes, which stand in a document as tokens until all of it is read.

Markdown and HTML then cannot damage them, and one that cannot be typeset spoils nothing else.
"""

import base64
import binascii
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import unquote, unquote_to_bytes

from stabilitylib.reporting._maths import Formulas, replace_maths

TOKEN = re.compile("\ue000(\\d+)\ue001")  # two characters from Unicode's private area
IMAGES = {"image/svg+xml": ".svg", "image/png": ".png", "image/jpeg": ".jpg", "image/gif": ".gif"}
IMAGES["image/webp"] = ".webp"
_PAGE_PIXELS = 630  # the width of the text, at 96 to the inch


def literal(text: str) -> str:
    """Return a Typst string that holds exactly this text."""
    escaped = re.sub(r'["\\\x00-\x1f\x7f\ue000]', lambda match: f"\\u{{{ord(match[0]):x}}}", text)
    return f'"{escaped}"'


def note_markup(what: str) -> str:
    """Return the markup that stands where something could not be printed."""
    return f"#not-printed({literal(what)});"


@dataclass
class Piece:
    """`source` is what the author wrote, and `what` names it in a note. A formula has `tex`."""

    what: str
    markup: str = ""
    source: str = ""
    tex: str | None = None
    macros: str = ""
    is_displayed: bool = False


class Pieces:
    """The pieces of one document. Pictures are looked for in `folder`, and copied to `root`."""

    def __init__(self, root: Path | None = None, folder: Path | None = None) -> None:
        self.root, self.folder = root, folder
        self.held: list[Piece] = []
        self.formulas = Formulas()
        self.warnings: list[str] = []

    def hold(self, piece: Piece) -> str:
        """Return the token that stands for a piece."""
        self.held.append(piece)
        return f"\ue000{len(self.held) - 1}\ue001"

    def fill(self, markup: str) -> str:
        """Return markup with each piece in place of its token."""
        return TOKEN.sub(lambda token: self.held[int(token[1])].markup, markup)

    def give_up(self, piece: Piece) -> None:
        """Put a note in a piece's place, and warn of it."""
        piece.markup = note_markup(piece.what)
        self.warnings.append(f"not printed: {piece.what}")

    def note(self, what: str, source: str = "") -> str:
        """Return the token of a note on something that cannot be printed."""
        piece = Piece(what, source=source)
        self.give_up(piece)
        return self.hold(piece)

    def without_maths(self, text: str, *, is_markdown: bool = False) -> str:
        """Return text with a token for each formula."""

        def hold(tex: str, is_displayed: bool, source: str) -> str:
            macros, prepared = self.formulas.prepared(tex)
            what = f"the formula {' '.join(source.split())[:300]}"
            return self.hold(Piece(what, "", source, prepared, macros, is_displayed))

        return replace_maths(text.replace("\ue000", "\ufffd"), hold, is_markdown=is_markdown)

    def stored(self, content: bytes, suffix: str) -> str:
        """Copy a picture to the root, and return its name there as a Typst string."""
        assert self.root is not None
        path = self.root / f"{len(self.held)}{suffix}"
        path.write_bytes(content)
        return literal(path.name)

    def picture(
        self, address: str, width: str = "", attached: Mapping[str, Any] | None = None
    ) -> str:
        """Return the token of the picture that a Markdown or HTML address names."""
        what = (
            "an embedded picture" if address.startswith("data:") else f"the picture {address[:200]}"
        )
        if self.root is None:
            return self.hold(Piece(what, f"#box(image({literal(address)}))"))
        if re.match(r"(https?:)?//", address):
            return self.note(f"{what}, since reports use no network")
        try:
            content = self._bytes_at(address, attached or {})
        except (OSError, ValueError, binascii.Error):
            return self.note(f"{what}, which was not found")
        if content.startswith(b"<svg") and b"xmlns=" not in content:  # HTML may leave it out
            content = b'<svg xmlns="http://www.w3.org/2000/svg"' + content[4:]
        size = ""
        if stated := re.fullmatch(r"(\d{1,5}(?:\.\d+)?)\s*(px|%)?", width.strip()):
            share = float(stated[1]) if stated[2] == "%" else 100 * float(stated[1]) / _PAGE_PIXELS
            size = f", width: {min(share, 100):.1f}%"
        # With no suffix, Typst tells the format from the content.
        return self.hold(Piece(what, f"#box(image({self.stored(content, '')}{size}));"))

    def _bytes_at(self, address: str, attached: Mapping[str, Any]) -> bytes:
        if address.startswith("data:"):
            kind, _, content = address.partition(",")
            data = unquote_to_bytes(content)
            return base64.b64decode(data) if kind.endswith("base64") else data
        name = unquote(address)
        bundle = attached.get(name.removeprefix("attachment:"), {})
        if kind := next((each for each in IMAGES if each in bundle), ""):
            return image_bytes(bundle[kind])
        if self.folder is None or not (self.folder / name).is_file():
            raise FileNotFoundError(name)
        return (self.folder / name).read_bytes()


def image_bytes(content: str) -> bytes:
    """Return a picture as a notebook stores it: SVG as text, and the others in base 64."""
    return (
        content.encode("utf-8") if content.lstrip().startswith("<") else base64.b64decode(content)
    )
