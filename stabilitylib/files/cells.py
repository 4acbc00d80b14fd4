"""From a CSV, TSV or xlsx file, or pasted text, to rows of cells."""

import codecs
import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO

from stabilitylib.errors import InputError
from stabilitylib.notes import Note

MAX_FILE_BYTES = 10_000_000
MAX_UNPACKED_BYTES = 50_000_000
MAX_ROWS = 100_000
MAX_CELLS = 1_000_000

Cell = str | float
Source = str | Path

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@dataclass(frozen=True)
class Sheet:
    """One way to see a file as rows: a worksheet, or text split at one delimiter."""

    rows: list[list[Cell]]
    layout: Note
    worksheet: str | None = None
    delimiter: str | None = None


def source_name(source: Source) -> str:
    """Return what messages call the source."""
    return "pasted text" if is_pasted(source) else Path(source).name


def is_pasted(source: Source) -> bool:
    """Tell a table's own text, which has several lines, from a path."""
    return isinstance(source, str) and bool(re.search(r"[\r\n]", source.strip()))


def pasted_text(stream: BinaryIO) -> str:
    """Return what is pasted or piped into a stream."""
    text, _ = decode(_within_limit(stream.read(MAX_FILE_BYTES + 1)))
    if not is_pasted(text):
        raise InputError("the pasted text needs a header and one or more rows")
    return text


def read_bytes(source: Source) -> bytes:
    """Return the bytes of a file or of pasted text, refusing more than the limit."""
    if is_pasted(source):
        content = str(source).encode("utf-8", errors="replace")
    else:
        try:
            with Path(source).open("rb") as file:
                content = file.read(MAX_FILE_BYTES + 1)
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", None) or error
            raise InputError(f"cannot read the file: {reason}") from None
    return _within_limit(content)


def _within_limit(content: bytes) -> bytes:
    if len(content) > MAX_FILE_BYTES:
        raise InputError(f"larger than the limit of {MAX_FILE_BYTES // 10**6} MB")
    return content


def decode(content: bytes) -> tuple[str, str]:
    """Return the text and the name of its encoding."""
    encodings = [name for mark, name in _MARKS if content.startswith(mark)][:1]
    if not encodings and content.count(0) > len(content) / 4:
        encodings = ["utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"]
    for encoding in encodings or ["utf-8", "windows-1252"]:
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text.lstrip("\ufeff").rstrip("\x1a"), encoding.upper().replace(
                "INDOWS", "indows"
            )
    raise InputError("not text in UTF-8, UTF-16 or Windows-1252; save it as CSV or xlsx")


def read_sheets(source: Source) -> list[Sheet]:
    """Return every way to see the source as rows; the header decides between them."""
    content = read_bytes(source)
    if content.startswith(b"PK\x03\x04"):
        return _worksheets(content)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("an old .xls or a password-protected workbook; save it as xlsx or CSV")
    text, encoding = decode(content)
    sheets = []
    for delimiter, name in (("\t", "tabs"), (";", "semicolons"), (",", "commas"), ("|", "bars")):
        if delimiter in text or delimiter == ";":
            rows = csv.reader(
                io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True
            )
            try:
                sheets.append(
                    Sheet(
                        _limited(rows),
                        Note("text layout", encoding=encoding, delimiter=Note(name)),
                        delimiter=delimiter,
                    )
                )
            except csv.Error as error:
                raise InputError(f"row {rows.line_num} is not valid CSV: {error}") from None
    return sheets


def _worksheets(content: bytes) -> list[Sheet]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise InputError(
                    f"unpacks to more than {MAX_UNPACKED_BYTES // 10**6} MB, the limit"
                )
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which we do not read
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            return [
                Sheet(
                    _limited(_all_rows(sheet)), Note("sheet layout", sheet=sheet.title), sheet.title
                )
                for sheet in book.worksheets
            ]
    except InputError:
        raise
    except Exception:  # a damaged workbook fails in openpyxl with any kind of error
        raise InputError("not a readable xlsx workbook; save it again as xlsx or CSV") from None


def _all_rows(sheet: Any) -> Iterator[Iterable[object]]:
    # Some programs declare too small a size, which would cut the table short.
    sheet.reset_dimensions()
    yield from sheet.iter_rows(values_only=True)


def _limited(rows: Iterable[Iterable[object]]) -> list[list[Cell]]:
    kept: list[list[Cell]] = []
    cells = 0
    for row in rows:
        kept.append([_cell(value) for value in row])
        cells += len(kept[-1])
        if len(kept) > MAX_ROWS or cells > MAX_CELLS:
            raise InputError(f"more than {MAX_ROWS:,} rows or {MAX_CELLS:,} cells, the limit")
    return kept


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else " ".join(str(value).replace("\u200b", "").split())
