"""The whole optimisation model, for another solver."""

from pathlib import Path

from model.data.problem import Problem
from model.data.settings import Settings
from model.data.validation import require_valid
from model.errors import InputError, WriteError
from model.files.atomic import replacing
from model.monitor import UNWATCHED, Monitor

MODEL_SUFFIXES = (".lp", ".mps")


def export_model(problem: Problem, settings: Settings, path: Path, monitor: Monitor = UNWATCHED) -> None:
    """Y_i opens the site in row i, and X_i_j gives it the customer in row j. Rows count from 1."""
    from model.solver.formulations.plain import build_model
    from model.solver.formulations.skeleton import Units
    from model.solver.instance import build_instance  # these import PuLP, which is slow

    suffix = Path(path).suffix.lower()
    if suffix not in MODEL_SUFFIXES:
        raise InputError(f"{path}: the name of a model file ends in {' or '.join(MODEL_SUFFIXES)}.")
    require_valid(problem, settings)
    lp = build_model(build_instance(problem, settings), Units()).lp
    if monitor.should_stop():
        raise WriteError(f"{path} was not written: the export was stopped.")
    with replacing(Path(path)) as draft:
        (lp.writeLP if suffix == ".lp" else lp.writeMPS)(str(draft))
