"""No cost among the sites is left out of a plan in silence."""

import pytest

from tests.model.files.sheets import PLACED, read, refusal, write_csv


def with_column(folder, heading, cells=(2, 3, 1)):
    rows = (f"{name}|0|{k}|100|50|{cell}" for k, (name, cell) in enumerate(zip("ABC", cells, strict=True)))
    return write_csv(
        folder, PLACED | {"sites": "\n".join([f"name|x|y|fixed cost|capacity|{heading}", *rows])}
    )


@pytest.mark.parametrize(
    "heading", ["Unit cost", "Cost per pallet", "€/t", "Stückkosten", "Inbound freight", "Warehousing $/unit"]
)
def test_a_cost_for_each_unit_is_the_handling_cost(tmp_path, heading):
    problem = read(with_column(tmp_path, heading))[0].problem
    assert [site.handling_cost for site in problem.sites] == [2, 3, 1]


@pytest.mark.parametrize("heading", ["Unit price", "Minutes per pallet", "Cost per km"])
def test_other_rates_are_not(tmp_path, heading):
    assert not read(with_column(tmp_path, heading))[0].problem.columns.handling_cost.any()


@pytest.mark.parametrize("heading", ["Energy cost", "Handlng cost", "Licence fee"])
def test_a_cost_of_an_unknown_kind_is_pointed_out(tmp_path, heading):
    guesses = read(with_column(tmp_path, heading))[0].guesses
    assert any(f"leaves out the costs under “{heading}”" in guess for guess in guesses)


@pytest.mark.parametrize("cell", ["tbc", -2])
def test_one_bad_cell_does_not_drop_a_column_that_is_plainly_meant(tmp_path, cell):
    assert "row 3, column F" in refusal(with_column(tmp_path, "Handling cost", (2, cell, 1)))


def test_the_case_of_a_group_does_not_count(tmp_path):
    problem = read(with_column(tmp_path, "One of", ("Plot", "plot", "")))[0].problem
    assert problem.groups["Plot"].tolist() == [0, 1]


def test_a_site_that_is_listed_twice_is_told_how_to_give_sizes(tmp_path):
    sites = "name|size|x|y|fixed_cost|capacity\nNorth|S|0|9|100|50\nNorth|L|0|9|150|90"
    assert "add a column “One of”" in refusal(write_csv(tmp_path, PLACED | {"sites": sites}))
