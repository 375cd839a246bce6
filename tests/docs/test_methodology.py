"""docs/methodology.md names real functions, and leaves out no equation."""

import pkgutil
import re

import pytest

from calculations import parameters
from calculations.methodologies.versions import METHODOLOGIES
from tests.docs.markdown import DOCS, ROOT, code_spans, table_rows

PAGE = DOCS / "methodology.md"
ROWS = table_rows(PAGE)
# Counted in each official text.
LAST_EQUATION = {
    "ACM0001 v06": 8,
    "ACM0001 v07": 11,
    "ACM0001 v09": 17,
    "AMS-III.D v21": 12,
    "TOOL03 v2": 4,
    "TOOL04 v6.0.1": 12,
    "TOOL05": 8,
    "The 2006 flaring tool": 15,
    "TOOL06 v4": 15,
    "TOOL07 v1.1": 13,
    "TOOL07 v7": 16,
    "TOOL14 v3": 8,
}
SOURCE = re.compile(r"(?:ACM0001|AMS-III\.D) v\d+|v\d\d|TOOL\d+(?: v[\d.]+)?|The 2006 flaring tool|IPCC 2006")
PLACE = re.compile(
    r"(eq\.|paragraph|section|sub-step)s? (\d[\w.()]*(?:(?:, | and | or | to )\d[\w.()]*)*)",
)


def places(text):
    """`eq. 1 to 3 and paragraph 9` as ("eq.", "1") and so on."""
    found = set()
    for kind, listed in PLACE.findall(text):
        for first, last in re.findall(r"(\d[\w.()]*)(?: to (\d+))?", listed):
            numbers = map(str, range(int(first), int(last) + 1)) if last else [first]
            found |= {(kind, number) for number in numbers}
    return found


def documented(source, rows=ROWS):
    """A cell's bare numbers are equations."""
    return {place for row in rows if source in row for place in places(f"eq. {row[source]}")}


def cited(citation, methodology):
    """Each place in a trace's citation, with the heading of its source's column."""
    for name, rest in zip(SOURCE.findall(citation), SOURCE.split(citation)[1:], strict=True):
        source = f"{methodology.split()[0]} {name}" if name.startswith("v") else name
        yield from ((source.replace("TOOL05 v3", "TOOL05"), place) for place in places(rest))


def test_every_function_named_exists():
    in_tables = {name for row in ROWS for name in re.findall(r"`(\w+\.[\w.]+)`", row.get("Function", ""))}
    names = in_tables | {span for span in code_spans(PAGE) if span.startswith("risk.")}
    assert len(names) > 50
    for name in names:
        assert callable(pkgutil.resolve_name(f"calculations.{name}")), name


def test_every_function_has_tests_at_its_own_place():
    names = [row["Function"].strip("`") for row in ROWS if row.get("Function", "").startswith("`")]
    assert len(names) > 50
    for name in names:
        assert list((ROOT / "tests/calculations" / name.partition(".")[0]).rglob("test_*.py")), name


@pytest.mark.parametrize(("source", "last"), LAST_EQUATION.items())
def test_every_equation_of_a_text_has_a_row(source, last):
    assert {int(number) for kind, number in documented(source) if kind == "eq."} == set(range(1, last + 1))


@pytest.mark.parametrize("methodology", METHODOLOGIES)
def test_every_place_that_a_trace_can_cite_has_a_function(methodology):
    computed = [row for row in ROWS if row.get("Function", "").startswith("`")]
    citations = METHODOLOGIES[methodology].parameters.equations.values()
    wanted = {reference for citation in citations for reference in cited(citation, methodology)}
    # VMR0016 numbers no equation that we know; it cites those of the version that it revises.
    assert {"VMR0016 v1.0": "ACM0001 v19"}.get(methodology, methodology) in {source for source, _ in wanted}
    for source, place in wanted:
        if source == "IPCC 2006":
            assert any(f"{source}, vol. 4, {' '.join(place)}" in row["What"] for row in computed), place
        else:
            assert place in documented(source, computed), source


@pytest.mark.parametrize(("heading", "file"), [("Ruling", "rulings"), ("Item", "unverified")])
def test_the_rulings_and_unverified_items_are_the_products(heading, file):
    rows = ROWS + table_rows(DOCS / "claims.md")
    assert {row[heading].strip("`") for row in rows if heading in row} == set(parameters.load(file))
