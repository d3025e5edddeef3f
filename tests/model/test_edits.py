from dataclasses import replace

from model.data import edits
from model.data.validation import find_faults
from tests.problems import tiny


def ruled():
    return replace(
        edits.change_rows(tiny(), customers={0: {"site": "North"}}), forbidden={("North", "Cedar")}
    )


def test_rules_follow_a_renamed_row():
    renamed = edits.change_rows(ruled(), {0: {"name": "Top"}}, {2: {"name": "Fir"}})
    assert (renamed.customers[0].site, renamed.forbidden) == ("Top", {("Top", "Fir")})


def test_rules_survive_a_name_that_is_repeated_by_mistake():
    mistaken = edits.change_rows(ruled(), {0: {"name": "South"}})
    assert edits.change_rows(mistaken, {0: {"name": "North"}}) == ruled()


def test_rules_go_with_a_deleted_row():
    rest = edits.delete_rows(ruled(), sites=[0])
    assert (rest.customers[0].site, rest.forbidden) == (None, frozenset())
    assert not find_faults(rest)


def test_a_range_leaves_a_demand_that_is_no_number_alone():
    problem = edits.change_rows(tiny(), customers={0: {"demand": "many"}, 1: {"demand": 0.7}})
    ranged = edits.with_demand_range(problem, [0, 1], 0.1)
    assert [(c.demand_low, c.demand_high) for c in ranged.customers] == [(10, 30), (0.63, 0.77), (5, 20)]
