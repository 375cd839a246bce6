"""The start page's form: it reads every answer, and shows all that is wrong or missing at once."""

from collections.abc import Iterator
from datetime import date
from functools import partial

from django.http import HttpRequest

from calculations import parameters
from calculations.errors import InputError, Problem
from calculations.methodologies.versions import METHODOLOGIES
from calculations.schema.landfill import STANDARD_WASTE_TYPES
from calculations.schema.project import zone_names
from core.forms.containers import RowsWidget, RowWidget
from core.forms.schema_form import Document, FormContext, Panel, SchemaForm, set_value, value_at
from core.forms.widgets import ChoiceWidget, NumberWidget, PickWidget, Widget, key_in_words
from core.forms.wording import problem_in_words
from projects.forms import start_questions as questions
from projects.forms.herd_tables import farm_reader
from projects.forms.proposal import choices_on, first_answers
from projects.forms.start_design import Design
from projects.forms.start_questions import CARDS, Card, Group, Start
from projects.forms.start_tables import TableKind, TableWidget
from projects.forms.waste_table import waste_reader
from projects.forms.widgets import CompositionWidget
from projects.selectors.estimates import estimate

_PATHS = [path for card in CARDS for group in card.groups for path in group.paths]
_TABLES = {
    "tonnage": TableKind(
        waste_reader(STANDARD_WASTE_TYPES),
        "Or a waste file",
        "2011; 182000\n2012; 190500",
        "projects/start/waste_read.html",
    ),
    "herds": TableKind(
        farm_reader(),
        "Or a herd file",
        "Farm; Animal; Head; System\nHill; Market swine; 6000; Anaerobic lagoon",
        "projects/start/farms_read.html",
    ),
}
_ASKED_AS = {"landfill.waste_t": "tonnage", "farms": "herds", "plan.engines.capacity_mw": "engine_mw"}


class SiteWidget(ChoiceWidget):
    template = "projects/start/site.html"


class HerdRows(RowsWidget):
    @property
    def kept_rows(self) -> list[RowWidget]:
        return [row for row in self.rows if any(cell.text for cell in row.children.values())]


class StartForm:
    def __init__(self, request: HttpRequest, today: date) -> None:
        site = "farm" if (request.POST or request.GET).get("site") == "farm" else "landfill"
        first = first_answers(site, today)
        self.form = SchemaForm(request, Start, [Panel("", _PATHS)], first, _context(request, today))
        self.typed, self.widgets = self.form.typed, self.form.widgets
        version = METHODOLOGIES.get(self.typed.get("methodology", ""))
        if version is None or version.site != site:
            self.typed["methodology"] = first["methodology"]
        for path in _PATHS:
            widget = self.widgets[path]
            widget.label = questions.LABELS.get(path, widget.label)
            widget.unit = questions.UNITS.get(path, widget.unit)
            widget.note = questions.NOTES.get(path, widget.note)
            widget.required = path not in questions.OPTIONAL

    @property
    def cards(self) -> Iterator[tuple[Card, bool, list[tuple[Group, bool, list[Widget]]]]]:
        """Each card, whether it holds anything to see to, and its groups with whether they are asked."""
        for card in CARDS:
            groups = [
                (group, group.is_asked(self.typed), [self.widgets[path] for path in group.paths])
                for group in card.groups
            ]
            widgets = [widget for _, _, own in groups for widget in own]
            yield card, any(widget.errors for widget in widgets), groups

    @property
    def tables(self) -> list[Widget]:
        return [self.widgets[name] for name in _TABLES]

    def draft(self) -> Design:
        """As far as the answers go. Those that are unsound are marked and left out."""
        values = {widget.name: widget.read() for widget in self._asked()}
        tables = {name: values.pop(name, None) for name in _TABLES}
        if not self.form.is_saving:
            # A row that is still being typed is no fault yet.
            values.pop("herd_rows", None)
        try:
            Start.parse(self._sound(values))
        except InputError as error:
            # What is missing is said later, of the whole design.
            given = tuple(f"{path}." for path, value in values.items() if value is not None)
            self._blame([problem for problem in error.problems if f"{problem.path}.".startswith(given)])
        return Design(self._sound(values), tables)

    def checked(self) -> Design:
        """It gives a forecast, unless the form then shows a fault."""
        design = self.draft()
        asked = {widget.name: widget for widget in self._asked()}
        problems = list(design.problems)
        for name, path in (("tonnage", "landfill.waste_t"), ("herds", "farms")):
            if asked.pop(name, None) and not value_at(design.document, path):
                problems.append(Problem(name, "Required. Paste or type the table, or choose its file."))
        problems += [
            Problem(name, "Required.") for name, own in asked.items() if own.required and not own.text
        ]
        self._blame(problems)
        found = estimate(design.document).problems
        if self.form.faulty:
            # What follows from a missing answer, such as the section around it, is no fault of its own.
            own = {*asked, *_TABLES} - (set() if design.country else {"landfill.composition"})
            found = [problem for problem in found if self._control_of(problem.path) in own]
        self._blame(found)
        return design

    def _asked(self) -> list[Widget]:
        groups = [group for card in CARDS for group in card.groups if group.is_asked(self.typed)]
        return [self.widgets[path] for group in groups for path in group.paths if self.widgets[path].shown]

    def _sound(self, values: Document) -> Document:
        faulty = {self._control_of(widget.name) for widget in self.form.faulty}
        answers: Document = {}
        for path, value in values.items():
            set_value(answers, path, None if path in faulty else value)
        return answers

    def _control_of(self, path: str) -> str:
        """The question that leads to this key, if any."""
        if path.startswith("farms.") and (key := path.split(".", 2)[-1]) in ("region", "temperature_c"):
            return key
        known = _ASKED_AS | {own: own for own in _PATHS}
        return next((name for key, name in known.items() if f"{path}.".startswith(f"{key}.")), "")

    def _blame(self, problems: list[Problem]) -> None:
        """A control keeps its first fault."""
        for problem in problems:
            name = self._control_of(problem.path)
            if name and self.widgets[name] not in self._asked():
                self.form.loose_errors.append(problem_in_words(problem))
                continue
            if name in _ASKED_AS.values() and not problem.path.startswith(name):
                problem = Problem(name, problem_in_words(problem))
            if not (name and self.widgets[name].errors):
                self.form.blame([problem])


def _context(request: HttpRequest, today: date) -> FormContext:
    context, manure = choices_on(today), parameters.load("manure")
    context.suggestions = {
        "waste_types": dict.fromkeys(STANDARD_WASTE_TYPES, ""),
        "time_zones": dict.fromkeys(sorted(zone_names()), ""),
        "animals": {name: key_in_words(name) for name in manure["animals"]},
        "systems": {name: key_in_words(name) for name in manure["mcf"]},
    }
    context.pickers = dict.fromkeys(["animals", "systems"], PickWidget)
    context.conditions = {"baseline.historic_destroyed_t": {"existing_system": ["historic"]}}
    context.widgets = {
        **context.widgets,
        **dict.fromkeys(questions.ONE_NUMBER, NumberWidget),
        **{
            name: partial(TableWidget, kind, request.FILES.get(f"{name}.file"))
            for name, kind in _TABLES.items()
        },
        "site": SiteWidget,
        "herd_rows": HerdRows,
        "landfill.composition": CompositionWidget,
    }
    return context
