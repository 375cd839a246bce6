"""What the start of an upload shows: its headers, its first rows, its stamps and, in long format, its tags."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from typing import IO, NamedTuple

import numpy as np
import polars as pl

from calculations import limits
from calculations.errors import AmbiguousInputError, InputError
from calculations.readers.grid.decoding import detect_encoding, likely_code_pages
from calculations.readers.grid.folding import tidy
from calculations.readers.grid.numbers import readings
from calculations.readers.grid.stated_layout import joined_headings
from calculations.readers.logs import vocabulary as says
from calculations.readers.logs.blocks import Block, Rows
from calculations.readers.logs.extent import Extent, Stamp
from calculations.readers.logs.first_rows import Sample, sample_of
from calculations.readers.logs.guesses import guess_column
from calculations.readers.logs.headers import header_names, positions_of
from calculations.readers.logs.log_file import refusing_damage
from calculations.readers.logs.sources import LogTable, Upload
from calculations.readers.logs.stamp_texts import DAY_SECONDS
from calculations.readers.logs.stamps import NO_OFFSET, STAMP, StampReader, Stamps, is_readable
from calculations.readers.logs.time_guess import has_time, time_positions
from calculations.schema.tables import TableOptions
from calculations.words import quoted

# About three weeks of minutes: enough to pass the twelfth of a month, which proves the date order.
_BYTES_READ = 4 * limits.MEGABYTE
_ROWS_READ = 50_000
_END_ROWS = 1000
_ROWS_KEPT = 50
_TOP_ROWS, _TOP_COLUMNS = 12, 12


class Shape(NamedTuple):
    """What a user has stated of a log's columns. None is read off the file."""

    time: tuple[str, ...] | None = None
    tag_and_value: tuple[str, ...] | None = None
    """Empty where each channel has its own column."""


class TagSample(NamedTuple):
    unit: str
    values: list[str]


@dataclass
class Survey:
    samples: list[Sample] = field(default_factory=list)
    """One for each different row of headers."""
    calendar: StampReader = field(default_factory=StampReader)
    stamps: list[Stamps] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    top_rows: list[list[str]] = field(default_factory=list)
    """Of the first table, from its first row, whatever they hold."""
    first_readings: tuple[Block, Rows] | None = None
    """The first block of the first sample, and its rows that have a time."""
    sheets: list[str] = field(default_factory=list)
    tag_and_value: tuple[str, ...] = ()
    tags: dict[str, TagSample] = field(default_factory=dict)


def survey_of(
    name: str, file: IO[bytes], options: TableOptions, shape: Shape, *, ends_only: bool = False
) -> Survey:
    survey, untimed = Survey(), None
    upload = Upload(
        name, file, options, says.EXPECTED_WORDS, lambda block: bool(sample_of(name, block, 1)), _BYTES_READ
    )
    with refusing_damage(name):
        for table in upload.tables():
            blocks = list(islice(table.blocks, 1 if survey.samples else 2))
            sample = _sample(table.source, blocks[0], options, shape) if blocks else None
            if blocks and not survey.top_rows:
                survey.top_rows = [
                    blocks[0].cells(row)[:_TOP_COLUMNS] for row in range(min(blocks[0].height, _TOP_ROWS))
                ]
            if not sample or not sample.time:
                untimed = untimed or sample
                survey.notes.append(f"{table.source}: no time stamps were found under a row of headers.")
                continue
            if all(sample.headers != other.headers for other in survey.samples):
                if not options.encoding:
                    _settle_encoding(table, sample, survey.notes)
                survey.samples.append(sample)
            if not ends_only and len(survey.samples) == 1:
                survey.tag_and_value = (
                    _tag_and_value(sample) if shape.tag_and_value is None else shape.tag_and_value
                )
            whole = chain(blocks, table.blocks)
            survey.calendar.start_table([sample.headers[position] for position in sample.time])
            for part in _ends(whole) if ends_only else (block.part(0, _ROWS_READ) for block in blocks):
                _read_stamps(table.source, part, sample, survey)
            for block in whole if survey.tag_and_value else ():
                _read_tags(block, sample, survey)
    if not survey.samples:
        if not untimed:
            raise InputError(
                f"{name}: no log was found. It needs a row of headers, then rows with a date, a time and readings."
            )
        survey.samples.append(untimed)
    survey.notes += upload.notes
    survey.sheets = upload.sheets
    return survey


def stamps_of(survey: Survey) -> Stamps:
    return np.concatenate(survey.stamps) if survey.stamps else np.empty(0, STAMP)


def extent_of(name: str, file: IO[bytes], options: TableOptions, time: Sequence[str] = ()) -> Extent | None:
    """Of the whole upload. While the date order is open, by the one that keeps the rows closest together."""
    survey = survey_of(name, file, options, Shape(tuple(time) or None), ends_only=True)
    stamps = stamps_of(survey)
    if not len(stamps):
        return None
    extents = []
    for order in survey.calendar.possible_orders(options.date_order):
        seconds = survey.calendar.days(order)[stamps["date"]] * DAY_SECONDS + stamps["seconds"]
        ends = [seconds.argmin(), seconds.argmax()]
        offsets = [None if offset == NO_OFFSET else offset for offset in stamps["offset"][ends].tolist()]
        extents.append(Extent(*map(Stamp, seconds[ends].tolist(), offsets)))
    return min(extents, key=lambda extent: extent.last.seconds - extent.first.seconds)


