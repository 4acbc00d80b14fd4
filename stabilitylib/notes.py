"""Sentences for the user, in English or Brazilian Portuguese, from phrases.toml."""

import tomllib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from numbers import Real
from pathlib import Path
from string import Formatter
from typing import Any

from stabilitylib.errors import InputError

LANGUAGES = ("en", "pt-BR")


@dataclass(frozen=True, init=False)
class Note:
    """A phrase and its values, which can be put into either language later."""

    key: str
    values: tuple[tuple[str, Any], ...]

    def __init__(self, key: str, **values: Any) -> None:
        object.__setattr__(self, "key", key)
        object.__setattr__(self, "values", tuple(values.items()))

    def text(self, language: str = "en", escape: Callable[[str], str] = str) -> str:
        """Return the sentence. `escape` is applied to values that are text, which users wrote."""
        if language not in LANGUAGES:
            raise InputError(f"language must be one of {', '.join(LANGUAGES)}; got {language!r}")
        values, parts = dict(self.values), []
        phrase = _phrases()[self.key][0 if language == "en" else -1]
        mark = decimal_mark(language)
        if phrase.startswith("$$") and mark == ",":
            mark = "{,}"  # TeX would put a space after a bare comma
        for fixed, name, form, _ in Formatter().parse(phrase):
            parts.append(fixed)
            if name is None:
                continue
            value = values[name]
            if isinstance(value, Note):
                parts.append(value.text(language, escape))
            elif isinstance(value, Real):
                parts.append(format(value, form or "g").replace(".", mark))
            else:
                parts.append(escape(str(value)))
        return "".join(parts)

    def __str__(self) -> str:
        return self.text()


def decimal_mark(language: str) -> str:
    """Return the language's decimal mark."""
    return "," if language == "pt-BR" else "."


@cache
def _phrases() -> dict[str, list[str]]:
    return tomllib.loads(Path(__file__).with_name("phrases.toml").read_text("utf-8"))
