"""The PDF report."""

from gui.report.pdf import write_report

__all__ = ["write_report"]
