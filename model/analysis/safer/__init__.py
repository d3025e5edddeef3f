"""Looks for the cheapest plan under a chosen risk (docs/deciding.md)."""

from model.analysis.safer.search import safer_plan

__all__ = ["safer_plan"]
