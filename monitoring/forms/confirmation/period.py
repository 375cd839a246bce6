"""The days that the files add, and what the logs do not say of them."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from datetime import timedelta
from itertools import product
from typing import Any

from calculations.errors import InputError, Problem
from calculations.schema.base import Span
from calculations.schema.digester import HerdCount, StatedEmissions
from calculations.schema.energy import FuelUse
from calculations.schema.logs import CONSUMED, ELECTRICITY, GENERATED
from calculations.schema.periods import OperatingHours, PeriodRecords
from calculations.schema.project import ProjectFile
from core.forms.schema_form import set_value
from core.forms.widgets import FormContext, Widget, key_in_words
from monitoring.forms.confirmation.cards import Card, Json
from monitoring.forms.period import herds_to_count
from monitoring.selectors.next_period import Days, Placement, logged_quantities
from monitoring.services.periods import can_extend

NEW, EXTEND, NONE = "new", "extend", "none"
_MOST_HERDS = 60
"""More are better pasted into the period's own page."""


class PeriodCard(Card):
    """Its amounts are those of the added days, whether these start a period or extend one."""

    title = "Period"

    def __init__(
        self,
        project: ProjectFile,
        placement: Placement,
        logged: Mapping[int, Collection[str]],
        has_engine: bool,
        silent: Mapping[int, str],
        typed: dict[str, str],
    ) -> None:
        """`logged` holds the quantities that the logs have in each year.

        `silent` names the engines and boilers that no log shows running.
        """
        assert placement.days
        self.project, self.open_period, self.logged = project, placement.open_period, logged
        self.proposed = "/".join(map(str, placement.days))
        self.is_fresh = _follow_the_files(typed, placement.days, self.proposed)
        """The user has not seen these dates yet."""
        self.span = Span(start=placement.days[0], end=placement.days[1])
        with suppress(InputError):
            span = Span.parse({key: typed.get(f"period.{key}") for key in Span.model_fields})
            self.span = span if project.crediting_period.contains(span) else self.span
        context = FormContext(project.methodology, self.span.years, always_by_year=True)
        super().__init__("period", PeriodRecords, typed, context)
        self.dates = [self.add("start"), self.add("end")]
        self._ask_for_electricity(has_engine)
        self._ask_for_planned_sources()
        self._ask_for_hours(silent)
        self._ask_for_herds()
        self.may_extend = self._may_extend()
        self.choice = typed.setdefault("period._choice", EXTEND if self.may_extend else NEW)

    def _is_logged(self, quantity: str) -> bool:
        return all(quantity in self.logged.get(year, ()) for year in self.span.years)

    def _ask_for_electricity(self, has_engine: bool) -> None:
        self.from_logs = [key_in_words(quantity) for quantity in ELECTRICITY if self._is_logged(quantity)]
        for quantity in (CONSUMED, GENERATED) if has_engine else (CONSUMED,):
            is_typed = any(self.typed.get(f"period.{quantity}_mwh.{year}") for year in self.span.years)
            if is_typed or not self._is_logged(quantity):
                self.add(f"{quantity}_mwh").required = quantity == CONSUMED
        if generated := self.widgets.get(f"{GENERATED}_mwh"):
            generated.note = "Net of the plant's own use. Left empty, none is claimed."

    def _ask_for_planned_sources(self) -> None:
        plan = self.project.plan
        self.fuels = [use.as_json() for use in plan.fuels] if plan else []
        for n, use in enumerate(self.fuels):
            widget = self.add(f"fuels.{n}.tonnes", FuelUse.model_fields["tonnes"])
            widget.label, widget.note = (
                f"{key_in_words(use['fuel'])} burnt",
                "The plan has it. Enter 0 for none.",
            )
        if plan and plan.heat_generated_tj:
            self.add("heat_generated_tj")
        for key in ("digestate_m3", "digestate_cod_t_m3"):
            if plan and getattr(plan, key) is not None:
                self.add(key).required = True
        for key in ("transport", "composting", "sludge"):
            for part, field in StatedEmissions.model_fields.items() if plan and getattr(plan, key) else ():
                self.add(f"{key}.{part}", field).label = f"{key_in_words(key)}: {str(field.title).lower()}"

    def _ask_for_hours(self, silent: Mapping[int, str]) -> None:
        self.hours = {}
        for (n, name), year in product(silent.items(), self.span.years):
            widget = self.add(path := f"hours_{n}_{year}", OperatingHours.model_fields["hours"])
            widget.label, widget.required = f"Hours that {name} ran, {year}", False
            widget.note = "No column shows it running. Left empty, its gas earns nothing."
            first, last = self.span.within(year)
            self.hours[path] = {"device": name, "start": str(first), "end": str(last)}

    def _hours_run(self, values: Json) -> list[Json]:
        if any(self.widgets[path].name not in self.typed for path in self.hours):
            self.loose_errors.append(
                "Your answers leave hours run to be given. See below, and confirm again."
            )
        records = []
        for path in filter(values.__contains__, self.hours):
            try:
                records.append(OperatingHours.parse(self.hours[path] | {"hours": values[path]}).as_json())
            except InputError as error:
                self.blame([Problem(path, error.problems[0].message)])
        return records

    def _ask_for_herds(self) -> None:
        herds = herds_to_count(self.project.farms, self.span)
        is_asked = len(herds) <= _MOST_HERDS and self.state.uses(PeriodRecords.model_fields["herds"])
        self.herds = {}
        for n, herd in enumerate(herds if is_asked else []):
            # By year and not by place, so that a count stays with its herd when the dates change.
            path = f"herd_{n // len(self.span.years)}_{herd['year']}"
            widget = self.add(path, HerdCount.model_fields["head"])
            widget.label = f"{herd['farm']}, {key_in_words(herd['animal']).lower()}, {herd['year']}"
            widget.unit, self.herds[path] = "average head", herd

    def _may_extend(self) -> bool:
        if not (period := self.open_period) or self.herds:
            return False
        was_logged = logged_quantities(period.project, (period.start, period.end))
        is_logged = {quantity for year in self.span.years for quantity in self.logged.get(year, ())}
        asked = {path.partition(".")[0] for path in self.widgets}
        return can_extend(period.data, was_logged, is_logged, asked, self.fuels)

    @property
    def amounts(self) -> list[Widget]:
        return [widget for widget in self.widgets.values() if widget not in self.dates]

    def records(self) -> Json:
        """What the added days would be as a period of their own."""
        values = self.read()
        for path, widget in self.widgets.items():
            if isinstance(amounts := values.get(path), dict):
                values[path] = {year: amounts[year] for year in map(str, self.span.years) if year in amounts}
            self._require(path, widget, values.get(path))
        records: Json = {}
        for path, value in values.items():
            if path not in {*self.herds, *self.hours} and not path.startswith("fuels."):
                set_value(records, path, value if value != {} else None)
        records["herds"] = [
            herd | {"head": values[path]} for path, herd in self.herds.items() if path in values
        ]
        records["fuels"] = [
            use | {"tonnes": values.get(f"fuels.{n}.tonnes")} for n, use in enumerate(self.fuels)
        ]
        records["operating_hours"] = self._hours_run(values)
        self.check(records)
        if self.choice == EXTEND:
            self._check_extension(records)
        return records

    def _require(self, path: str, widget: Widget, value: Any) -> None:
        if widget.errors or not hasattr(widget, "by_year") or not (widget.required or value):
            return
        quantity = path.removesuffix("_mwh")
        for year in self.span.years:
            if str(year) not in (value or {}) and quantity not in self.logged.get(year, ()):
                widget.blame(str(year), "Needed, even if it is 0.")

    def _check_extension(self, records: Json) -> None:
        if not (self.open_period and self.may_extend):
            self.choice = NEW
            self.loose_errors.append(
                "These days cannot extend the period before, whose records are of another kind or frozen. "
                "Confirm again to start a new one."
            )
        elif records.get("start") != str(following := self.open_period.end + timedelta(1)):
            self.blame([Problem("start", f"Days that extend the period begin on {following}.")])


def _follow_the_files(typed: dict[str, str], days: Days, proposed: str) -> bool:
    """Dates that the user left as proposed move with the answers about the files. True if they did."""
    shown = "/".join(typed.get(f"period.{key}", "") for key in ("start", "end"))
    if shown == proposed or shown != typed.get("period._proposed", "/"):
        return False
    typed |= {"period.start": str(days[0]), "period.end": str(days[1])}
    return True
