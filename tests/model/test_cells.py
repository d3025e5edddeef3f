import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from model.data.cells import parse_cell, read_amount


@pytest.mark.parametrize(
    ("text", "decimal", "value"),
    [
        ("1,200", ".", 1200),
        ("1,200", ",", 1.2),
        ("0,125", ".", 0.125),
        ("1.5", ",", 1.5),
        ("1.120,50 €", ".", 1120.5),
        ("1\u202f120,5", ",", 1120.5),
        ("CHF 1’120.50", ".", 1120.5),
        ("₹12,34,567", ".", 1234567),
        ("$1,120.00/yr", ".", 1120),
        ("R$ 1.200,00", ",", 1200),
        ("-$5", ".", -5),
        ("($5)", ".", -5),
        ("−3.5", ".", -3.5),
        ("120,- €", ",", 120),
        ("50 pallets per week", ".", 50),
        ("50t", ".", 50),
        ("900 m²", ".", 900),
        ("$1.1M", ".", 1_100_000),
        ("120 k€", ",", 120_000),
        ("1,5 Mio. €", ",", 1_500_000),
        ("1.5E+03", ".", 1500),
        (".5", ".", 0.5),
        ("１２", ".", 12),
        ("  ", ".", None),
    ],
)
def test_reads_numbers_as_people_type_them(text, decimal, value):
    assert parse_cell(text, decimal) == value


NOT_NUMBERS = "nan|inf|-inf|1e999|#N/A|1O|1O0|10-20|1,2,3|1.2.2027|12 34|1_000|40%|5 m|=1+1|--5|-|10²|S1|<5"


@pytest.mark.parametrize("text", [*NOT_NUMBERS.split("|"), "12 Main St"])
def test_keeps_what_is_no_number_as_text(text):
    assert parse_cell(text) == text


def test_one_decimal_mark_alone_is_strict():
    assert read_amount("1,5", ".") is None
    assert read_amount("12,5 %", ",") == (12.5, "%")


@settings(derandomize=True, deadline=None)
@given(st.floats(allow_nan=False, allow_infinity=False), st.sampled_from(".,"))
def test_every_float_reads_back(value, decimal):
    assert parse_cell(repr(value).replace(".", decimal), decimal) == value
    assert parse_cell(f"{value:,}".translate({46: decimal, 44: " "}), decimal) == value


@settings(derandomize=True, deadline=None)
@given(st.text("0123456789.,' -+e%$€km()", max_size=8) | st.text(max_size=8))
def test_any_text_gives_a_finite_number_or_itself(text):
    cell = parse_cell(text)
    assert cell == (text.strip() or None) or abs(cell) < float("inf")
