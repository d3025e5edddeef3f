"""What follows a first plan: reasons, what-ifs, and the questions that a manager asks."""

from gui.questions.decisions import Decisions

__all__ = ["Decisions"]
