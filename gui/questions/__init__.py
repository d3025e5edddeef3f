"""What follows a first plan: reasons, what-ifs, the trade-off curve, the stress test and scenarios."""

from gui.questions.decisions import Decisions

__all__ = ["Decisions"]
