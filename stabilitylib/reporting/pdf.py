"""From displayed outputs (MIME bundles) to the bytes of a PDF."""

import base64
import re
import tempfile
from collections.abc import Mapping, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import typst

from stabilitylib.errors import InputError
from stabilitylib.files.atomic import write_atomically
from stabilitylib.reporting.html import html_to_typst, literal
from stabilitylib.reporting.markdown import RenderError, markdown_to_typst

Bundle = Mapping[str, Any]

_TEMPLATE = Path(__file__).with_name("template.typ")
_IMAGES = {"image/svg+xml": ".svg", "image/png": ".png", "image/jpeg": ".jpg", "image/gif": ".gif"}
_PREFERRED = (*_IMAGES, "text/markdown", "text/latex", "text/html", "text/plain")
_OBJECT_ADDRESS = re.compile(r"\[?<[^\n]* at 0x[0-9a-fA-F]+>\]?|<Axes.*>|Text\(.*\)")


def render_pdf(
    bundles: Sequence[Bundle],
    *,
    title: str = "",
    folder: Path | None = None,
    language: str = "en",
    contents: bool = True,
) -> bytes:
    """Typeset the bundles in order. Equal input gives equal bytes.

    The first top-level heading replaces `title`. Pictures named in Markdown are looked for in
    the bundle's `attachments`, then in `folder`.
    """
    kinds = [next((kind for kind in _PREFERRED if kind in bundle), "") for bundle in bundles]
    texts = {i: bundles[i][k] for i, k in enumerate(kinds) if k in ("text/markdown", "text/latex")}
    heading, converted = markdown_to_typst(list(texts.values()))
    markup = dict(zip(texts, converted, strict=True))
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch)
        parts: list[str] = []
        for index, (kind, bundle) in enumerate(zip(kinds, bundles, strict=True)):
            if index in markup:
                parts.append(_with_pictures(markup[index], bundle, folder, root))
            elif kind in _IMAGES:
                parts.append(f"#picture({_store(_image_bytes(kind, bundle), _IMAGES[kind], root)})")
            elif kind == "text/html":
                parts.append(html_to_typst(bundle[kind]))
                if bundle[kind].startswith("<figcaption") and kinds[index - 1] in _IMAGES:
                    parts[-2:] = [f"{parts[-2][:-1]}, caption: [{parts[-1].strip()}])"]
            elif kind and not _OBJECT_ADDRESS.fullmatch(bundle[kind]):
                plain = re.sub(r"\x1b\[[0-9;]*m", "", bundle[kind]).rstrip()
                parts.append(f"#raw({literal(plain)}, block: true)")
        opening = (
            f"#show: report.with(title: {f'[{heading.strip()}]' if heading else literal(title)}, "
            f'subtitle: "stabilitylib {version("stabilitylib")}", lang: {literal(language[:2])}, '
            f"contents: {str(contents).lower()})"
        )
        source = root / "report.typ"
        source.write_text("\n\n".join([_TEMPLATE.read_text("utf-8"), opening, *parts]), "utf-8")
        try:
            # Tagging every table cell would triple the size of the file.
            return typst.compile(
                str(source), root=scratch, ignore_system_fonts=True, timestamp=0, pdf_tags=False
            )
        except typst.TypstError as error:
            raise RenderError(f"the PDF could not be typeset: {error}") from None


def write_pdf(bundles: Sequence[Bundle], path: str | Path, *, language: str = "en") -> None:
    """Write a short document, with no table of contents, whole or not at all."""
    if Path(path).suffix.lower() != ".pdf":
        raise InputError(f"the report's name must end in .pdf; got {path}")
    write_atomically(Path(path), render_pdf(bundles, language=language, contents=False))


def _image_bytes(kind: str, bundle: Bundle) -> bytes:
    content: str = bundle[kind]
    return (
        content.encode("utf-8") if content.lstrip().startswith("<") else base64.b64decode(content)
    )


def _store(content: bytes, suffix: str, root: Path) -> str:
    path = root / f"{len(list(root.iterdir()))}{suffix}"
    path.write_bytes(content)
    return literal(path.name)


def _with_pictures(markup: str, bundle: Bundle, folder: Path | None, root: Path) -> str:
    """Copy the pictures that the text names into the private root."""

    def stored(match: re.Match[str]) -> str:
        name = unquote(match[1])
        attached = bundle.get("attachments", {}).get(name.removeprefix("attachment:"), {})
        if kind := next((kind for kind in _IMAGES if kind in attached), None):
            return f"image({_store(_image_bytes(kind, attached), _IMAGES[kind], root)})"
        if re.match(r"https?://", name):
            return f"link({literal(name)})"  # reports use no network
        if folder is None or not (folder / name).is_file():
            raise RenderError(f"the picture {name} was not found")
        return f"image({_store((folder / name).read_bytes(), Path(name).suffix, root)})"

    return re.sub(r'(?:(?<=#box\()|(?<=#figure\())image\("([^"]*)"[^)\n]*\)', stored, markup)
