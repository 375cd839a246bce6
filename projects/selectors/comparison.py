"""Scenarios side by side."""

from dataclasses import dataclass

from calculations.schema.differences import differences
from calculations.schema.project import ProjectFile
from core.documents.charts import Chart, Series
from core.forms.wording import values_in_words
from projects.models import Project, Scenario
from projects.selectors.estimates import Estimate, estimate
from projects.selectors.projects import design_document


@dataclass
class ScenarioComparison:
    columns: list[tuple[Scenario, Estimate]]
    reductions: dict[int, list[int | None]]
    """By year, for each scenario."""
    inputs: list[tuple[str, list[str]]]
    """The inputs on which the scenarios differ, with each one's value."""
    chart: Chart


def compare_scenarios(project: Project) -> ScenarioComparison:
    scenarios = list(project.scenarios.all())
    site = {
        key: value for key, value in design_document(scenarios[0]).items() if key not in scenarios[0].data
    }
    estimates = [estimate(site | scenario.data) for scenario in scenarios]
    tables = [
        {year.year: year.reported.reductions for year in estimate.forecast.years} if estimate.forecast else {}
        for estimate in estimates
    ]
    years = sorted({year for table in tables for year in table})
    series = [
        Series(scenario.name, [table.get(year) for year in years])
        for scenario, table in zip(scenarios, tables, strict=True)
    ]
    leaves = [
        {leaf["path"]: leaf["after"] for leaf in differences(None, scenario.data)} for scenario in scenarios
    ]
    inputs = {path: [values.get(path) for values in leaves] for path in sorted(set().union(*leaves))}
    return ScenarioComparison(
        columns=list(zip(scenarios, estimates, strict=True)),
        reductions={year: [table.get(year) for table in tables] for year in years},
        inputs=[
            values_in_words(ProjectFile, path, values)
            for path, values in inputs.items()
            if any(value != values[0] for value in values)
        ],
        chart=Chart(
            "Emission reductions by scenario", "t CO₂e", [str(year) for year in years], series, width=960
        ),
    )
