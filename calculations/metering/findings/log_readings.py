"""How a period's logs were read, and what was in doubt. One logger's files share their findings."""

from collections.abc import Sequence

from calculations.readers.logs.readings import Readings
from calculations.readers.logs.summary import summary_of
from calculations.schema.logs import Log
from calculations.trace.figures import period_scope
from calculations.trace.ledger import Ledger, Sheet

_LOGGERS_TOLD = 20


def report_readings(ledger: Ledger, index: int, logs: Sequence[Log], readings: Sequence[Readings]) -> None:
    sheet, path = Sheet(ledger, period_scope(index)), f"monitoring_periods.{index}.logs"
    loggers: dict[tuple[str, ...], list[tuple[Log, Readings]]] = {}
    doubts: dict[str, list[tuple[str, str]]] = {}
    for log, read in zip(logs, readings, strict=True):
        columns = sorted(header + column.model_dump_json() for header, column in log.columns.items())
        loggers.setdefault(tuple(columns), []).append((log, read))
        for topic, message in read.remarks.doubts.items():
            doubts.setdefault(topic, []).append((_name(log), message))
        for ruling in sorted(read.remarks.rulings):
            sheet.rule(ruling)
    for number, files in enumerate(list(loggers.values())[:_LOGGERS_TOLD], 1):
        first = files[0][0]
        name = _name(first) + (f" (with {len(files) - 1:,} more of its logger's)" if files[1:] else "")
        summary = summary_of(name, first, [read for _, read in files], ledger.project.time_zone)
        sheet.flag("table_read", summary, path, about=number)
    for topic, ((name, message), *others) in doubts.items():
        more = f" The like holds for {len(others):,} more of the files." if others else ""
        sheet.flag("table_doubt", f"{name}: {message}{more}", path, about=topic)
    if kept := [read.remarks.changed for read in readings if read.remarks.changed]:
        more = f" The like holds for {len(kept) - 1:,} more of the files." if kept[1:] else ""
        sheet.flag("readings_kept", kept[0] + more, path)


def _name(log: Log) -> str:
    """A stored upload lies in a folder named by its hash, which tells the user nothing."""
    return log.file.rpartition("/")[2]
