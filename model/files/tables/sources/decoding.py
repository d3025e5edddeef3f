"""Turns the bytes of a text file into text."""

import codecs
import re

from model.errors import InputError
from model.files.tables.sources.code_pages import CODE_PAGES

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}


def marked_encoding(data: bytes) -> str | None:
    """The encoding, where the bytes leave no doubt."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    start = data[:2000]
    if start.count(0) > len(start) / 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        data.decode()
    except UnicodeDecodeError:
        return None
    return "utf-8"


def decode(name: str, data: bytes, encoding: str | None) -> str:
    not_a_table = InputError(f"{name} is not a table. FuzzySite reads xlsx, xls, ods and CSV files.")
    if data.startswith((b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"\x1f\x8b")):
        raise not_a_table
    try:
        text = data.decode(encoding or "utf-8").rstrip("\0\x1a")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{name}, line {line}: this is not {encoding} text. Save it as CSV UTF-8."
        ) from error
    except (LookupError, ValueError) as error:
        raise InputError(f"“{encoding}” is no encoding. Try one of {', '.join(CODE_PAGES)}.") from error
    if (nul := text.find("\0")) >= 0:
        line = text.count("\n", 0, nul) + 1
        raise InputError(f"{not_a_table} Line {line} holds binary data.")
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text, re.IGNORECASE):
        raise InputError(f"{name} is a web page or XML. Open it in your spreadsheet and save it as xlsx.")
    return text
