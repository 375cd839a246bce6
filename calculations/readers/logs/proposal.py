"""A mapping for a logger's file, proposed from its first rows for the user to confirm."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise, zip_longest
from typing import IO, Any

from pydantic import ValidationError

from calculations.errors import AmbiguousInputError, InputError
from calculations.readers.grid.numbers import is_missing
from calculations.readers.logs.first_rows import Sample
from calculations.readers.logs.guesses import guess_column, is_power
from calculations.readers.logs.headers import Headers
from calculations.readers.logs.loggers import TimeSpan
from calculations.readers.logs.review import Review
from calculations.readers.logs.stamp_texts import DAY_SECONDS, time_range
from calculations.readers.logs.starts import interval_of, usual_step_seconds
from calculations.readers.logs.survey import Shape, Survey, stamps_of, survey_of
from calculations.readers.logs.vocabulary import state_in
from calculations.schema.equipment import Device
from calculations.schema.logs import GENERATED, STATES, UNITS, Column, LogMapping
from calculations.schema.tables import TableOptions
from calculations.words import listed, quoted

Json = dict[str, Any]
_ROWS_SHOWN = 8
_VALUES_SHOWN = 3
_AS_THE_FILE_SHOWS = Shape()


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
    doubts: list[str] = field(default_factory=list)
    """What the file's start says that the mapping does not."""
    channels: dict[str, list[str]] = field(default_factory=dict)
    """The first values under each header or, in long format, of each tag."""
    top_rows: list[list[str]] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)


def propose(
    name: str,
    file: IO[bytes],
    options: TableOptions,
    devices: Sequence[Device],
    remembered: Sequence[Json] = (),
    shape: Shape = _AS_THE_FILE_SHOWS,
) -> Proposal:
    """`remembered` holds earlier mappings, newest first. Raises AmbiguousInputError for the sheet or the encoding."""
    stated = options.model_dump(include=set(TableOptions.model_fields), exclude_none=True)
    try:
        survey = survey_of(name, file, options, shape)
    except AmbiguousInputError as doubt:
        for answer in dict.fromkeys(
            mapping[doubt.option] for mapping in remembered if mapping.get(doubt.option)
        ):
            with suppress(InputError):
                answered = options.model_copy(update={doubt.option: answer})
                if (proposal := propose(name, file, answered, devices, remembered, shape)).remembered:
                    return proposal
        raise
    first = survey.samples[0]
    headers = list(dict.fromkeys(header for sample in survey.samples for header in sample.headers))
    rows = [row + [""] * (len(headers) - len(row)) for row in first.rows[:_ROWS_SHOWN]]
    proposal = Proposal(
        headers, rows, stated, notes=survey.notes, top_rows=survey.top_rows, sheets=survey.sheets
    )
    known = next((mapping for mapping in remembered if _fits(mapping, survey, shape)), None)
    if known and (long := _tag_and_value(known)) != survey.tag_and_value:
        return propose(name, file, options, devices, [known], shape._replace(tag_and_value=long))
    if known:
        proposal.mapping, proposal.remembered = known | stated, True
    else:
        proposal.mapping |= dict(zip(("tag", "value"), survey.tag_and_value, strict=False))
        if survey.tag_and_value:
            tag, value = map(quoted, survey.tag_and_value)
            proposal.notes.append(
                f"Each row is taken for one reading: its channel under {tag}, and its value under {value}."
            )
        _propose_columns(_samples_by_channel(survey), devices, proposal)
        _propose_time(survey, proposal)
    shown = {header: [row[n] for row in rows] for n, header in enumerate(headers)}
    if survey.tag_and_value:
        shown = {tag: sample.values for tag, sample in survey.tags.items()}
    proposal.channels = {name: values[:_VALUES_SHOWN] for name, values in shown.items()}
    proposal.span = _span(survey, proposal.mapping.get("date_order"))
    proposal.doubts = _doubts(survey, proposal.mapping)
    return proposal


def _tag_and_value(mapping: Json) -> tuple[str, ...]:
    return (mapping["tag"], mapping["value"]) if mapping.get("tag") else ()


def _samples_by_channel(survey: Survey) -> list[Sample]:
    """Long format as if each tag had a column."""
    if not survey.tag_and_value:
        return survey.samples
    tags, samples = list(survey.tags), survey.tags.values()
    rows = [list(row) for row in zip_longest(*(sample.values for sample in samples), fillvalue="")]
    return [Sample(tags, tags, [sample.unit for sample in samples], rows, [])]


def _span(survey: Survey, date_order: str | None) -> TimeSpan | None:
    stamps = stamps_of(survey)
    try:
        days = survey.calendar.days(survey.calendar.possible_orders(date_order)[0])
    except InputError:
        return None
    seconds = days[stamps["date"]] * DAY_SECONDS + stamps["seconds"]
    return (int(seconds.min()), int(seconds.max())) if len(seconds) else None


