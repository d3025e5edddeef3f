"""Blocks of cells to and from the clipboard, in the form that spreadsheets use."""

import csv
import html
import io
from collections.abc import Collection, Sequence

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication

from gui.tables.grid import Block
from model.text.units import read_typed

_AS_TEXT = r""" style='mso-number-format:"\@"' sdnum="1033;0;@" """  # for Excel, and for LibreOffice


def copy_block(block: Block, is_text: Sequence[bool]) -> None:
    """`is_text` says, column by column, what a spreadsheet must not read as a number or a formula."""
    csv.writer(text := io.StringIO(), csv.excel_tab, lineterminator="\n").writerows(block)
    content = QMimeData()
    content.setText(text.getvalue())
    marks = [_AS_TEXT if flag else "" for flag in is_text]
    if any(is_text):
        rows = (
            "".join(f"<td{mark}>{html.escape(cell)}</td>" for cell, mark in zip(line, marks, strict=True))
            for line in block
        )
        content.setHtml(f'<meta charset="utf-8"><table><tr>{"</tr><tr>".join(rows)}</tr></table>')
    QGuiApplication.clipboard().setMimeData(content)


def pasted_block() -> list[list[str]]:
    """The clipboard's cells, in lines of equal length."""
    text = QGuiApplication.clipboard().text().replace("\0", "")
    try:
        lines = [
            line or [""] for line in csv.reader(io.StringIO(text, newline=""), csv.excel_tab, strict=True)
        ]
    except csv.Error:  # Excel leaves a cell that starts with a quotation mark as it is
        lines = [line.split("\t") for line in text.splitlines()]
    width = max(map(len, lines), default=0)
    return [line + [""] * (width - len(line)) for line in lines]


def has_headings(block: Block, known: Collection[str]) -> bool:
    """Whether the block starts with words above its numbers, or with nothing but `known` headings."""
    if len(block) < 2:
        return False
    first = {cell.strip().casefold() for cell in block[0]} - {""}
    if first and first <= {heading.casefold() for heading in known}:
        return True
    worded: set[int] = set()
    for line in block[:20]:
        cells = [read_typed(cell) for cell in line]
        if numbers := {k for k, cell in enumerate(cells) if isinstance(cell, float)}:
            return len(line) > 1 and bool(worded & numbers)
        worded |= {k for k, cell in enumerate(cells) if cell is not None}
    return False
