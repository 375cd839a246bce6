"""The top of a table as it stands in the file, for a user who states its layout."""

from contextlib import suppress
from dataclasses import dataclass, field

from calculations.errors import AmbiguousInputError, InputError
from calculations.readers.grid.cells import GridCell
from calculations.readers.grid.from_bytes import read_grid
from calculations.schema.tables import TableOptions

_ROWS, _COLUMNS = 12, 40


@dataclass
class FirstRows:
    rows: list[list[GridCell]] = field(default_factory=list)
    headings: list[str] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)
    """Empty unless there is a choice."""


def first_rows(name: str, data: bytes, options: TableOptions) -> FirstRows:
    """As much as can be read, which may be nothing."""
    found = FirstRows()
    try:
        rows = read_grid(name, data, TableOptions(encoding=options.encoding)).rows
    except AmbiguousInputError as question:
        rows = []
        if question.option == "sheet":
            found.sheets = list(question.choices)
        if options.sheet:
            with suppress(InputError):
                rows = read_grid(name, data, TableOptions(sheet=options.sheet)).rows
    except InputError:
        return found
    last = max(options.header_rows or [0])
    start = max(0, sum(row[0].row <= last for row in rows) - _ROWS // 2)
    top = rows[start : start + _ROWS]
    found.rows = [row[:_COLUMNS] for row in top]
    header = [row for row in top if row[0].row in (options.header_rows or [])] or _likely_header(top)
    texts = (" ".join(cell.text for cell in column if cell.text) for column in zip(*header, strict=True))
    found.headings = list(dict.fromkeys(filter(None, texts)))
    return found


def _likely_header(rows: list[list[GridCell]]) -> list[list[GridCell]]:
    """The first row with the most words."""
    if not rows:
        return []
    return [max(rows, key=lambda row: sum(bool(cell.text) and not cell.is_number for cell in row))]
