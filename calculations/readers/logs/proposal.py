"""A mapping for a logger's file, proposed from its first rows for the user to confirm."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray
from pydantic import ValidationError

from calculations import limits
from calculations.errors import AmbiguousInputError, InputError
from calculations.readers.grid.decoding import detect_encoding, likely_code_pages
from calculations.readers.logs.blocks import Block
from calculations.readers.logs.extent import Extent, Stamp
from calculations.readers.logs.first_rows import Sample, sample_of
from calculations.readers.logs.guesses import guess_column, is_power
from calculations.readers.logs.headers import Headers
from calculations.readers.logs.log_file import refusing_damage
from calculations.readers.logs.loggers import TimeSpan
from calculations.readers.logs.sources import LogTable, Upload
from calculations.readers.logs.stamp_texts import DAY_SECONDS
from calculations.readers.logs.stamps import NO_OFFSET, StampReader, Stamps, is_readable
from calculations.readers.logs.starts import interval_of, usual_step_seconds
from calculations.readers.logs.vocabulary import EXPECTED_WORDS
from calculations.schema.equipment import Device
from calculations.schema.logs import GENERATED, UNITS, LogMapping
from calculations.schema.tables import TableOptions
from calculations.words import listed, quoted

Json = dict[str, Any]
_ROWS_SHOWN = 8
# About three weeks of minutes: enough to pass the twelfth of a month, which proves the date order.
_BYTES_READ = 4 * limits.MEGABYTE
_ROWS_READ = 50_000
_END_ROWS = 1000


@dataclass
class Proposal:
    headers: list[str]
    sample_rows: list[list[str]]
    mapping: Json
    """A LogMapping as JSON; what the file cannot tell is left out."""
    remembered: bool = False
    questions: dict[str, str] = field(default_factory=dict)
    """What the user must decide, by the mapping's key: `stamp`, or `columns.<header>.unit`."""
    notes: list[str] = field(default_factory=list)
    span: TimeSpan | None = None
    """Of the rows that were read."""


@dataclass
class _Survey:
    """What the start of each of an upload's tables shows."""

    samples: list[Sample] = field(default_factory=list)
    """One for each different row of headers."""
    calendar: StampReader = field(default_factory=StampReader)
    stamps: list[Stamps] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def propose(
    name: str,
    file: IO[bytes],
    options: TableOptions,
    devices: Sequence[Device],
    remembered: Sequence[Json] = (),
) -> Proposal:
    """`remembered` holds earlier mappings, newest first. Raises AmbiguousInputError for the sheet or the encoding."""
    stated = options.model_dump(include=set(TableOptions.model_fields), exclude_none=True)
    try:
        survey = _survey(name, file, options)
    except AmbiguousInputError as doubt:
        for answer in dict.fromkeys(
            mapping[doubt.option] for mapping in remembered if mapping.get(doubt.option)
        ):
            with suppress(InputError):
                answered = options.model_copy(update={doubt.option: answer})
                if (proposal := propose(name, file, answered, devices, remembered)).remembered:
                    return proposal
        raise
    first = survey.samples[0]
    headers = list(dict.fromkeys(header for sample in survey.samples for header in sample.headers))
    rows = [row + [""] * (len(headers) - len(row)) for row in first.rows[:_ROWS_SHOWN]]
    proposal = Proposal(headers, rows, stated, notes=survey.notes)
    if known := next((mapping for mapping in remembered if _fits(mapping, survey.samples)), None):
        proposal.mapping, proposal.remembered = known | stated, True
    else:
        _propose_time(survey, proposal)
        _propose_columns(survey.samples, devices, proposal)
    proposal.span = _span(survey, proposal.mapping.get("date_order"))
    return proposal


def _span(survey: _Survey, date_order: str | None) -> TimeSpan | None:
    stamps = np.concatenate(survey.stamps)
    try:
        days = survey.calendar.days(survey.calendar.possible_orders(date_order)[0])
    except InputError:
        return None
    seconds = days[stamps["date"]] * DAY_SECONDS + stamps["seconds"]
    return (int(seconds.min()), int(seconds.max())) if len(seconds) else None


