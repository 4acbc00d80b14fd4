"""Markdown with TeX equations to Typst, by pandoc."""

import json
import re
import subprocess
from pathlib import Path

import pypandoc

from stabilitylib.errors import StabilityError

_SCRIPT = Path(__file__).with_name("markdown.lua")
_ENVIRONMENT = re.compile(r"(?ms)^\\begin\{(equation|align|gather)(\*?)\}.*?\\end\{\1\2\}")
_DISPLAY_MATH = re.compile(r"(?s)(```.*?```|`[^`\n]*`)|(?<!\\)\$\$(.+?)\$\$")


class RenderError(StabilityError):
    """Something in a notebook cannot be typeset."""


def markdown_to_typst(texts: list[str]) -> tuple[str | None, list[str]]:
    """Return the first top-level heading, which is taken out, and each text, all as Typst."""
    run = subprocess.run(
        [pypandoc.get_pandoc_path(), "lua", str(_SCRIPT)],
        input=json.dumps([_prepared(text) for text in texts]).encode("utf-8"),
        capture_output=True,
        check=False,
    )
    if run.returncode:
        raise RenderError(f"pandoc failed: {run.stderr.decode('utf-8', 'replace').strip()}")
    answer = json.loads(run.stdout)
    if "bad_equation" in answer:
        raise RenderError(f"the equation '{answer['bad_equation'][:80]}' is not valid TeX")
    return answer.get("title"), answer["texts"]


def _prepared(text: str) -> str:
    """Write display equations as Jupyter accepts them in the one form that pandoc does."""
    if "$$" not in text:
        text = _ENVIRONMENT.sub(lambda match: f"$${match[0]}$$", text)
    # On one line, a row that starts with + or - is not taken for a list.
    return _DISPLAY_MATH.sub(lambda m: m[1] or f"$${' '.join(m[2].split())}$$", text)
