"""The hourly table: a row for each device and hour, and its sums by day, month and year."""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
import polars as pl
from numpy.typing import NDArray

from calculations.metering.reasons import LOSSES, in_words

Level = Literal["hour", "day", "month", "year"]
LEVELS: dict[Level, str] = {"hour": "1h", "day": "1d", "month": "1mo", "year": "1y"}
VOLUMES = ["gas_nm3", "metered_nm3", "methane_nm3", "destroyed_nm3", *(f"lost_{loss}_nm3" for loss in LOSSES)]
SCHEMA = pl.Schema(
    {
        "period": pl.Int32(),
        "device": pl.String(),
        "hour": pl.Datetime("ms"),
        "minutes": pl.Int64(),
        "gap_minutes": pl.Int64(),
    }
    | dict.fromkeys([*VOLUMES, "efficiency"], pl.Float64())
    | {"reasons": pl.Int32()}
)


def device_rows(
    columns: dict[str, NDArray[Any]], period: int, device: str, first_minute: int, time_zone: str | None
) -> pl.DataFrame:
    """`period` counts from 1.

    `hour` is on the site's clock, so the hour that daylight saving repeats is there twice.
    """
    starts = pl.Series((first_minute + 60 * np.arange(len(columns["minutes"]))) * 60_000).cast(
        pl.Datetime("ms")
    )
    if time_zone:
        starts = starts.dt.replace_time_zone("UTC").dt.convert_time_zone(time_zone).dt.replace_time_zone(None)
    rows = pl.DataFrame(columns).with_columns(period=pl.lit(period), device=pl.lit(device), hour=starts)
    return rows.select(SCHEMA.names()).cast(SCHEMA)


def hourly_table(parts: Sequence[pl.DataFrame]) -> pl.DataFrame:
    return pl.concat([pl.DataFrame(schema=SCHEMA), *parts])


def with_reason_words(rows: pl.DataFrame) -> pl.DataFrame:
    words = {reasons: in_words(reasons) for reasons in rows["reasons"].unique()}
    return rows.with_columns(
        reason=pl.col("reasons").replace_strict(words, return_dtype=pl.String, default="")
    )


def totals_by(rows: pl.DataFrame, level: Level) -> pl.DataFrame:
    """Sums for each device. `start` is the first hour of each group."""
    if level == "hour":
        return with_reason_words(rows.rename({"hour": "start"}).with_columns(hours=pl.lit(1)))
    grouped = rows.group_by(
        "device", pl.col("hour").dt.truncate(LEVELS[level]).alias("start"), maintain_order=True
    )
    sums = grouped.agg(
        pl.col("minutes", "gap_minutes", *VOLUMES).sum(), pl.col("reasons").bitwise_or(), hours=pl.len()
    )
    efficiency = pl.when(pl.col("methane_nm3") > 0).then(pl.col("destroyed_nm3") / pl.col("methane_nm3"))
    return with_reason_words(sums.with_columns(efficiency=efficiency))