def extent_of(name: str, file: IO[bytes], options: TableOptions) -> Extent | None:
    """Of the whole upload. While the date order is open, by the one that keeps the rows closest together."""
    survey = _survey(name, file, options, ends_only=True)
    stamps = np.concatenate(survey.stamps)
    if not len(stamps):
        return None
    extents = []
    for order in survey.calendar.possible_orders(options.date_order):
        seconds = survey.calendar.days(order)[stamps["date"]] * DAY_SECONDS + stamps["seconds"]
        ends = [seconds.argmin(), seconds.argmax()]
        offsets = [None if offset == NO_OFFSET else offset for offset in stamps["offset"][ends].tolist()]
        extents.append(Extent(*map(Stamp, seconds[ends].tolist(), offsets)))
    return min(extents, key=lambda extent: extent.last.seconds - extent.first.seconds)


def _survey(name: str, file: IO[bytes], options: TableOptions, *, ends_only: bool = False) -> _Survey:
    survey = _Survey()
    upload = Upload(
        name, file, options, EXPECTED_WORDS, lambda block: bool(sample_of(name, block, 1)), _BYTES_READ
    )
    with refusing_damage(name):
        for table in upload.tables():
            blocks = list(islice(table.blocks, 1 if survey.samples else 2))
            sample = sample_of(table.source, blocks[0]) if blocks else None
            if not sample:
                survey.notes.append(f"{table.source}: no readings were found under a row of headers.")
                continue
            if all(sample.headers != other.headers for other in survey.samples):
                if not options.encoding:
                    _settle_encoding(table, sample, survey.notes)
                survey.samples.append(sample)
            parts = (
                _ends(chain(blocks, table.blocks)) if ends_only else (b.part(0, _ROWS_READ) for b in blocks)
            )
            for part in parts:
                _read_stamps(table.source, part, sample, survey)
    if not survey.samples:
        raise InputError(
            f"{name}: no log was found. It needs a row of headers, then rows with a date, a time and readings."
        )
    survey.notes += upload.notes
    return survey


def _ends(blocks: Iterable[Block]) -> Iterator[Block]:
    for block in blocks:
        yield block.part(0, _END_ROWS)
        if block.height > _END_ROWS:
            yield block.part(block.height - _END_ROWS, block.height)


def _settle_encoding(table: LogTable, sample: Sample, notes: list[str]) -> None:
    if "".join(sample.headers).isascii() or not table.start:
        return
    _, encoding, guessed = detect_encoding(table.source, table.start, None, EXPECTED_WORDS)
    if not guessed:
        return
    written = ", ".join(header for header in sample.headers if not header.isascii()).encode(
        encoding, "replace"
    )
    spellings: dict[str, str] = {}
    for page in likely_code_pages(written, EXPECTED_WORDS):
        spellings.setdefault(written.decode(page), page)
    if len(spellings) > 1:
        choices = {page: quoted(text).strip('"') for text, page in spellings.items()}
        raise AmbiguousInputError(
            f"{table.source}: the headers can be read in several ways.", "encoding", choices
        )
    notes.append(f"The text was read as {encoding}. Set the encoding if letters look wrong.")


def _read_stamps(source: str, block: Block, sample: Sample, survey: _Survey) -> None:
    if block.height:
        stamps = survey.calendar.read(list(block.read(sample.time, (), "point").values()))
        rows = np.flatnonzero(is_readable(stamps))
        survey.calendar.use(stamps[rows], lambda row: f"{source}, row {block.first_row + rows[row]}")
        survey.stamps.append(stamps[rows])


def _fits(mapping: Json, samples: list[Sample]) -> bool:
    try:
        headers = Headers(LogMapping.model_validate({key: mapping[key] for key in mapping if key != "file"}))
        for sample in samples:
            headers.layout("", sample.header_cells)
        headers.require_time_header()
    except (InputError, ValidationError):
        return False
    return True


