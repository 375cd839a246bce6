"""Dates and times of day as loggers write them."""

import re
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from calculations.readers.grid.folding import tidy
from calculations.readers.grid.periods import DATE_ORDERS, period_readings

DAY_SECONDS = 86_400
_EPOCH = datetime(1970, 1, 1)
_EXCEL_EPOCH = datetime(1899, 12, 30)
_EXCEL_DAYS = range(30_000, 80_000)
_ZONE = r"(?P<zone>Z|(?:UTC|GMT)|(?:UTC|GMT)? ?(?P<sign>[+−-])(?P<hours>\d\d?)(?::?(?P<minutes>[0-5]\d))?)"
_TIME = re.compile(
    r"[T_]? ?(?P<hour>\d\d?)[:.h](?P<minute>[0-5]\d)(?:[:.](?P<second>[0-5]\d|60)(?P<fraction>[.,]\d+)?)?"
    rf" ?(?:(?P<half>[ap])\.? ?m\.?)? ?{_ZONE}?",
    re.IGNORECASE,
)
_TIME_ANYWHERE = re.compile(r"(?<!\d)\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]\.?m\.?)?", re.IGNORECASE)
_COMPACT = re.compile(r"(\d{8})[T_ -]?(\d{4}(?:\d\d)?)(Z|[+-]\d{4})?")
_WEEKDAY = re.compile(r"\b(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\b", re.IGNORECASE)
# A worksheet keeps a time of day as a date at the start of its calendar, and 24:00 a day later.
_SHEET_TIME = re.compile(r"(?:(1899-12-3[01]|1904-01-01)|(1900-01-01))(?: (.+))?")


class TimeOfDay(NamedTuple):
    seconds: int
    offset_minutes: int | None = None
    """From UTC, where the stamp states it."""


def day_readings(text: str) -> dict[str, int]:
    """The days since 1970 that `text` names under each date order. Empty if it names none."""
    text = _WEEKDAY.sub("", tidy(text)).strip(" ,_T@").removesuffix("-").removesuffix(" at")
    if re.fullmatch(r"\d{5}", text) and int(text) in _EXCEL_DAYS:
        return dict.fromkeys(DATE_ORDERS, int(text) + (_EXCEL_EPOCH - _EPOCH).days)
    periods = period_readings(text)
    return {order: (date(*period) - _EPOCH.date()).days for order, period in periods.items() if period.day}


@lru_cache(maxsize=2**17)
def time_of_day(text: str) -> TimeOfDay | None:
    parts = _TIME.fullmatch(" ".join(tidy(text).split()))
    if not parts:
        return None
    hour = int(parts["hour"])
    if parts["half"]:
        if hour > 12:
            return None
        hour = hour % 12 + (12 if parts["half"] in "pP" else 0)
    fraction = float("0." + (parts["fraction"] or ".0")[1:])
    seconds = hour * 3600 + int(parts["minute"]) * 60 + int(parts["second"] or 0) + round(fraction)
    offset = int(parts["hours"] or 0) * 60 + int(parts["minutes"] or 0)
    if seconds >= DAY_SECONDS + 60 or offset > 14 * 60:
        return None
    return TimeOfDay(seconds, (offset if parts["sign"] == "+" else -offset) if parts["zone"] else None)


def time_alone(text: str) -> TimeOfDay | None:
    """The cell of a time column that stands beside a date column."""
    text = tidy(text)
    if sheet := _SHEET_TIME.fullmatch(text):
        time = time_of_day(sheet[3] or "0:00")
        return TimeOfDay(DAY_SECONDS) if sheet[2] and time == TimeOfDay(0) else time
    if re.fullmatch(r"0|0[.,](?:\d|\d{3,})", text):
        return TimeOfDay(round(float(text.replace(",", ".")) * DAY_SECONDS))
    if re.fullmatch(r"\d{4}(?:\d\d)?", text):
        return time_of_day(_with_colons(text))
    if stamp := re.fullmatch(r"\d{4}-\d\d-\d\d(?:[ T](.+))?", text):
        return time_of_day(stamp[1] or "0:00")
    return time_of_day(text)


def split_stamp(text: str) -> tuple[str, str]:
    """The date and the time of day in a stamp of any layout. A date alone means midnight."""
    text = " ".join(tidy(text).split())
    if compact := _COMPACT.fullmatch(text):
        return compact[1], _with_colons(compact[2]) + (compact[3] or "")
    if re.fullmatch(r"\d{5}[.,]\d+", text) and int(text[:5]) in _EXCEL_DAYS:
        moment = _EXCEL_EPOCH + timedelta(seconds=round(float(text.replace(",", ".")) * DAY_SECONDS))
        return str(moment.date()), str(moment.time())
    if re.fullmatch(r"[1-3]\d{9}(?:\d{3}|\.\d+)?", text) and not re.match(r"20[0-4]\d[01]\d[0-3]", text):
        moment = _EPOCH + timedelta(seconds=int(text[:10]))
        return str(moment.date()), f"{moment.time()}Z"
    if time := _TIME_ANYWHERE.search(text):
        before, after = text[: time.start()], text[time.end() :]
        if day_readings(before):
            return before, time[0] + after
        return f"{before} {after}".strip(), time[0]
    day, _, time_text = text.rpartition(" ")
    return (day, time_text) if day and time_of_day(time_text) else (text, "0:00")


def _with_colons(digits: str) -> str:
    return ":".join(re.findall("..", digits))
