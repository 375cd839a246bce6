"""Years and months as tables write them."""

import re
from collections.abc import Sequence
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from calculations import limits
from calculations.errors import AmbiguousInputError
from calculations.readers.grid.cells import Grid, GridCell
from calculations.readers.grid.folding import fold
from calculations.words import quoted

_MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro",
    "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
    "januar februar marz april mai juni juli august september oktober november dezember",
    "januari februari maret april mei juni juli agustus september oktober november desember",
    "ocak subat mart nisan mayis haziran temmuz agustos eylul ekim kasim aralik",
)
_MONTHS = {
    name[:length]: month
    for names in _MONTH_NAMES
    for month, name in enumerate(names.split(), start=1)
    for length in (3, 4, None)
    if name[:length] != "jui"  # June or July
}
_REMARK = re.compile(r"\s*(?:[*†]+|\([^()\d]*\))$")
_TIME = re.compile(
    r"(?:T|,? )\d\d?:\d\d(?::\d\d(?:\.\d+)?)? ?(?:[AP]M)? ?(?:Z|UTC|[+-]\d\d:?\d\d)?$", re.IGNORECASE
)
_WHOLE_YEAR = re.compile(r"([12])[,. \u00a0\u202f'’]?(\d{3})(?:[.,]0+)?")
_FILLERS = {"de", "of", "year", "nam", "thang", "st", "nd", "rd", "th", "m", "年", "月", "日", "份"}
_FIRST_SHORT_YEAR = 1960
DATE_ORDERS = {"dmy": "day, month, year", "mdy": "month, day, year", "ymd": "year, month, day"}


class TablePeriod(NamedTuple):
    year: int
    month: int = 0
    """0 for the whole year."""
    day: int = 0
    """0 unless a full date was written."""

    def __str__(self) -> str:
        return f"{self.year}-{self.month:02}" if self.month else str(self.year)


def named_month(text: str) -> int | None:
    words = fold(text)
    if numbered := re.fullmatch(r"thang (\d\d?)|(\d\d?) 月", words):
        return parse_month(numbered[1] or numbered[2])
    return _MONTHS.get(words)


def parse_month(text: str) -> int | None:
    if number := re.fullmatch(r"(\d\d?)(?:[.,]0+)?", text):
        return int(number[1]) if 1 <= int(number[1]) <= 12 else None
    return named_month(text)


def period_readings(text: str) -> dict[str, TablePeriod]:
    """The period that `text` names under each date order. Empty if it names none."""
    if len(text) > 50 or text.startswith(("-", "−", "#", "<", ">")):
        return {}
    return _readings(_TIME.sub("", _REMARK.sub("", text)))


@lru_cache(maxsize=2**14)
def _readings(text: str) -> dict[str, TablePeriod]:
    if year := _WHOLE_YEAR.fullmatch(text):
        return _in_any_order(_period(year[1] + year[2]))
    if compact := re.fullmatch(r"(\d{4})(\d\d)(\d\d)?", text):
        return _in_any_order(_period(*compact.groups()))
    parts = [part for part in re.findall(r"\d+|[^\d ]+", fold(text)) if part not in _FILLERS]
    numbers = [part for part in parts if part.isdecimal()]
    names = [part for part in parts if not part.isdecimal()]
    if not names:
        return _numeric_readings(numbers)
    if len(names) > 1 or names[0] not in _MONTHS or len(numbers) not in (1, 2):
        return {}
    if len(numbers) == 1 and len(parts[0]) <= 2:
        return {}  # "01-Mar" is a day with no year.
    year_first = numbers if len(numbers[0]) == 4 else numbers[::-1]
    return _in_any_order(_period(year_first[0], str(_MONTHS[names[0]]), *year_first[1:]))


def _numeric_readings(numbers: list[str]) -> dict[str, TablePeriod]:
    if not 1 <= len(numbers) <= 3:
        return {}
    if len(numbers[0]) == 4:
        return _in_any_order(_period(*numbers))
    if len(numbers) == 2 and len(numbers[1]) == 4:
        return _in_any_order(_period(numbers[1], numbers[0]))
    if len(numbers) < 3:
        return {}
    periods = {order: _period(*(numbers[order.index(part)] for part in "ymd")) for order in DATE_ORDERS}
    return {order: period for order, period in periods.items() if period}


def _in_any_order(period: TablePeriod | None) -> dict[str, TablePeriod]:
    return dict.fromkeys(DATE_ORDERS, period) if period else {}


def _period(year: str, month: str | None = None, day: str | None = None) -> TablePeriod | None:
    if len(year) not in (2, 4) or len(month or "") > 2 or len(day or "") > 2:
        return None
    full_year = int(year) if len(year) == 4 else _FIRST_SHORT_YEAR + (int(year) - _FIRST_SHORT_YEAR) % 100
    try:
        date(full_year, int(month or 1), int(day or 1))
    except ValueError:
        return None
    in_range = limits.FIRST_YEAR <= full_year <= limits.LAST_YEAR
    return TablePeriod(full_year, int(month or 0), int(day or 0)) if in_range else None


def read_periods(
    grid: Grid,
    cells: Sequence[GridCell],
    date_order: str | None,
    notes: list[str],
    *,
    one_a_month: bool = True,
) -> list[TablePeriod]:
    """The periods of a column, read with one date order throughout."""
    readings = [period_readings(cell.text) for cell in cells]
    orders = [date_order] if date_order else list(DATE_ORDERS)
    for cell, reading in zip(cells, readings, strict=True):
        if not (possible := [order for order in orders if order in reading]):
            raise grid.refusal(
                cell, f"{quoted(cell.text)} is not a date written as {DATE_ORDERS[orders[0]]}."
            )
        orders = possible
    columns = {order: [reading[order] for reading in readings] for order in orders}
    doubts = (
        index for index, reading in enumerate(readings) if len({str(reading[order]) for order in orders}) > 1
    )
    if (doubt := next(doubts, None)) is not None:
        if one_a_month:  # 01/03/2001 beside 01/04/2001 is two months, not two days of January.
            dates = len({cell.text for cell in cells})
            orders = [order for order in orders if len(set(map(str, columns[order]))) == dates] or orders
        if len({tuple(map(str, columns[order])) for order in orders}) > 1:
            raise AmbiguousInputError(
                f"{grid.place(cells[doubt])}: {quoted(cells[doubt].text)} can be read in more than one way.",
                "date_order",
                {order: DATE_ORDERS[order] for order in orders},
            )
        notes.append(f"Dates were read as {DATE_ORDERS[orders[0]]}, which gives each row its own month.")
    periods = columns[orders[0]]
    for cell, period in zip(cells, periods, strict=True):
        if period.month and not re.search(r"\d{4}", cell.text):
            notes.append(f"Years have two digits: {quoted(cell.text)} was read as {period}.")
            break
    return periods
