"""Edits of rows that keep their places, and the project's word on them, in step."""

from dataclasses import replace

from gui.document.document import Document
from model.data import edits
from model.data.problem import Problem
from model.places import Place, placing
from model.places.placing import RowKey
from model.text.places import with_place_guess

SAMPLE = 40  # names, which tell whether a long list is one of towns


def edit_rows(document: Document, text: str, problem: Problem) -> None:
    document.edit(text, problem=problem, guesses=with_place_guess(document.project.guesses, problem))


def with_picked_town(problem: Problem, key: RowKey, column: str, place: Place) -> Problem:
    """The row lies at this very place, whatever else has its name, and its other cells agree."""
    row = key.of(problem)
    is_taken = sum(other.name == place.town for other in getattr(problem, key.table)) > (
        row.name == place.town
    )
    cells: dict[str, str | None] = {column: place.label if column == "name" and is_taken else place.town}
    cells |= {name: getattr(place, name) or None for name in ("region", "country") if getattr(row, name)}
    return placing.with_choices(placing.with_cells(problem, {key: cells}), {key: place})


def placed_by_names(problem: Problem, table: str) -> Problem | None:
    """For a project that has nothing but names so far, if those of this table are towns."""
    if problem.geographic or not problem.is_blank_map or problem.costs or problem.distances:
        return None
    keys = placing.unplaced_rows(problem)
    own = [key for key in keys if key.table == table]
    sample = placing.look_up(problem, own[:: len(own) // SAMPLE + 1])
    if not placing.are_places(problem, sample):
        return None
    return placing.with_matches(replace(problem, geographic=True), placing.look_up(problem, keys))


def with_equal_demands(problem: Problem) -> Problem:
    """A bare list of towns needs no column of ones."""
    rows = problem.customers
    if not any(row.found_at for row in rows) or any(row.demand is not None for row in rows):
        return problem
    return edits.change_rows(problem, customers={j: {"demand": 1.0} for j in range(len(rows))})
