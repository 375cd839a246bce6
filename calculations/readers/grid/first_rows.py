"""The top of a table as it stands in the file, for a user who states its layout."""

from dataclasses import dataclass, field

from calculations.errors import AmbiguousInputError, InputError
from calculations.readers.grid.cells import GridCell
from calculations.readers.grid.from_bytes import read_grid
from calculations.readers.grid.stated_layout import joined_headings
from calculations.schema.tables import TableOptions

_ROWS, _COLUMNS = 12, 40


@dataclass
class FirstRows:
    rows: list[list[GridCell]] = field(default_factory=list)
    headings: list[str] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)


def first_rows(name: str, data: bytes, options: TableOptions) -> FirstRows:
    """As much as can be read, which may be nothing."""
    found = FirstRows()
    rows: list[list[GridCell]] = []
    for sheet in dict.fromkeys([None, options.sheet]):
        try:
            grid = read_grid(name, data, TableOptions(encoding=options.encoding, sheet=sheet))
        except AmbiguousInputError as question:
            found.sheets = list(question.choices)
        except InputError:
            continue
        else:
            rows, found.sheets = grid.rows, found.sheets or list(grid.sheets)
    last = max(options.header_rows or [0])
    start = max(0, sum(row[0].row <= last for row in rows) - _ROWS // 2)
    top = rows[start : start + _ROWS]
    found.rows = [row[:_COLUMNS] for row in top]
    header = [row for row in top if row[0].row in (options.header_rows or [])] or _likely_header(top)
    texts = joined_headings([[cell.text for cell in row] for row in header])
    found.headings = list(dict.fromkeys(filter(None, texts)))
    return found


def _likely_header(rows: list[list[GridCell]]) -> list[list[GridCell]]:
    """The first row with the most words."""
    if not rows:
        return []
    return [max(rows, key=lambda row: sum(bool(cell.text) and not cell.is_number for cell in row))]
