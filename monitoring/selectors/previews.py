"""A waiting upload as the engine would take it, before it is imported."""

import io
import json
from functools import lru_cache
from typing import IO, Any

from calculations import limits
from calculations.metering.logs.channel_names import channel_name, unit_of
from calculations.readers.grid.archives import is_zip, member_chunks, open_zip
from calculations.readers.grid.workbooks import is_workbook, may_be_workbook
from calculations.readers.logs.clock import clock_time
from calculations.readers.logs.log_file import read_log
from calculations.readers.logs.sources import log_members
from calculations.readers.logs.summary import summary_of
from calculations.readers.logs.units import channel_of
from calculations.schema.logs import Log, LogMapping
from core.models import StoredFile
from core.storage.stored_files import open_file
from monitoring.models import LogImport

_ROWS_SHOWN = 8
# A web process reads this much in a fraction of a second. More is for the import.
_BYTES_READ = 8 * limits.MEGABYTE


def preview_of(log_import: LogImport, mapping: LogMapping, time_zone: str | None) -> dict[str, Any]:
    return _preview(log_import.original, json.dumps(mapping.as_json()), time_zone)


@lru_cache(maxsize=32)
def _preview(original: StoredFile, mapping: str, time_zone: str | None) -> dict[str, Any]:
    """Kept, as most of what is typed on the page leaves the mapping as it is."""
    log = Log.parse(json.loads(mapping) | {"file": original.name})
    with open_file(original) as file:
        start = _start_of(original, file)
        if start is not None:
            log = log.model_copy(update={"file": f"The start of {original.name}"})
        readings = read_log(log, file if start is None else io.BytesIO(start), time_zone)
    channels = [channel_of(column) for column in log.columns.values()]
    columns = [readings.channels[channel][:_ROWS_SHOWN].tolist() for channel in channels]
    return {
        "summary": summary_of(log.file, log, [readings], time_zone),
        "doubts": list(readings.remarks.doubts.values()),
        "titles": [(channel_name(channel), unit_of(channel)) for channel in channels],
        "rows": [
            (clock_time(minute, time_zone), [None if value != value else value for value in values])
            for minute, *values in zip(readings.starts[:_ROWS_SHOWN], *columns, strict=True)
        ],
    }


def _start_of(original: StoredFile, file: IO[bytes]) -> bytes | None:
    """Of a large text, or of the first file of a large ZIP. None where all of it is to be read."""
    data = file.read(_BYTES_READ)
    if is_zip(data) and not is_workbook(archive := open_zip(original.name, file)):
        members, _ = log_members(archive)
        if sum(archive.getinfo(member).file_size for member in members) <= _BYTES_READ:
            return None
        data = b""
        for chunk in member_chunks(original.name, archive, members[0]):
            data += chunk
            if len(data) > _BYTES_READ and not may_be_workbook(data):
                return _whole_lines(data)
        return data
    return None if original.size <= _BYTES_READ or may_be_workbook(data) else _whole_lines(data)


def _whole_lines(data: bytes) -> bytes:
    return data[: max(data.rfind(b"\n"), data.rfind(b"\r")) + 1]
