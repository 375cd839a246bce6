"""How to read a user's table where the file itself leaves it open."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from calculations import limits
from calculations.schema.base import Line, Name, Section, entry

RowNumbers = Annotated[
    list[Annotated[int, Field(ge=1, le=limits.TABLE_ROWS)]], AfterValidator(lambda rows: sorted(set(rows)))
]


class TableOptions(Section):
    decimal: Literal["point", "comma"] | None = entry(
        "Decimal mark", labels={"point": "Point: 1,234.5", "comma": "Comma: 1.234,5"}
    )
    encoding: Name | None = entry("Text encoding", note="Such as cp1254. Detected when left out.")
    sheet: Name | None = entry("Worksheet")
    date_order: Literal["dmy", "mdy", "ymd"] | None = entry(
        "Date order", labels={"dmy": "Day, month, year", "mdy": "Month, day, year", "ymd": "Year, month, day"}
    )
    header_rows: RowNumbers | None = entry(
        "Header rows",
        note="The numbers of the rows that hold the headings, such as 3 and 4. Detected when left out.",
        max_length=limits.HEADER_ROWS,
    )
    rows: dict[Name, Line] | None = entry(
        "Row filter",
        note="Only the rows with this text under this heading are read.",
        max_length=limits.ROW_FILTERS,
    )
