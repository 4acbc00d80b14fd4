"""Errors in Portuguese. They are raised in English, and matched with errors_pt.toml when shown."""

import re
import tomllib
from functools import cache
from itertools import chain, repeat
from pathlib import Path
from string import Formatter

_NUMBERS = str.maketrans(".,", ",.")
_LONGEST = 5000  # characters; a longer message would be slow to match


def in_portuguese(message: str) -> str:
    """Return a message in Portuguese. What no pattern matches stays as it is."""
    for pattern, portuguese in _patterns() if len(message) < _LONGEST else ():
        if match := pattern.fullmatch(message):
            return _Slots().format(portuguese, *match.groups())
    return message


class _Slots(Formatter):
    def format_field(self, value: str, kind: str) -> str:
        if kind == "n":
            return value.translate(_NUMBERS) if re.fullmatch(r"[-+\d.,e]+", value) else value
        if kind == "list":
            return "; ".join(map(in_portuguese, value.split("; ")))
        return in_portuguese(value) if kind == "t" else value


@cache
def _catalogue() -> dict[str, str]:
    return tomllib.loads(Path(__file__).with_name("errors_pt.toml").read_text("utf-8"))


@cache
def _patterns() -> list[tuple[re.Pattern[str], str]]:
    """Return the patterns, those with most words of their own first."""
    patterns = []
    by_length = sorted(_catalogue(), key=lambda each: -len(each.replace("{}", "")))
    for english in ["{} (in {})", *by_length]:  # a member's name may follow any message
        first, *rest = map(re.escape, english.split("{}"))
        portuguese, source = _catalogue()[english], first
        kinds = [kind for _, name, kind, _ in Formatter().parse(portuguese) if name is not None]
        for words, kind in zip(rest, chain(kinds, repeat("")), strict=False):
            # Most slots stop at a colon, so that a file's name or a place is split off first.
            source += ("(.*?)" if source and kind in ("t", "list") else "((?:(?!: ).)*?)") + words
        patterns.append((re.compile(source, re.DOTALL), portuguese))
    return patterns
