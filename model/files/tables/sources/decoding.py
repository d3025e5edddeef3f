"""Turns the bytes of a text file into text."""

import codecs
import re
from collections.abc import Sequence

from model.errors import InputError

CODE_PAGES = {
    "cp1252": "Western European (Windows)",
    "mac_roman": "Western European (Mac)",
    "cp850": "Western European (DOS)",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp874": "Thai",
    "cp932": "Japanese",
    "gb18030": "Chinese (simplified)",
    "cp950": "Chinese (traditional)",
    "cp949": "Korean",
}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_LOWER, _UPPER = "àáâãäåæçèéêëìíîïñòóôõöøùúûüßœ", "ÀÁÂÃÄÅÆÇÈÉÊËÍÎÑÓÔÕÖØÚÜŒ"
_NOT_WESTERN = re.compile(
    rf"[^\0-\x7f{_LOWER}{_UPPER}€£¥°ºª²³±×·§©®«»“”„‘’–—…\xa0]|[{_LOWER}{_UPPER}]{{4}}|[a-z][{_UPPER}]"
    rf"|[A-Z][{_UPPER}][a-z]"
    r"|[a-z][£¥³²±§©®·„…][a-z]|[£¥][^\W\d]|[a-z][“”‘«»][a-z]"
)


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


def guess_code_page(contents: Sequence[bytes]) -> tuple[str, str]:
    """The likeliest code page, and a word in which a wrong guess would show."""
    lines = [line for data in contents for line in data[:2_000_000].splitlines() if not line.isascii()]
    sample = b"\n".join(line[:2000] for line in lines[:200])
    # Statistics need more text than a few place names give, so plausible Western text comes first.
    western = (
        page
        for page in ("cp1252", "mac_roman", "cp850")
        if not _NOT_WESTERN.search(sample.decode(page, "replace"))
    )
    if (page := next(western, None)) is None:
        from charset_normalizer import from_bytes  # slow to import

        words = b" ".join(re.findall(rb"[^\s,;]*[\x80-\xff][^\s,;]*", sample))
        best = from_bytes(words, cp_isolation=list(CODE_PAGES)).best()
        page = "cp1252" if best is None else best.encoding
    word = re.search(r"\w{0,20}[^\0-\x7f]\w{0,20}", sample.decode(page, "replace"))
    return page, word[0] if word else ""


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
