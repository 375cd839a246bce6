"""How to read a user's table where the file itself leaves it open."""

from typing import Literal

from calculations.schema.base import Name, Section, entry


class TableOptions(Section):
    decimal: Literal["point", "comma"] | None = entry(
        "Decimal mark", labels={"point": "Point: 1,234.5", "comma": "Comma: 1.234,5"}
    )
    encoding: Name | None = entry("Text encoding", note="Such as cp1254. Detected when left out.")
    sheet: Name | None = entry("Worksheet")
    date_order: Literal["dmy", "mdy", "ymd"] | None = entry(
        "Date order", labels={"dmy": "Day, month, year", "mdy": "Month, day, year", "ymd": "Year, month, day"}
    )
