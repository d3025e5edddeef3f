"""FuzzySite's model. The names in `__all__` are its public Python interface; the rest may change."""

from importlib import import_module
from typing import TYPE_CHECKING

from model.data.generator import generate
from model.data.problem import PairTable, Problem
from model.data.rows import Customer, Site
from model.data.settings import Settings
from model.errors import BrokenPlanError, FuzzySiteError, InputError, WriteError
from model.plans.evaluation import evaluate
from model.plans.plan import Plan
from model.plans.result import Result
from model.project import Project
from model.solving import solve

__all__ = [
    "BrokenPlanError",
    "Customer",
    "FuzzySiteError",
    "InputError",
    "PairTable",
    "Plan",
    "Problem",
    "Project",
    "Result",
    "Settings",
    "Site",
    "WriteError",
    "evaluate",
    "export_workbook",
    "generate",
    "load",
    "save_project",
    "solve",
]

if TYPE_CHECKING:
    from model.files.export import export_workbook
    from model.files.inputs import load
    from model.files.project_file import save_project
else:
    # The readers are slow to import, and the solver's process never needs them.
    _ON_DEMAND = {"export_workbook": "export", "load": "inputs", "save_project": "project_file"}

    def __getattr__(name: str) -> object:
        if name not in _ON_DEMAND:
            raise AttributeError(f"module 'model' has no attribute {name!r}")
        return getattr(import_module(f"model.files.{_ON_DEMAND[name]}"), name)
