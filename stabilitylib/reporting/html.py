"""HTML outputs to Typst. All text goes into string literals, so none of it is interpreted."""

import re
from collections import defaultdict
from functools import cache

from lxml.html import HtmlElement, fragment_fromstring
from tinycss2.color3 import parse_color

_INLINE = {
    "b": "strong",
    "strong": "strong",
    "i": "emph",
    "em": "emph",
    "sub": "sub",
    "sup": "super",
}
_BLOCKS = {"p", "div", "li", "tr", "pre", "h1", "h2", "h3", "h4", "h5", "h6"}
_NUMERIC = re.compile(r"[-+−–—<>≈±\d\s.,%eE]*|NaN")
_SHORT_TABLE_ROWS = 32
_PAGE_WIDTHS = (470, 715)  # pt, upright and turned


def literal(text: str) -> str:
    """Return a Typst string that holds exactly this text."""
    escaped = re.sub(r'["\\\x00-\x1f\x7f]', lambda match: f"\\u{{{ord(match[0]):x}}}", text)
    return f'"{escaped}"'


def html_to_typst(html: str) -> str:
    """Return markup for the tables and text in an HTML fragment."""
    root = fragment_fromstring(html, create_parent="div")
    return "#" + _content(root, _styles_by_id(root)) + "\n"


def _content(element: HtmlElement, styles: dict[str, str]) -> str:
    parts = [literal(_squeezed(element.text))] if _squeezed(element.text) else []
    for child in element:
        if child.tag == "table":
            parts.append(_table(child, styles))
        elif child.tag == "br":
            parts.append("linebreak()")
        elif child.tag == "code":
            parts.append(f"raw({literal(child.text_content())})")
        elif child.tag in _INLINE:
            parts.append(f"{_INLINE[child.tag]}({_content(child, styles)})")
        elif isinstance(child.tag, str) and child.tag not in ("style", "script"):
            parts += [_content(child, styles), *(["parbreak()"] * (child.tag in _BLOCKS))]
        if _squeezed(child.tail):
            parts.append(literal(_squeezed(child.tail)))
    return f"text({parts[0]})" if len(parts) == 1 else f"joined({', '.join(parts)})"


def _squeezed(text: str | None) -> str:
    return re.sub(r"[ \t\r\n]+", " ", text or "")


def _table(table: HtmlElement, styles: dict[str, str]) -> str:
    header = [_cells(row) for row in table.findall("thead/tr")]
    body = [_cells(row) for path in ("tr", "tbody/tr", "tfoot/tr") for row in table.findall(path)]
    texts = _texts_by_column(header + body)
    if not texts:
        return "joined()"
    columns = [texts[index] for index in range(max(texts) + 1)]
    aligns = [_alignment([t for row, t in column if row >= len(header)]) for column in columns]
    size, turned = _size([[text for _, text in column] for column in columns])
    caption = table.find("caption")
    head, rest = (
        "".join(_cell(cell, styles) + "," for row in rows for cell in row)
        for rows in (header, body)
    )
    return (
        f"data-table(aligns: ({', '.join(aligns)},), size: {size:.1f}pt, "
        f"turned: {str(turned).lower()}, breakable: {str(_is_long(body)).lower()}, "
        f"caption: {'none' if caption is None else _content(caption, styles)}, "
        f"header-rows: {len(header)}, header: ({head}), cells: ({rest}))"
    )


def _cells(row: HtmlElement) -> list[HtmlElement]:
    return [cell for cell in row if cell.tag in ("td", "th")]


def _is_long(body: list[list[HtmlElement]]) -> bool:
    lines = sum(1 + sum(len(cell.text or "") for cell in row) // 80 for row in body)
    return lines > _SHORT_TABLE_ROWS


def _texts_by_column(rows: list[list[HtmlElement]]) -> dict[int, list[tuple[int, str]]]:
    """Place the cells on the grid, around those that span rows or columns."""
    taken: set[tuple[int, int]] = set()
    texts: dict[int, list[tuple[int, str]]] = defaultdict(list)
    for row, cells in enumerate(rows):
        column = 0
        for cell in cells:
            while (row, column) in taken:
                column += 1
            across, down = int(cell.get("colspan", 1)), int(cell.get("rowspan", 1))
            if down > 1:
                taken.update((row + i, column + j) for i in range(down) for j in range(across))
            text = cell.text_content().strip() if across == 1 else ""
            texts[column + across - 1].append((row, text))
            column += across
    return texts


def _alignment(texts: list[str]) -> str:
    numbers = sum(_NUMERIC.fullmatch(text) is not None for text in texts)
    return "right" if numbers > 0.7 * len(texts) else "left"


def _size(columns: list[list[str]]) -> tuple[float, bool]:
    """Return a font size that cuts no word, and whether to turn the page."""
    longest = [max((len(w) for t in column for w in t.split()), default=1) for column in columns]
    ems = sum(0.52 * min(length, 24) + 1.0 for length in longest)
    upright, turned = (min(9.0, width / ems) for width in _PAGE_WIDTHS)
    return (upright, False) if upright >= 6.5 else (turned, True)


def _cell(cell: HtmlElement, styles: dict[str, str]) -> str:
    content = _content(cell, styles) if len(cell) else literal(_squeezed(cell.text).strip())
    options = [f"{key}: {int(cell.get(key))}" for key in ("colspan", "rowspan") if cell.get(key)]
    if cell.get("colspan"):
        options.append("align: center + bottom")
    if style := styles.get(cell.get("id", ""), "") + cell.get("style", ""):
        properties = dict(re.findall(r"([\w-]+)\s*:\s*([^;]+)", style))
        if fill := _colour(properties.get("background-color") or properties.get("background")):
            options.append(f"fill: {fill}")
        if ink := _colour(properties.get("color")):
            content = f"text(fill: {ink}, {content})"
        if "bold" in properties.get("font-weight", ""):
            content = f"strong({content})"
    return f"table.cell({', '.join(options)}, {content})" if options else content


@cache
def _colour(css: str | None) -> str | None:
    colour = parse_color(css.strip()) if css else None
    if not isinstance(colour, tuple):
        return None
    return f"rgb({', '.join(str(round(255 * min(max(part, 0), 1))) for part in colour)})"


def _styles_by_id(root: HtmlElement) -> dict[str, str]:
    """Return the declarations that pandas' Styler attaches to cells by id."""
    styles: dict[str, str] = defaultdict(str)
    for sheet in root.iter("style"):
        for selectors, declarations in re.findall(r"([^{}]+)\{([^{}]*)\}", sheet.text or ""):
            for selector in selectors.split(","):
                styles[selector.strip().removeprefix("#")] += declarations + ";"
    return styles
