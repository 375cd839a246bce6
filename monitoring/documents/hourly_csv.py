"""The hourly table as a file for spreadsheets."""

import io

import polars as pl

from calculations.metering.hourly_table import with_reason_words
from core.documents.spreadsheets import kept_as_text

_LEADING = (
    "device",
    "hour",
    "gas_nm3",
    "metered_nm3",
    "methane_nm3",
    "efficiency",
    "destroyed_nm3",
    "reason",
)


def hourly_csv(hours: pl.DataFrame) -> bytes:
    """At full precision, in UTF-8 with the byte order mark by which Excel knows it."""
    names = {name: kept_as_text(name) for name in hours["device"].unique()}
    table = with_reason_words(hours).with_columns(pl.col("device").replace(names)).fill_nan(None)
    file = io.BytesIO()
    table.select(*_LEADING, pl.exclude(*_LEADING, "period", "reasons")).write_csv(
        file, include_bom=True, datetime_format="%Y-%m-%d %H:%M"
    )
    return file.getvalue()
