"""One upload and its mapping."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import compress
from typing import Any

from calculations.errors import AmbiguousInputError, InputError, Problem
from calculations.metering.parts.attribution import EVIDENCE
from calculations.readers.logs.loggers import side_by_side
from calculations.readers.logs.proposal import Proposal
from calculations.readers.logs.survey import Shape
from calculations.schema.equipment import Device
from calculations.schema.logs import GENERATED, LogMapping
from calculations.schema.tables import TableOptions
from calculations.words import quoted
from core.forms.widgets import ChoiceWidget, FormContext, Widget
from core.forms.wording import problem_in_words
from monitoring.forms.confirmation.cards import Card, Json
from monitoring.forms.mapping import (
    ColumnsWidget,
    HeaderWidget,
    RowFilterWidget,
    RowNumbersWidget,
    SheetWidget,
    TimeColumnsWidget,
    row_numbers,
    unanswered,
)
from monitoring.models import LogImport
from monitoring.selectors.next_period import Days
from monitoring.selectors.own_devices import name_devices_by_file
from monitoring.selectors.previews import preview_of
from monitoring.selectors.proposals import extent_for, proposal_for

_SETTINGS = (
    *("time", "date_order", "interval_minutes", "interval_seconds", "stamp", "events"),
    *("clock", "decimal", "ambient_pressure_kpa"),
)
_READING = ("sheet", "encoding", "header_rows")
_LONG = ("tag", "value")
"""Both kinds decide which channels there are, so a change to them starts the mapping afresh."""
_WIDGETS = {
    "time": TimeColumnsWidget,
    "columns": ColumnsWidget,
    "sheet": SheetWidget,
    "header_rows": RowNumbersWidget,
    "rows": RowFilterWidget,
    **dict.fromkeys(_LONG, HeaderWidget),
}


class FileCard(Card):
    def __init__(
        self,
        key: str,
        log: LogImport,
        typed: dict[str, str],
        planned: Sequence[Device],
        device_names: Mapping[str, str],
    ) -> None:
        self.log, self.title = log, log.original.name
        stated = {
            name: typed.get(f"{key}.{name}", (log.mapping or {}).get(name)) for name in (*_READING, *_LONG)
        }
        if isinstance(stated["header_rows"], str):
            stated["header_rows"] = row_numbers(stated["header_rows"])
        self.reading = {name: stated[name] for name in _READING if stated[name]}
        self.proposal: Proposal | None = None
        self.doubt: AmbiguousInputError | None = None
        self.refusal: Sequence[Problem] = ()
        reading = "".join(f"{self.reading.get(name, '')}|" for name in _READING)
        is_seen = typed.get(f"{key}._read_as", "").startswith(reading)
        try:
            self.proposal = self._proposal(stated["tag"], stated["value"], is_seen, planned)
        except AmbiguousInputError as doubt:
            self.doubt = doubt
        except InputError as error:
            self.refusal = [Problem("", problem_in_words(problem, LogMapping)) for problem in error.problems]
        context = FormContext(
            suggestions=_suggestions(self.proposal) | {"devices": device_names},
            widgets={f"{key}.{path}": widget for path, widget in _WIDGETS.items()},
        )
        super().__init__(key, LogMapping, typed, context)
        for path in ("sheet", "header_rows"):
            self.add(path)
            if f"{key}.{path}" not in typed:
                self.widgets[path].write(stated[path])
        long = _tag_and_value(self.proposal) if self.proposal else ()
        self.read_as = reading + "|".join(long)
        self.is_fresh = bool(self.proposal) and typed.get(f"{key}._read_as") != self.read_as
        """The user has not seen this mapping yet."""
        self.mapping: Json = {}
        if self.proposal:
            self._draw(self.proposal, planned)

    def _proposal(
        self, tag: str | None, value: str | None, is_seen: bool, planned: Sequence[Device]
    ) -> Proposal:
        """What the file shows is asked for first, as that answer is usually kept from the page before."""
        options = TableOptions.parse(self.reading)
        proposal = proposal_for(self.log, options, planned)
        long = (tag, value) if tag and value else ()
        # Columns that were chosen under other headers mean nothing now, nor does it that none were.
        is_stated = {*long} <= {*proposal.headers} if long else tag is not None and is_seen
        if is_stated and long != _tag_and_value(proposal):
            return proposal_for(self.log, options, planned, Shape(tag_and_value=long))
        return proposal

    def _draw(self, proposal: Proposal, planned: Sequence[Device]) -> None:
        for path in (*_SETTINGS, "rows", *_LONG, "columns"):
            self.add(path)
        decimal = self.widgets["decimal"]
        assert isinstance(decimal, ChoiceWidget)
        decimal.empty_label = "As the file shows"
        self.widgets["interval_seconds"].label = "Or, time between rows"
        for path in ("date_order", "interval_minutes", "stamp"):
            self.widgets[path].required = path in proposal.questions
        name_devices_by_file(self.log, proposal, planned)
        self._read_stamp_off(proposal)
        if any(column["quantity"] == GENERATED for column in proposal.mapping["columns"].values()):
            proposal.notes.append("Electricity generated must be net of the plant's own use.")
        if self.is_fresh:
            self._start_afresh(proposal)
        remembered = {name: proposal.mapping[name] for name in _READING if name in proposal.mapping}
        self.mapping = remembered | self.reading | self.read()
        # What takes the place of a proposed setting needs no clearing of that.
        for path in ("interval_minutes", "interval_seconds", "stamp") if self.mapping["events"] else ():
            self.mapping.pop(path, None)
        if "interval_seconds" in self.mapping and "interval_minutes" in self.mapping:
            del self.mapping[
                "interval_seconds" if "interval_seconds" in proposal.mapping else "interval_minutes"
            ]

    def _start_afresh(self, proposal: Proposal) -> None:
        rows = self.widgets["rows"].read()
        for path in ("columns", "time", "rows"):
            for name in self.state.keys_below(f"{self.key}.{path}"):
                del self.typed[f"{self.key}.{path}.{name}"]
        is_first_look = f"{self.key}._read_as" not in self.typed
        mapping = (self.log.mapping if is_first_look else None) or unanswered(proposal)
        mapping = mapping | {name: self.reading.get(name) for name in _READING}
        self.write(mapping | {"rows": rows} if rows else mapping)

    @property
    def layout(self) -> list[Widget]:
        return [
            self.widgets[path] for path in ("sheet", "header_rows", "rows", *_LONG) if path in self.widgets
        ]

    @property
    def layout_is_open(self) -> bool:
        is_stated = "header_rows" in self.reading or "rows" in self.mapping
        is_unread = not self.proposal or "time" in self.proposal.questions
        return is_unread or is_stated or any(widget.errors for widget in self.layout)

    def _read_stamp_off(self, proposal: Proposal) -> None:
        interval = proposal.mapping.get("interval_minutes")
        extent = (
            extent_for(self.log, proposal.mapping) if interval and "stamp" in proposal.questions else None
        )
        if extent and interval and (stamp := extent.stamp_shown(interval)):
            proposal.mapping["stamp"] = stamp
            del proposal.questions["stamp"]
            proposal.notes.append(
                f"The rows make whole days if a time stamp marks the {stamp} of its interval."
            )

    @property
    def asked(self) -> list[Widget]:
        """The settings that the file does not tell. The others fold away."""
        questions = self.proposal.questions if self.proposal else {}
        return [self.widgets[path] for path in _SETTINGS if path in questions or self.widgets[path].errors]

    @property
    def settled(self) -> list[Widget]:
        return [self.widgets[path] for path in _SETTINGS if self.widgets[path] not in self.asked]

    @property
    def questions(self) -> list[tuple[str, str]]:
        """Each of the proposal's questions, after the name of the control that answers it."""
        if not self.proposal or self.log.mapping:
            return []
        columns = self.widgets["columns"]
        assert isinstance(columns, ColumnsWidget)
        return [
            (columns.place_of(path[8:])[1] if path.startswith("columns.") else f"{self.key}.{path}", question)
            for path, question in self.proposal.questions.items()
        ]

    @property
    def quantities(self) -> set[str]:
        return {column["quantity"] for column in self.mapping.get("columns", {}).values()}

    def days(self, time_zone: str | None) -> Days | None:
        if not (self.proposal and (extent := extent_for(self.log, self.mapping))):
            return None
        interval = self.mapping.get("interval_minutes")
        interval = interval if isinstance(interval, int) and interval <= 44_640 else 1
        return extent.days(interval, self.mapping.get("stamp", ""), self.mapping.get("clock", ""), time_zone)

    def preview(self, time_zone: str | None) -> dict[str, Any]:
        assert self.proposal
        mapping = LogMapping.parse(self.mapping)
        named = (name for header, column in mapping.columns.items() for name in (header, *column.also_named))
        used = {*mapping.time_headers, *named}
        unused = [name for name in self.proposal.channels if name not in used]
        return preview_of(self.log, mapping, time_zone) | {"unused": unused}

    def validate(self, time_zone: str | None) -> None:
        """Whatever would stop the import and can be told now."""
        if self.doubt:
            self.loose_errors.append(self.doubt.question)
        if not self.proposal:
            return
        self.check(self.mapping)
        self.blame(self._columns_alike(self.proposal))
        if self.widgets["date_order"].required and "date_order" not in self.mapping:
            self.blame([Problem("date_order", "The file does not tell. Choose one.")])
        if self.mapping.get("clock") in ("standard", "utc") and not time_zone:
            self.blame([Problem("clock", "This clock needs the site's time zone, under Period.")])

    def _columns_alike(self, proposal: Proposal) -> Iterator[Problem]:
        """Two headers of one meaning are a column that was renamed, unless a row has both."""
        filled = [set(compress(proposal.headers, row)) for row in proposal.sample_rows]
        for header, column in self.mapping.get("columns", {}).items():
            for other in column.get("also_named", ()):
                if any({header, other} <= row for row in filled):
                    message = (
                        f"{quoted(header)} means the same. Give each its own device, or leave one unused."
                    )
                    yield Problem(f"columns.{other}.device", message)

    def check_beside(self, other: "FileCard") -> None:
        """Two loggers' readings of one meter would cancel each other wherever they differ."""
        if not (self.proposal and other.proposal and side_by_side(self.proposal.span, other.proposal.span)):
            return
        taken = {(column.get("device"), column["quantity"]) for column in other.mapping["columns"].values()}
        # These go to the device whose flow their own file holds.
        taken -= {(None, quantity) for quantity in EVIDENCE}
        message = (
            f"{other.title} holds this for the same device and days. Choose or add another device, or leave "
            "one of the two columns unused."
        )
        self.blame(
            Problem(f"columns.{header}.device", message)
            for header, column in self.mapping["columns"].items()
            if (column.get("device"), column["quantity"]) in taken
        )


def _tag_and_value(proposal: Proposal) -> tuple[str, ...]:
    return tuple(proposal.mapping[name] for name in _LONG if name in proposal.mapping)


def _suggestions(proposal: Proposal | None) -> dict[str, Mapping[str, str]]:
    if not proposal:
        return {"sheets": {}}
    return {
        "sheets": dict.fromkeys(proposal.sheets, ""),
        "headers": dict.fromkeys(proposal.headers, ""),
        "channels": {name: " · ".join(values) for name, values in proposal.channels.items()},
        "questions": proposal.questions,
    }
