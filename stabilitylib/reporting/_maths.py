"""TeX as JupyterLab's MathJax takes it: where it starts and ends, its macros, tags and labels."""

import re
from collections.abc import Callable, Iterator

CODE = (
    r"^[ \t>]*(?P<fence>`{3,}|~{3,})[^`\n]*\n.*?(?:^[ \t>]*(?P=fence)|\Z)"
    r"|(?P<ticks>`+)[^`](?:(?!\n\n).)*?(?P=ticks)"
)
_OPENING = r"\\\$|\$\$?|\\begin\{(?P<environment>[a-zA-Z]+\*?)\}|\\(?:eq)?ref\{[^{}\n]*\}"
# Markdown uses up one backslash of \\( and \\[.
_IN_MARKDOWN = re.compile(rf"(?ms){CODE}|<(?P<tag>code|pre)\b.*?</(?P=tag)>|\\\\[(\[]|{_OPENING}")
_IN_TEXT = re.compile(rf"\\[(\[]|{_OPENING}")
_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})*\}"
_DEFINITION = re.compile(
    rf"\\(?:re)?newcommand\*?\s*(?:\{{\s*\\\w+\s*\}}|\\\w+)\s*(?:\[[^\]]*\]\s*)*{_GROUP}"
    rf"|\\def\s*\\\w+[#\d\s]*{_GROUP}|\\DeclareMathOperator\*?\s*{_GROUP}\s*{_GROUP}"
    r"|\\let\s*\\\w+\s*=?\s*\\\w+"
)
_TAG = re.compile(r"\\tag(\*?)\s*(" + _GROUP + ")")
_LABEL = re.compile(r"\\label\s*\{([^{}]*)\}")
_ALIGNED = {"equation": "", "displaymath": "", "gather": "gathered", "multline": "gathered"}
_ALIGNED |= dict.fromkeys(("align", "flalign", "alignat", "eqnarray"), "aligned")
_REST = r"((?:[^{}&\\]|\\(?!\\|end\b|right\b).|" + _GROUP + ")*)"  # up to the end of its group
# What MathJax takes and pandoc does not, in a form that means the same.
_REWRITES = [
    (r"\\(?:nonumber|notag|[lL]arge|LARGE|[hH]uge|small|tiny|scriptsize|normalsize)\b", ""),
    (r"\\require\{[^{}]*\}|\\textcolor\{[^{}]*\}|\\bbox(?:\[[^\]]*\])?", ""),
    (r"\\(rm|bf|it|cal|sf|tt)\b" + _REST, r"\\math\1{\2}"),
    (r"(?:^|(?<=\{))((?:[^{}]|" + _GROUP + r")*?)\\over\b" + _REST, r"\\frac{\1}{\2}"),
    (r"(\d+)\{,\}(\d+)", r"\\text{\1,\2}"),
]


def replace_maths(text: str, hold: Callable[[str, bool, str], str], *, is_markdown: bool) -> str:
    """Replace each formula by `hold(its TeX, whether it is displayed, its source)`."""
    pattern, parts, position = _IN_MARKDOWN if is_markdown else _IN_TEXT, [], 0
    while opening := pattern.search(text, position):
        start, end, mark = opening.start(), opening.end(), opening[0]
        replacement = "$" if mark == r"\$" and not is_markdown else mark
        if re.match(r"\\(eq)?ref", mark):
            replacement = hold(mark, False, mark)
        elif (closing := _closing(opening)) and (stop := _end(text, end, closing, is_markdown)):
            source = text[start:stop]
            tex = source if opening["environment"] else source[len(mark) : -len(closing)]
            replacement, end = hold(tex, mark[-1] != "(" and mark != "$", source), stop
        parts += [text[position:start], replacement]
        position = end
    return "".join(parts) + text[position:]


def _closing(opening: re.Match[str]) -> str | None:
    mark = opening[0]
    if opening["environment"]:
        return rf"\end{{{opening['environment']}}}"
    is_delimiter = re.fullmatch(r"\$\$?|\\+[(\[]", mark)
    return mark.replace("(", ")").replace("[", "]") if is_delimiter else None


def _end(text: str, start: int, closing: str, is_markdown: bool) -> int | None:
    """Return where a formula ends. In Markdown an empty line gives it up."""
    depth, first = 0, None
    for token in re.compile(rf"(?s){re.escape(closing)}|\\.|[{{}}]|\n\s*\n").finditer(text, start):
        if token[0] == closing:
            if depth <= 0:
                return token.end()
            first = first or token.end()
        elif token[0][0] == "\n" and is_markdown:
            break
        depth += {"{": 1, "}": -1}.get(token[0], 0)
    return first