def _sample(source: str, block: Block, options: TableOptions, shape: Shape) -> Sample | None:
    sample = None if options.header_rows else sample_of(source, block)
    sample = sample or _plain_sample(block, options.header_rows)
    if sample and shape.time:
        found = [positions_of(header, sample.headers) for header in shape.time]
        return replace(sample, time=[positions[0] for positions in found]) if all(found) else sample
    return sample


def _plain_sample(block: Block, header_rows: Sequence[int] | None) -> Sample | None:
    """Under the stated header rows, or else under the first of the fullest rows, for the user to say more."""
    top = [block.cells(row)[: limits.COLUMNS] for row in range(min(block.height, limits.LOG_TITLE_ROWS))]
    if not top:
        return None
    stated = [number - block.first_row for number in header_rows or ()]
    rows = stated or [max(range(len(top)), key=lambda row: sum(map(bool, top[row])))]
    if rows[-1] >= block.height:
        return None
    cells = joined_headings([block.cells(row)[: limits.COLUMNS] for row in rows])
    headers = header_names(cells)
    below = range(rows[-1] + 1, min(block.height, rows[-1] + 1 + _ROWS_KEPT))
    body = [(block.cells(row) + [""] * len(headers))[: len(headers)] for row in below]
    if len(headers) < 2 or not any(
        readings(cell) or says.state_in(cell) is not None for row in body for cell in row
    ):
        return None
    time = next(filter(None, (time_positions(row, [cells]) for row in body)), [])
    timed = [row for row in body if not time or has_time([row[position] for position in time])]
    above = body[: body.index(timed[0])] if timed else []
    units = [" ".join(row[position] for row in above).strip() for position in range(len(headers))]
    return Sample(cells, headers, units, timed, time)


def _tag_and_value(sample: Sample) -> tuple[str, ...]:
    """A column of names, beside one that is headed as values or is the only other."""
    others = [position for position in range(len(sample.headers)) if position not in sample.time]
    words = {position: says.words_of(sample.headers[position]) for position in others}
    names = [
        position
        for position in others
        if all(
            cell and not readings(cell) and says.state_in(cell) is None for cell in sample.column(position)
        )
    ]
    tags = [position for position in names if says.TAG.search(words[position])]
    values = [position for position in others if says.VALUE.search(words[position]) and position not in tags]
    if (
        not values
        and len(others) == 2
        and tags
        and not guess_column(sample.headers[sum(others) - tags[0]], "", [], [])
    ):
        values = [sum(others) - tags[0]]
    tags = tags or [position for position in names if position not in values and len(others) == 2]
    return (sample.headers[tags[0]], sample.headers[values[0]]) if tags and values else ()


def _read_tags(block: Block, sample: Sample, survey: Survey) -> None:
    """Historians often write one tag after another, so the last may begin near the end of the file."""
    found = [positions_of(header, sample.headers) for header in survey.tag_and_value]
    if not (block.height and all(found)) or found[0] == found[1]:
        return
    units = [n for n, header in enumerate(sample.headers) if says.UNIT.fullmatch(says.words_of(header))]
    positions = {
        "tag": found[0][0],
        "value": found[1][0],
        "unit": (units or found[0])[0],
        "time": sample.time[-1],
    }
    cells = block.read(list(set(positions.values())), (), "point")
    table = pl.DataFrame({name: cells[position].fill_null("") for name, position in positions.items()})
    firsts = table.filter(pl.col("time").str.contains(r"\d")).group_by("tag", maintain_order=True)
    for tag, values, unit in firsts.agg(pl.col("value").head(_ROWS_KEPT), pl.col("unit").first()).iter_rows():
        if tidy(tag) and len(survey.tags) < limits.COLUMNS:
            survey.tags.setdefault(tidy(tag), TagSample(unit if units else "", list(map(tidy, values))))


def _ends(blocks: Iterable[Block]) -> Iterator[Block]:
    for block in blocks:
        yield block.part(0, _END_ROWS)
        if block.height > _END_ROWS:
            yield block.part(block.height - _END_ROWS, block.height)


def _settle_encoding(table: LogTable, sample: Sample, notes: list[str]) -> None:
    if "".join(sample.headers).isascii() or not table.start:
        return
    _, encoding, guessed = detect_encoding(table.source, table.start, None, says.EXPECTED_WORDS)
    if not guessed:
        return
    written = ", ".join(header for header in sample.headers if not header.isascii()).encode(
        encoding, "replace"
    )
    spellings: dict[str, str] = {}
    for page in likely_code_pages(written, says.EXPECTED_WORDS):
        spellings.setdefault(written.decode(page), page)
    if len(spellings) > 1:
        choices = {page: quoted(text).strip('"') for text, page in spellings.items()}
        raise AmbiguousInputError(
            f"{table.source}: the headers can be read in several ways.", "encoding", choices
        )
    notes.append(f"The text was read as {encoding}. Set the encoding if letters look wrong.")


def _read_stamps(source: str, block: Block, sample: Sample, survey: Survey) -> None:
    if block.height:
        survey.calendar.start_file()
        stamps = survey.calendar.read(list(block.read(sample.time, (), "point").values()))
        rows = np.flatnonzero(is_readable(stamps))
        survey.calendar.use(stamps[rows], lambda row: f"{source}, row {block.first_row + rows[row]}")
        survey.stamps.append(stamps[rows])
        survey.first_readings = survey.first_readings or (block, rows)
