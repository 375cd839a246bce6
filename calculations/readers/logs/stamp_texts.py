"""Dates and times of day as loggers write them."""

import re
from collections.abc import Sequence
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from calculations.readers.grid.folding import tidy
from calculations.readers.grid.periods import DATE_ORDERS, parse_month, period_readings

DAY_SECONDS = 86_400
_EPOCH = datetime(1970, 1, 1)
_EXCEL_EPOCH = datetime(1899, 12, 30)
_EXCEL_DAYS = range(30_000, 80_000)
_OFFSET = r"(?P<sign>[+−–-]) ?(?P<hours>\d\d?)(?::?(?P<minutes>[0-5]\d))?"
_ZONE_NAME = r"(?-i:(?![AP]M\b)[A-Z]{3,5}|ChST)"
_ZONE = rf"(?:(?P<zone>Z|UTC|GMT|(?:UTC|GMT)? ?{_OFFSET})|(?P<name>{_ZONE_NAME}))"
_ZONE_AFTER_TIME = re.compile(rf" ?(?:(?:UTC|GMT)? ?[+−-]\d\d:?\d\d|{_ZONE_NAME})(?= \d{{4}}$)")
_ZONE_IN_FULL = re.compile(r"(?<=GMT[+-]\d{4}) \([^()\d]+\)$")
_HEADING_ZONE = re.compile(
    rf"(?<![a-z])(?:UTC|GMT|zulu)(?![a-z])(?: ?{_OFFSET}(?![\d.,:]\d|\d)|(?! ?[+−–-]? ?\d))", re.IGNORECASE
)
_HEADING_OFFSET = re.compile(rf"[(\[]{_OFFSET}[)\]]")
_RANGE = re.compile(
    r"(?P<start>\d[\d:.h]*(?: ?[ap]m)?) ?(?:[-–—~]|to|a|à|bis|s/d) ?(?P<end>\d[\d:.h]*(?: ?[ap]m)?)",
    re.IGNORECASE,
)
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
    zone_name: str = ""
    """An abbreviation such as PDT, which only the site's time zone can explain."""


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
    if seconds >= DAY_SECONDS + 60 or (offset := _offset(parts)) is None:
        return None
    return TimeOfDay(seconds, offset if parts["zone"] else None, parts["name"] or "")


def heading_offset(heading: str) -> int | None:
    """The minutes from UTC that a heading such as "Date Time, GMT-07:00" or "TimeUTC" states."""
    heading = re.sub(r"(?<=[a-z])(?=UTC|Utc|GMT)", " ", heading)
    stated = _HEADING_ZONE.search(heading) or _HEADING_OFFSET.search(heading)
    return _offset(stated) if stated else None


def _offset(parts: re.Match[str]) -> int | None:
    minutes = int(parts["hours"] or 0) * 60 + int(parts["minutes"] or 0)
    return None if minutes > 14 * 60 else minutes if parts["sign"] == "+" else -minutes


def time_range(text: str) -> tuple[int, int] | None:
    """The start and the length in seconds of "06:00-07:00" or "6-7". "06:00-06:59" is an hour too."""
    parts = _RANGE.fullmatch(" ".join(tidy(text).split()))
    if not parts or max(part.count(":") for part in parts.groups()) != parts["end"].count(":"):
        return None
    start, end = (time_alone(part) for part in parts.groups())
    if not start or not end:
        return None
    length = (end.seconds - start.seconds) % DAY_SECONDS or DAY_SECONDS
    if end.seconds % 60 == 59:
        length += 1
    elif end.seconds % 300 == 240 and length % 300 == 240:
        length += 60
    return start.seconds % DAY_SECONDS, length


def whole_number(text: str) -> int | None:
    number = re.fullmatch(r"([0-9]{1,4})(?:[.,]0)?", tidy(text))
    return int(number[1]) if number else None


def date_of_parts(year: str, month: str, day: str) -> str:
    """As one text that reads the same in any date order."""
    number = whole_number(year)
    if number is not None and number < 100:
        number += 2000
    return f"{number or year}-{parse_month(tidy(month)) or month}-{whole_number(day) or day}"


def unreadable_part(cells: Sequence[str]) -> tuple[int, str]:
    """Which of a row's time cells is at fault, and what it should be."""
    if len(cells) == 1:
        return 0, "date and time, as 2024-03-31 14:15 is"
    if len(cells) == 2:
        return (1, "time of day, as 14:15 is") if day_readings(cells[0]) else (0, "date, as 2024-03-31 is")
    dates = [(cells[0], "1", "1"), (cells[0], cells[1], "1"), cells[:3]]
    for part, wanted in enumerate(("year, as 2024 is", "month, as 3 or March is", "day of that month")):
        if not day_readings(date_of_parts(*dates[part])):
            return part, wanted
    if len(cells) == 5 and time_alone(cells[3]):
        return 4, "minute of that hour, as 15 is"
    return min(3, len(cells) - 1), "time of day, as 14 or 14:15 is"


def time_alone(text: str) -> TimeOfDay | None:
    """The cell of a time column that stands beside a date column."""
    text = tidy(text)
    if sheet := _SHEET_TIME.fullmatch(text):
        time = time_of_day(sheet[3] or "0:00")
        return TimeOfDay(DAY_SECONDS) if sheet[2] and time == TimeOfDay(0) else time
    if re.fullmatch(r"0[.,](?:\d|\d{3,})", text):
        return TimeOfDay(round(float(text.replace(",", ".")) * DAY_SECONDS))
    if hour := re.fullmatch(r"(\d\d?)(?:[.,]0| ?h| ?([ap]m))?", text, re.IGNORECASE):
        return time_of_day(f"{hour[1]}:00{hour[2] or ''}")
    if digits := re.fullmatch(r"(\d{3,4}|\d{6})(?:[.,]0)?", text):
        return time_of_day(_with_colons(digits[1].zfill(4)))
    if stamp := re.fullmatch(r"\d{4}-\d\d-\d\d(?:[ T](.+))?", text):
        return time_of_day(stamp[1] or "0:00")
    return time_of_day(text)


def split_stamp(text: str) -> tuple[str, str]:
    """The date and the time of day in a stamp of any layout. A date alone means midnight."""
    text = _ZONE_IN_FULL.sub("", " ".join(tidy(text).split()))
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
        zone = found[0] if (found := _ZONE_AFTER_TIME.match(after)) and before else ""
        return f"{before} {after.removeprefix(zone)}".strip(), time[0] + zone
    day, _, time_text = text.rpartition(" ")
    return (day, time_text) if day and time_of_day(time_text) else (text, "0:00")


def _with_colons(digits: str) -> str:
    return ":".join(re.findall("..", digits))
