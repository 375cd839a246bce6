"""The portfolio as a file for a spreadsheet."""

import csv
import io
from collections.abc import Sequence

from core.documents.spreadsheets import kept_as_text
from projects.selectors.portfolio import PortfolioRow

_HEADINGS = (
    "Project",
    "Status",
    "Methodology",
    "First day",
    "Last day",
    "Forecast (t CO2e)",
    "Achieved (t CO2e)",
    "Delivery (fraction)",
    "Issued, as frozen reports ask (t CO2e)",
    "Next due",
    "What is due",
    "Out of date",
)


def portfolio_csv(rows: Sequence[PortfolioRow]) -> bytes:
    """One line a project, with an empty cell where there is no figure."""
    text = io.StringIO()
    # Quoted, so that a name stays one cell where a spreadsheet splits at semicolons.
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(_HEADINGS)
    for row in rows:
        ratio = row.total.ratio
        writer.writerow(
            (
                kept_as_text(row.name),
                row.status.label,
                row.methodology,
                row.start,
                row.end,
                row.total.forecast,
                row.total.achieved,
                None if ratio is None else round(ratio, 4),
                row.issued,
                *(row.next_due or (None, None)),
                " and ".join(row.out_of_date),
            )
        )
    # The mark tells Excel the encoding.
    return text.getvalue().encode("utf-8-sig")