class Formulas:
    """The formulas of one document, which share their macros and labels."""

    def __init__(self) -> None:
        self._macros: list[str] = []
        self._tags: dict[str, str] = {}
        self._count = 0

    def prepared(self, tex: str) -> tuple[str, str]:
        """Return the macros defined so far, and the formula in a form that pandoc reads."""
        tex = re.sub(
            r"\\(?:text\w*|mbox)\{[^{}]*\}", lambda m: re.sub(r"\\?%", r"\\%{}", m[0]), tex
        )
        tex = re.sub(r"(?s)(\\.)|%[^\n]*", lambda match: match[1] or "", tex)
        for definition in _DEFINITION.findall(tex):
            self._macros.append(_rewritten(definition).replace(r"\newcommand", r"\renewcommand"))
        tex, environment = " ".join(_DEFINITION.sub("", tex).split()), ""
        outer = re.fullmatch(r"\\begin\{(\w+)\*?\}(.*)\\end\{\1\*?\}", tex)
        if outer and outer[1] in _ALIGNED:
            tex, environment = re.sub(r"^\{\d\}", "", outer[2]), _ALIGNED[outer[1]]
            if outer[1] == "eqnarray":
                tex = re.sub(r"&([^&]{0,12})&", r"&\1 ", tex)
        rows = [self._with_its_tag(row) for row in _rows(tex)]
        tex, environment = r" \\ ".join(rows), environment or ("gathered" if len(rows) > 1 else "")
        if environment:
            tex = rf"\begin{{{environment}}}{tex}\end{{{environment}}}"
        return "\n".join(self._macros), _rewritten(tex).strip()

    def _with_its_tag(self, row: str) -> str:
        """Move a row's tag to its end. A row that has only a label is numbered, to be cited."""
        tag, label = _TAG.search(row), _LABEL.search(row)
        if not (tag or label):
            return row
        while not tag and str(self._count) in ("0", *self._tags.values()):
            self._count += 1
        name = tag[2][1:-1] if tag else str(self._count)
        self._tags[label[1] if label else f"tag {name}"] = name
        shown = name if tag and tag[1] else f"({name})"
        return _LABEL.sub("", _TAG.sub("", row)) + rf" \qquad \text{{{shown}}}"

    def with_references(self, tex: str) -> tuple[str, list[str]]:
        """Return a formula with its references filled in, and the labels that no formula has."""
        unknown = []

        def cited(match: re.Match[str]) -> str:
            if match[2] not in self._tags:
                unknown.append(match[2])
            name = self._tags.get(match[2], "???")
            return rf"\text{{({name})}}" if match[1] else rf"\text{{{name}}}"

        return re.sub(r"\\(eq)?ref\s*\{([^{}]*)\}", cited, tex), unknown


def _rewritten(tex: str) -> str:
    for pattern, replacement in _REWRITES:
        tex = re.sub(pattern, replacement, tex)
    return re.sub(r"(?s)\\begin\{(cases|array|aligned)\}.*?\\end\{\1\}", _with_gaps, tex)


def _with_gaps(environment: re.Match[str]) -> str:
    """Part the columns, which Typst would run together: '1 & x' would read 1x."""
    step = 2 if environment[1] == "aligned" else 1  # there, a column has two halves
    rows = []
    for row in environment[0].split(r"\\"):
        cells = re.split(r"(?<!\\)&", row)
        rows.append(
            "&".join(rf"\quad {c}" if i and i % step == 0 else c for i, c in enumerate(cells))
        )
    return r"\\".join(rows)


def _rows(tex: str) -> Iterator[str]:
    """Yield the rows of a formula, leaving whole its groups and its inner environments."""
    depth = start = 0
    for token in re.finditer(r"\\\\(?:\[[^\]]*(?:pt|e[mx]|[cm]m)\])?|\\begin|\\end|\\.|[{}]", tex):
        if token[0].startswith("\\\\") and not depth:
            yield tex[start : token.start()]
            start = token.end()
        depth += {"{": 1, r"\begin": 1, "}": -1, r"\end": -1}.get(token[0], 0)
    if tex[start:].strip() or not start:
        yield tex[start:]
