"""The programmes and versions that New project proposes on a given day."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from functools import partial

from pydantic.fields import FieldInfo

from calculations.programmes import PROGRAMMES, Programme
from calculations.schema.base import months_after
from core.forms.schema_form import Document, FormContext, SchemaForm
from core.forms.widgets import ChoiceWidget
from projects.forms.context import methodologies_for
from projects.forms.steps import GUIDED_PATHS


@dataclass(frozen=True)
class Standing:
    """What one programme takes for a new project on one kind of site."""

    key: str
    programme: Programme
    open_versions: list[str]
    """Those with no last day come first."""


def standings(site: str, today: date) -> list[Standing]:
    """The open programmes come first."""
    found = []
    for key, programme in PROGRAMMES.items():
        last_days = {
            name: programme.versions[name].last_request or date.max
            for name in methodologies_for(site)
            if programme.is_open(name, today)
        }
        found.append(Standing(key, programme, sorted(last_days, key=last_days.__getitem__, reverse=True)))
    return sorted(found, key=lambda standing: not standing.open_versions)


def first_answers(site: str, today: date) -> Document:
    """What is open today, from the first of next month."""
    best = standings(site, today)[0]
    return {
        "site": site,
        "methodology": (best.open_versions or methodologies_for(site))[0],
        "programme": best.key,
        "crediting_period": {"start": months_after(today.replace(day=1), 1).isoformat()},
    }


def choices_on(today: date) -> FormContext:
    found = [standing for site in GUIDED_PATHS for standing in standings(site, today)]
    versions = {name for standing in found for name in standing.open_versions}
    programmes = {standing.key for standing in found if standing.open_versions}
    return FormContext(
        choices={
            "methodology": [name for site in GUIDED_PATHS for name in methodologies_for(site)],
            "programme": list(PROGRAMMES),
        },
        widgets={
            "methodology": partial(OpenFirstWidget, versions),
            "programme": partial(OpenFirstWidget, programmes),
        },
    )


class OpenFirstWidget(ChoiceWidget):
    """Lists what is open, then marks the rest."""

    def __init__(self, open_values: Collection[str], form: SchemaForm, name: str, field: FieldInfo) -> None:
        super().__init__(form, name, field)
        self.choices = {value: label for value, label in self.choices.items() if value in open_values} | {
            value: f"{label} (for existing projects)"
            for value, label in self.choices.items()
            if value not in open_values
        }
