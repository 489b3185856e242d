import json
import math
from typing import NamedTuple

from ergowidgets.commands.printing import Column, print_rows


class Row(NamedTuple):
    name: str
    gap: float | None
    longest: float | None


COLUMNS = [
    Column(field="name", title="Name"),
    Column(field="gap", title="Gap", number_format=".1f"),
    Column(field="longest", title="Longest", number_format=".1f"),
]
ROWS = [
    Row(name="Two\nlines", gap=12.34, longest=None),
    Row(name="B", gap=math.inf, longest=None),
    Row(name="C", gap=None, longest=None),
]


def test_a_table_is_aligned_and_drops_an_empty_column(capsys):
    print_rows(COLUMNS, ROWS, "table")
    assert capsys.readouterr().out.splitlines() == [
        "Name        Gap",
        "Two lines  12.3",
        "B           inf",
        "C             -",
    ]


def test_json_keeps_every_digit_and_has_no_infinity(capsys):
    print_rows(COLUMNS, ROWS, "json")
    assert [row["gap"] for row in json.loads(capsys.readouterr().out)] == [12.34, None, None]
