"""The site's clock. Readings lie on an unbroken count of minutes; a day on the clock may have 23 or 25 hours."""

from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo


def minute_of(moment: date | datetime, time_zone: str | None) -> int:
    """Minutes since 1970 of a time, or of the start of a day, on the site's clock."""
    clock = moment if isinstance(moment, datetime) else datetime.combine(moment, time())
    return int(clock.replace(tzinfo=ZoneInfo(time_zone) if time_zone else UTC).timestamp() // 60)


def clock_time(minute: int, time_zone: str | None) -> datetime:
    moment = datetime(1970, 1, 1, tzinfo=UTC) + timedelta(minutes=int(minute))
    return (moment.astimezone(ZoneInfo(time_zone)) if time_zone else moment).replace(tzinfo=None)