def _fits(mapping: Json, survey: Survey, shape: Shape) -> bool:
    if shape.tag_and_value not in (None, _tag_and_value(mapping)):
        return False
    try:
        parsed = LogMapping.model_validate({key: mapping[key] for key in mapping if key != "file"})
        if parsed.tag:
            wanted = {*parsed.time_headers, parsed.tag, parsed.value}
            has_tags = not survey.tag_and_value or all(
                survey.tags.keys() & {tag, *column.also_named} for tag, column in parsed.columns.items()
            )
            return has_tags and all(wanted <= {*sample.headers} for sample in survey.samples)
        headers = Headers(parsed)
        for sample in survey.samples:
            headers.layout("", sample.header_cells)
        headers.require_time_header()
    except (InputError, ValidationError):
        return False
    return True


def _doubts(survey: Survey, mapping: Json) -> list[str]:
    """Of the columns whose meaning is proposed in full. The import holds the whole file against them."""
    sample = survey.samples[0]
    columns = {
        header: Column.model_construct(**column)
        for header, column in mapping["columns"].items()
        if "unit" in column or column["quantity"] in STATES
    }
    unchecked: Json = mapping | {"columns": columns}
    review = Review(LogMapping.model_construct(**unchecked), None)
    review.headings({header: header for header in columns})
    if survey.first_readings and not survey.tag_and_value:
        block, rows = survey.first_readings
        positions = {header: sample.headers.index(header) for header in columns if header in sample.headers}
        taken = {
            *sample.time,
            *(n for n, header in enumerate(sample.headers) if header in mapping["columns"]),
        }
        review.headings({header: sample.units[position] for header, position in positions.items()})
        review.marked_bad(block, rows, sample.headers, taken, positions)
        above = survey.top_rows[: rows[0] if len(rows) else 0]
        review.titles([" ".join(filter(None, cells)) for cells in above if sum(map(bool, cells)) == 1], [])
    return list(review.finish().doubts.values())


def _propose_time(survey: Survey, proposal: Proposal) -> None:
    mapping, questions, calendar, sample = (
        proposal.mapping,
        proposal.questions,
        survey.calendar,
        survey.samples[0],
    )
    asked_of_columns = dict(questions)
    questions.clear()
    if time := [sample.headers[position] for position in sample.time]:
        mapping["time"] = time if len(time) > 1 else time[0]
    else:
        questions["time"] = (
            "Which columns hold the date and the time? If the headers are wrong, state the layout."
        )
    if len(time) > 1 and sample.rows and time_range(sample.rows[0][sample.time[-1]]):
        mapping["stamp"] = "start"
    else:
        questions["stamp"] = "Does a time stamp mark the start or the end of its interval?"
    stamps = stamps_of(survey)
    orders = calendar.possible_orders(mapping.get("date_order"))
    if len(orders) == 1:
        mapping["date_order"] = orders[0]
    try:
        calendar.days(mapping.get("date_order"))
    except AmbiguousInputError as doubt:
        questions["date_order"] = f"{doubt.question} Is it {' or '.join(doubt.choices.values())}?"
    steps = {
        usual_step_seconds(calendar.days(order)[stamps["date"]] * DAY_SECONDS + stamps["seconds"])
        for order in orders
    }
    step = steps.pop() if len(steps) == 1 else None
    if _changes_state_in_each_row(survey, mapping["columns"]):
        mapping["events"] = True
        mapping.pop("stamp", None)
        questions.pop("stamp", None)
        questions["events"] = "Does each row mark a change of state, which holds until the next row?"
    elif not step or step > 31 * DAY_SECONDS:
        questions["interval_minutes"] = "How many minutes does each row stand for?"
    else:
        mapping.update(interval_of(step))
    questions |= asked_of_columns


def _changes_state_in_each_row(survey: Survey, columns: dict[str, Json]) -> bool:
    sample = _samples_by_channel(survey)[0]
    states = [sample.column(n) for n, header in enumerate(sample.headers) if header in columns]
    if not states or any(column["quantity"] not in STATES for column in columns.values()):
        return False
    rows = list(zip(*states, strict=True))
    return len(rows) > 1 and all(before != after for before, after in pairwise(rows))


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
                _ask_for_details(header, guess, sample.column(position), proposal.questions)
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


def _ask_for_details(header: str, guess: Json, cells: list[str], questions: dict[str, str]) -> None:
    if guess.get("unit", "").startswith("Sm3"):
        questions[f"columns.{header}.standard_temperature_c"] = (
            f"At what temperature are the standard cubic metres of {quoted(header)}?"
        )
    if guess["quantity"] in STATES:
        known = (
            cell for cell in cells if is_missing(cell) or state_in(cell) is not None or cell[:1].isdecimal()
        )
        if unknown := sorted(set(cells) - set(known)):
            questions[f"columns.{header}.on"] = (
                f"{quoted(header)} says {listed([quoted(cell) for cell in unknown], 3)}. Is that on, or off? "
                "It counts as missing until you say."
            )


def _meaning(column: Json) -> Json:
    return {key: value for key, value in column.items() if key != "also_named"}
