import pytest

from calculations.errors import AmbiguousInputError, InputError
from calculations.readers.grid.numbers import (
    decide_decimal,
    is_missing,
    parse_number,
    parse_typed_number,
    readings,
)


@pytest.mark.parametrize(
    ("text", "decimal", "value"),
    [
        ("1,741,945.5", "point", 1741945.5),
        ("1.741.945,5", "comma", 1741945.5),
        ("1 741 945,5", "comma", 1741945.5),
        ("1\u00a0741\u00a0945", "point", 1741945),
        ("1\u202f741", "comma", 1741),
        ("1'741’945.5", "point", 1741945.5),
        ("17,41,945", "point", 1741945),
        ("−1,5", "comma", -1.5),
        ("3.7e-19", "point", 3.7e-19),
        ("1,2E+03", "comma", 1200),
        (".5", "point", 0.5),
        ("１２３", "point", 123),
    ],
)
def test_notations(text, decimal, value):
    assert parse_number(text, decimal) == value


@pytest.mark.parametrize(
    "text", ["", "-", ".", "nan", "inf", "1e999", "1_000", "1 5", "1.2.3", "1,23,4", "12 t"]
)
def test_not_numbers(text):
    assert readings(text) == {}


def test_missing_is_not_zero():
    assert [is_missing(text) for text in ["120", "no data", "N/A", "", "0"]] == [
        False,
        True,
        True,
        True,
        False,
    ]


@pytest.mark.parametrize(
    ("texts", "decimal"),
    [(["37.450", "1.741.945"], "comma"), (["37.450", "0.125"], "point"), (["1,500", "1234,567"], "comma")],
)
def test_one_number_settles_the_decimal_mark_for_all(texts, decimal):
    assert decide_decimal(("here", text) for text in texts) == decimal


def test_unsettled_decimal_mark_is_asked_about():
    with pytest.raises(AmbiguousInputError) as raised:
        decide_decimal([("here", "37.450"), ("there", "12")])
    assert raised.value.option == "decimal"
    assert raised.value.choices == {"point": "decimal point: 37.45", "comma": "decimal comma: 37450"}


def test_mixed_decimal_marks_name_both_cells():
    with pytest.raises(InputError, match=r"row 3.*row 2"):
        decide_decimal([("row 2", "1.5"), ("row 3", "2,5")])


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0.6", 0.6),
        (" 0,6 ", 0.6),
        ("1 500", 1500),
        ("1,500.5", 1500.5),
        ("1.500,5", 1500.5),
        ("1e-3", 0.001),
        ("60%", 0.6),
        ("0,7 %", 0.007),
        ("1.500", 1.5),
        ("0,500", 0.5),
        ("1,500,000", 1500000),
    ],
)
def test_typed_number(text, value):
    assert parse_typed_number(text) == value


@pytest.mark.parametrize("text", ["1,500", "-12,500", "1234,567", "1,500%"])
def test_typed_comma_before_three_digits_is_ambiguous(text):
    with pytest.raises(ValueError, match="two ways"):
        parse_typed_number(text)


@pytest.mark.parametrize("text", ["", "%", "abc", "nan", "inf", "1e999"])
def test_typed_non_number(text):
    with pytest.raises(ValueError, match="Enter a number"):
        parse_typed_number(text)
