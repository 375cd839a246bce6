"""The factor of electricity that the forecast did without, where the methodology has no default for it."""

from collections.abc import Collection, Iterable

from calculations.errors import Problem
from calculations.schema.logs import CONSUMED, GENERATED
from calculations.schema.parameters import Override, Parameters
from calculations.schema.project import ProjectFile
from core.forms.widgets import FormContext, NumberWidget
from monitoring.forms.confirmation.cards import Card, Json
from projects.selectors.estimates import estimate

_FACTORS = {CONSUMED: "electricity_project_factor", GENERATED: "electricity_baseline_factor"}


class FactorsCard(Card):
    title = "Electricity"

    def __init__(self, project: ProjectFile, quantities: Collection[str], typed: dict[str, str]) -> None:
        """`quantities` are those that these days may have."""
        context = FormContext(widgets={f"factors.{key}.value": NumberWidget for key in _FACTORS.values()})
        super().__init__("factors", Parameters, typed, context)
        self.asked = {
            name: key for name, key in _FACTORS.items() if name in quantities and _lacks(project, name)
        }
        for key in self.asked.values():
            field = Parameters.model_fields[key]
            self.add(f"{key}.value", field).note = "The forecast needed none. Needed unless the amount is 0."
            self.add(f"{key}.source", Override.model_fields["source"]).label = "Source of that factor"
        selling, energy = project.parameters.electricity_baseline_factor, project.energy
        is_one_grid = energy.displaced_power.supply == energy.consumed_power.supply == "grid"
        if CONSUMED in self.asked and is_one_grid and selling and isinstance(selling.value, float):
            value, source = (self.widgets[f"{_FACTORS[CONSUMED]}.{part}"] for part in ("value", "source"))
            value.note = "Proposed: the forecast's factor for selling to the same grid. It joins the design."
            if value.name not in typed:
                value.write(selling.value)
                source.write(selling.source)

    def overrides(self, quantities: Collection[str]) -> Json:
        """For those of the quantities that these days do have."""
        values, overrides = self.read(), {}
        for name, key in self.asked.items():
            if name in quantities:
                parts = [part for part in ("value", "source") if f"{key}.{part}" in values]
                overrides[key] = {part: values[f"{key}.{part}"] for part in parts}
        self.check(overrides)
        return overrides

    def blame(self, problems: Iterable[Problem]) -> None:
        super().blame(
            found._replace(path=f"{found.path}.value") if found.path in _FACTORS.values() else found
            for found in problems
        )


def _lacks(project: ProjectFile, quantity: str) -> bool:
    """Whether a forecast with some of it would ask for the factor."""
    key, plan = _FACTORS[quantity], project.plan
    if not plan or getattr(project.parameters, key) or (quantity == GENERATED and plan.engines):
        return False
    left_out = ("additionality", "uncertainty", "submitted_forecast")
    trial = {name: value for name, value in project.as_json().items() if name not in left_out}
    trial["plan"] |= {f"{quantity}_mwh": 1}
    return f"parameters.{key}" in estimate(trial).missing
