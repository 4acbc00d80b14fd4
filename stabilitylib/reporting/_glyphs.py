"""Characters that the report's fonts lack, which would all print as the same empty box."""

import unicodedata
from functools import cache

import typst

from stabilitylib.reporting._pieces import literal

_FONTS = '#set text(font: ("Libertinus Serif", "New Computer Modern Math", "DejaVu Sans Mono"))\n'
_ALIKE = {"✅": "✓", "❌": "✗", "❎": "✗", "❗": "!", "❓": "?", "➕": "+", "➖": "−", "⭐": "★"}
_SURELY_THERE = 0x3FF  # up to the end of Greek
_MAX_TRIED = 500


def stand_ins(source: str) -> tuple[str, list[str]]:
    """Return Typst rules that print each missing character's name or its like, and the warnings."""
    unusual = sorted(
        character
        for character in set(source)
        if ord(character) > _SURELY_THERE
        and unicodedata.category(character) not in ("Mn", "Cf", "Cs")
    )
    rules = [f"#show {literal(c)}: {literal(_ALIKE[c])}" for c in unusual if c in _ALIKE]
    others = [character for character in unusual if character not in _ALIKE]
    if _can_print("".join(others)):
        return "\n".join(rules), []
    missing = [c for i, c in enumerate(others) if i >= _MAX_TRIED or not _can_print(c)]
    for character in missing:
        name = unicodedata.name(character, f"U+{ord(character):04X}").lower()
        rules.append(f"#show {literal(character)}: {literal(f'[{name}]')}")
    warning = f"not printed: {' '.join(missing[:20])}, which the fonts lack; their names stand in"
    return "\n".join(rules), [warning]


@cache
def _can_print(characters: str) -> bool:
    try:
        # The archival standard forbids the empty box, so Typst says if it would draw one.
        source = f"{_FONTS}#{literal(' '.join(characters))}".encode()
        typst.compile(source, ignore_system_fonts=True, pdf_standards=["a-2b"], timestamp=0)
    except typst.TypstError:
        return False
    return True
