"""The results panel. Its tables and charts are also the report's."""

from gui.results.panel import ResultsPanel

__all__ = ["ResultsPanel"]
