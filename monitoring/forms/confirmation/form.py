"""The cards as one form."""

from collections.abc import Sequence
from itertools import combinations, count, takewhile

from calculations.errors import InputError, Problem
from calculations.schema.logs import ELECTRICITY, GENERATED, LogMapping
from calculations.schema.project import Description, ProjectFile, zone_names
from core.accounts.access import Actor
from core.forms.widgets import FormContext
from core.forms.wording import problem_in_words
from monitoring.forms.confirmation.cards import Card, Json
from monitoring.forms.confirmation.devices import DeviceCard
from monitoring.forms.confirmation.factors import FactorsCard
from monitoring.forms.confirmation.files import FileCard
from monitoring.forms.confirmation.period import EXTEND, NONE, PeriodCard
from monitoring.models import LogImport
from monitoring.selectors.forecast_devices import forecast_devices
from monitoring.selectors.logs import counted_imports
from monitoring.selectors.next_period import logged_quantities, only_zone_of, place
from monitoring.selectors.own_devices import keep_loggers_apart
from monitoring.services.confirmation import Confirmed, confirm_upload
from projects.models import Project

_NO_AMOUNTS = ("period._", "period.start", "period.end")


class ConfirmationForm:
    def __init__(
        self, project: Project, design: ProjectFile, logs: Sequence[LogImport], typed: dict[str, str]
    ) -> None:
        """A log keeps its place in `logs` when it is withdrawn, as the controls are named by place."""
        self.project, self.design, self.typed = project, design, typed
        self.log_ids = " ".join(str(log.pk) for log in logs)
        self.stored = {device.data["id"]: device.data["kind"] for device in project.devices.all()}
        self.devices = self._device_cards(logs)
        planned = [card.outline for card in self.devices]
        names = {name: name for name in self.stored} | {
            card.proposed_name: card.title for card in self.devices
        }
        self.files = [
            FileCard(f"file{n}", log, typed, planned, names)
            for n, log in enumerate(logs, 1)
            if log.is_waiting
        ]
        self.site = self._site_card()
        self.new_zone = self.site.read().get("time_zone") if self.site else None
        self.zone = design.time_zone or (
            self.new_zone if self.site and self.site.check(self._described) else None
        )
        self.days = {card.key: days for card in self.files if (days := card.days(self.zone))}
        self._keep_loggers_apart()
        self.placement = place(project, design.crediting_period, list(self.days.values()))
        self.period = self._period_card() if self.placement.days else None
        self.logged = {quantity for card in self.files for quantity in card.quantities}
        typed_in = {path.removesuffix("_mwh") for path in self.period.widgets} if self.period else set()
        self.factors = FactorsCard(design, self.logged | typed_in, typed)
        self.loose_errors: list[str] = []

    def _device_cards(self, logs: Sequence[LogImport]) -> list[DeviceCard]:
        shown = list(takewhile(lambda n: f"device{n}._proposed" in self.typed, count(1)))
        proposed = [{"id": self.typed[f"device{n}._proposed"]} for n in shown]
        if not (shown or self.stored):
            proposed = forecast_devices(self.design, [log.original.name for log in logs])
        if "_another" in self.typed:
            taken = {*self.stored, *(device["id"] for device in proposed)}
            proposed.append(
                {"id": next(name for n in count(len(taken) + 1) if (name := f"Device {n}") not in taken)}
            )
        return [
            DeviceCard(f"device{n}", device, self.design, self.typed) for n, device in enumerate(proposed, 1)
        ]

    def _keep_loggers_apart(self) -> None:
        """On the page, and so in what is saved. A device chosen on the page can be what settles it."""
        files = self.readable
        keep_loggers_apart(
            self.project, [file.mapping for file in files], [self.days.get(file.key) for file in files]
        )
        for file in files:
            file.widgets["columns"].write(file.mapping["columns"])

    def _site_card(self) -> Card | None:
        if self.design.time_zone:
            return None
        card = Card(
            "site",
            Description,
            self.typed,
            FormContext(suggestions={"time_zones": dict.fromkeys(sorted(zone_names()), "")}),
        )
        card.title, widget = "Period", card.add("time_zone")
        widget.note = "Left empty, times are the site's clock with no daylight saving."
        # A zone could move the hours of logs that count already.
        if not counted_imports(self.project) and (zone := only_zone_of(self.design.place.country)):
            self.typed.setdefault(widget.name, zone)
            widget.note = f"Proposed for {self.design.place.country} (IANA time zone database). {widget.note}"
        return card

    @property
    def _described(self) -> dict[str, object]:
        return self.project.data | {"time_zone": self.new_zone}

    def _period_card(self) -> PeriodCard:
        logged: dict[int, set[str]] = {}
        for card in self.files:
            if days := self.days.get(card.key):
                for year in range(days[0].year, days[1].year + 1):
                    logged.setdefault(year, set()).update(card.quantities)
        assert self.placement.days
        first, last = self.placement.days
        if first.year == last.year:
            logged[first.year] |= logged_quantities(self.project, (first, last))
        kinds = self.stored | {card.proposed_name: card.outline.kind for card in self.devices}
        burners = [name for name, kind in kinds.items() if kind in ("engine", "boiler")]
        columns = [column for card in self.files for column in card.mapping.get("columns", {}).values()]
        titles = {card.proposed_name: card.title for card in self.devices}
        # By its place among the burners, which stays the same when a mapping is changed.
        silent = {n: titles.get(name, name) for n, name in enumerate(burners) if _needs_hours(name, columns)}
        return PeriodCard(self.design, self.placement, logged, "engine" in kinds.values(), silent, self.typed)

    @property
    def cards(self) -> list[Card]:
        return [*self.files, *self.devices, *filter(None, (self.site, self.period)), self.factors]

    @property
    def is_refused(self) -> bool:
        return bool(self.loose_errors or any(card.faults for card in self.cards))

    @property
    def readable(self) -> list[FileCard]:
        return [card for card in self.files if card.proposal]

    def save(self, actor: Actor) -> bool:
        """All or nothing. False, with every fault shown at once, if anything is refused or not yet seen."""
        if not self.readable:
            return False
        devices, names = [], {name: name for name in self.stored}
        for card in self.devices:
            if card.is_on:
                devices.append(card.device(set(names.values())))
                names[card.proposed_name] = card.title
        for file in self.files:
            if file.is_fresh:
                file.loose_errors.append("It has been read anew. Check its columns, and confirm again.")
            else:
                file.validate(self.zone)
                _check_devices(file, names)
        for first, second in combinations(self.files, 2):
            second.check_beside(first)
        self._check_nothing_typed_is_dropped()
        period = self.period if self.period and self.period.choice != NONE else None
        records = period.records() if period else None
        stated = {name for name in ELECTRICITY if any((records or {}).get(f"{name}_mwh", {}).values())}
        factors = self.factors.overrides(self.logged | stated)
        if period and period.is_fresh:
            period.loose_errors.append(
                "The dates have moved with your answers. Check them, and confirm again."
            )
        if self.is_refused:
            return False
        mappings = [_with_names(file.mapping, names) for file in self.readable]
        logs = [
            (file.log, LogMapping.parse(mapping))
            for file, mapping in zip(self.readable, mappings, strict=True)
        ]
        extended = period.open_period if period and period.choice == EXTEND else None
        try:
            confirm_upload(
                actor, self.project, Confirmed(logs, devices, self.new_zone, factors, records, extended)
            )
        except InputError as error:
            self._blame(error.problems)
            return False
        return True

    def _check_nothing_typed_is_dropped(self) -> None:
        amounts = [
            text
            for name, text in self.typed.items()
            if text and name.startswith("period.") and not name.startswith(_NO_AMOUNTS)
        ]
        if amounts and not self.period and self.typed.get("period._choice") != NONE:
            self.loose_errors.append(
                f"These files no longer add days to any period, so the amounts that you typed ({'; '.join(amounts)}) "
                "have no place here. Confirm again to import the files, then check the period's own amounts."
            )

    def _blame(self, problems: Sequence[Problem]) -> None:
        for problem in problems:
            if self.period and problem.path.startswith("monitoring_periods."):
                self.period.blame([Problem(problem.path.rpartition(".")[2], problem.message)])
            else:
                self.loose_errors.append(problem_in_words(problem))


def _needs_hours(burner: str, columns: Sequence[Json]) -> bool:
    """Its gas is logged, but nothing that shows it running."""
    held = {(column.get("device"), column["quantity"]) for column in columns}
    return (burner, "flow") in held and held.isdisjoint(
        [(burner, "running"), (None, "running"), (burner, GENERATED)]
    )


def _check_devices(file: FileCard, names: dict[str, str]) -> None:
    file.blame(
        Problem(f"columns.{header}.device", f"There is no device {column['device']!r}.")
        for header, column in file.mapping.get("columns", {}).items()
        if column.get("device") not in (None, *names)
    )


def _with_names(mapping: Json, names: dict[str, str]) -> Json:
    columns = {
        header: column | {"device": names.get(column.get("device"))}
        for header, column in mapping["columns"].items()
    }
    return mapping | {"columns": columns}