def _propose_time(survey: _Survey, proposal: Proposal) -> None:
    mapping, questions, calendar = proposal.mapping, proposal.questions, survey.calendar
    time = [survey.samples[0].headers[position] for position in survey.samples[0].time]
    mapping["time"] = time if len(time) > 1 else time[0]
    questions["stamp"] = "Does a time stamp mark the start or the end of its interval?"
    stamps = np.concatenate(survey.stamps)
    orders = calendar.possible_orders(mapping.get("date_order"))
    if len(orders) == 1:
        mapping["date_order"] = orders[0]
    try:
        calendar.days(mapping.get("date_order"))
    except AmbiguousInputError as doubt:
        questions["date_order"] = f"{doubt.question} Is it {' or '.join(doubt.choices.values())}?"
    steps = {_step_seconds(stamps, calendar.days(order)) for order in orders}
    if len(steps) == 1 and (step := steps.pop()):
        mapping.update(interval_of(step))
    else:
        questions["interval_minutes"] = "How many minutes does each row stand for?"


def _step_seconds(stamps: Stamps, days: NDArray[np.int64]) -> int | None:
    step = usual_step_seconds(days[stamps["date"]] * DAY_SECONDS + stamps["seconds"])
    return step if step and step <= 31 * DAY_SECONDS else None


def _propose_columns(samples: list[Sample], devices: Sequence[Device], proposal: Proposal) -> None:
    columns: dict[str, Json] = {}
    seen: set[str] = set()
    ignored, rivals = [], set[str]()
    for sample in samples:
        for position, header in enumerate(sample.headers):
            if position in sample.time or header in seen:
                continue
            seen.add(header)
            guess = guess_column(header, sample.units[position], sample.column(position), devices)
            twins = [other for other, column in columns.items() if _meaning(column) == guess]
            gone = [
                other
                for other in twins
                if not {other, *columns[other].get("also_named", ())} & {*sample.headers}
            ]
            if guess and len(gone) == 1:
                columns[gone[0]].setdefault("also_named", []).append(header)
                proposal.notes.append(f"{quoted(header)} was taken for a new name of {quoted(gone[0])}.")
            elif twins and "device" in guess and guess["quantity"] == GENERATED:
                rivals.update([header, *twins])
            elif guess and not (twins and "device" in guess):
                columns[header] = guess
                if twins or (guess["quantity"] == "flow" and "device" not in guess):
                    proposal.questions[f"columns.{header}.device"] = (
                        f"Which device does {quoted(header)} belong to?"
                    )
                if UNITS[guess["quantity"]] and "unit" not in guess:
                    proposal.questions[f"columns.{header}.unit"] = f"What is the unit of {quoted(header)}?"
            elif not guess and is_power(header, sample.units[position]):
                proposal.questions[f"columns.{header}.quantity"] = (
                    f"Is {quoted(header)} electricity generated, net of the plant's own use, or consumed? "
                    "It is not used until you say."
                )
            else:
                ignored.append(quoted(header))
    for header in sorted(rivals):
        columns.pop(header, None)
        proposal.questions[f"columns.{header}.quantity"] = (
            f"Several columns could be the same generation. Is {quoted(header)} the one that is net of the "
            "plant's own use? It is not used until you say."
        )
    proposal.mapping["columns"] = columns
    if not columns:
        proposal.questions["columns"] = "What does each column hold?"
    elif ignored:
        proposal.notes.append(f"No meaning is proposed for {listed(ignored)}.")
    if any(column.get("gauge") for column in columns.values()):
        proposal.questions["ambient_pressure_kpa"] = (
            "What is the air pressure at the site? Gauge pressure needs it."
        )


def _meaning(column: Json) -> Json:
    return {key: value for key, value in column.items() if key != "also_named"}
