"""Findings about a project file as a whole. None changes a figure."""

from pydantic import BaseModel

from calculations import parameters
from calculations.errors import InputError
from calculations.ledger import Ledger
from calculations.reporting import length_in_years
from calculations.schema.base import hint

_DEFAULT_FLARE_EFFICIENCY = {"open": 0.5, "enclosed": 0.9, None: 0.9}
_OPTIONAL_SOURCES = {
    "displaced_electricity": "electricity generation",
    "displaced_heat": "heat generation",
    "project_fuel": "fossil fuel use",
}


def check_project(ledger: Ledger) -> None:
    _check_confirmations(ledger)
    _check_crediting_period(ledger)
    _check_flare_efficiency(ledger)
    _check_unused(ledger, ledger.project, "")
    _note_absent_sources(ledger)


def _check_confirmations(ledger: Ledger) -> None:
    known = parameters.load("unverified")
    for n, confirmed in enumerate(ledger.project.confirmations):
        if confirmed.item not in known:
            raise InputError(f"Should be one of {', '.join(known)}.", f"confirmations.{n}.item")


def _check_crediting_period(ledger: Ledger) -> None:
    period = ledger.project.crediting_period
    length = length_in_years(period)
    if length != 7 and (length != 10 or period.number > 1):
        message = (
            f"Crediting period {period.number} lasts {length:.4g} years, from {period.start} to {period.end}."
        )
        ledger.flag("crediting_period_length", message, "crediting_period.end")


def _check_flare_efficiency(ledger: Ledger) -> None:
    plan = ledger.project.plan
    if plan is None or plan.flare_efficiency is None:
        return
    stated = plan.flare_efficiency
    highest = max(stated.values(), default=0) if isinstance(stated, dict) else stated
    if highest > (default := _DEFAULT_FLARE_EFFICIENCY[plan.flare_type]):
        message = (
            f"A flare efficiency of {highest:g} is above the default of {default:g}, so it must be measured."
        )
        ledger.flag("flare_efficiency_high", message, "plan.flare_efficiency")


def _check_unused(ledger: Ledger, section: BaseModel, prefix: str) -> None:
    methodology = ledger.project.methodology
    for name, field in type(section).model_fields.items():
        value = getattr(section, name)
        if (
            name not in section.model_fields_set
            or value is None
            or value == field.get_default(call_default_factory=True)
        ):
            continue
        if methodology not in hint(field, "only", [methodology]):
            ledger.flag("input_unused", f"{methodology} does not use “{field.title}”.", prefix + name)
        elif isinstance(value, BaseModel):
            _check_unused(ledger, value, f"{prefix}{name}.")


def _note_absent_sources(ledger: Ledger) -> None:
    used = {figure.key for figure in ledger.trace.figures.values()}
    absent = [
        name for key, name in _OPTIONAL_SOURCES.items() if key in ledger.version.terms and key not in used
    ]
    if absent and used:
        ledger.flag("source_absent", f"The project is taken to have none of these: {', '.join(absent)}.")
