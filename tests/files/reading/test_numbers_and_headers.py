import pytest

from ergowidgets.files.reading.columns import Heading, split_header
from ergowidgets.files.reading.numbers import read_large_number


@pytest.mark.parametrize(
    ("text", "decimal_marks", "expected"),
    [
        ("1,200", {"."}, 1200),
        ("1,200", {","}, 1.2),
        ("1.200", set(), 1.2),
        ("1.200,5", set(), 1200.5),
        ("1 200 300", set(), 1_200_300),
        ("−1'200.5", set(), -1200.5),
    ],
)
def test_thousands_marks_are_told_from_decimal_marks(text, decimal_marks, expected):
    assert read_large_number(text, decimal_marks) == expected


@pytest.mark.parametrize(("text", "decimal_marks"), [("1,200", set()), ("1,200", {".", ","}), ("1.200", {","})])
def test_a_mark_that_the_file_does_not_settle_is_refused(text, decimal_marks):
    with pytest.raises(ValueError, match="ambiguous"):
        read_large_number(text, decimal_marks)


@pytest.mark.parametrize(
    ("header", "name", "unit"),
    [
        ("Min. Elevation (deg)", "minelevation", "deg"),
        ("alt[in km]", "alt", "km"),
        ("heightM", "height", "m"),
        ("Height in feet", "height", "feet"),
        ("Lat ºN", "lat", "°n"),
        ("M", "m", ""),
    ],
)
def test_a_header_is_split_into_name_and_unit(header, name, unit):
    assert split_header(header) == Heading(name=name, unit=unit)
