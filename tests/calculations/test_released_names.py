"""A program written against a release keeps working."""

import inspect
import pkgutil
import re
from pathlib import Path

import pytest

LINES = (Path(__file__).parent / "released_names.txt").read_text().splitlines()[1:]


@pytest.mark.parametrize("line", LINES)
def test_a_released_name_takes_the_arguments_that_it_took(line):
    name, listed = re.fullmatch(r"([^(]+)(?:\((.*)\))?", line).groups()
    found = pkgutil.resolve_name(f"calculations.{name}")
    assert found is not None
    if listed is None:
        return
    released = [argument for argument in listed.split(", ") if argument]
    now = [
        parameter for parameter in inspect.signature(found).parameters.values() if parameter.name != "self"
    ]
    assert [parameter.name for parameter in now[: len(released)]] == released
    assert all(parameter.default is not parameter.empty for parameter in now[len(released) :])
