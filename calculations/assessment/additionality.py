"""The findings on additionality: the steps of TOOL01, or paragraph 15 of AMS-III.D v21."""

from calculations.assessment.investment import analyse_investment
from calculations.methodologies.design_findings import flag_design
from calculations.parameters.features import Feature
from calculations.result import InvestmentResult
from calculations.schema.additionality import Additionality, NoRegulation
from calculations.trace.ledger import Ledger

PATH = "additionality"
_TYPE_I_LIMIT_MW = 5


def assess_additionality(ledger: Ledger) -> InvestmentResult | None:
    stated = ledger.project.additionality
    if stated.required_by_law:
        message = "The project is the only lawful alternative."
        flag_design(ledger, "not_additional", message, f"{PATH}.required_by_law")
    no_regulation = stated.no_regulation if ledger.version.has(Feature.NO_REGULATION_TEST) else None
    exempt = no_regulation is not None and _covers_energy(ledger, no_regulation)
    if not exempt:
        _check_steps(ledger, energy_only=no_regulation is not None)
    if stated.investment is None:
        return None
    # TOOL01 lets a barrier analysis stand in for a failed investment analysis.
    return analyse_investment(ledger, stated.investment, stands_alone=not (exempt or stated.barriers))


def _covers_energy(ledger: Ledger, stated: NoRegulation) -> bool:
    """Whether paragraph 16 extends the exemption to the type I component, if there is one."""
    if not any(figure.key == "type_i_tco2e" for figure in ledger.trace.figures.values()):
        return True
    engines = ledger.project.plan.engines if ledger.project.plan else None
    planned_mw = engines.capacity_mw if engines else 0
    return (
        stated.energy_capacity_mw is not None
        and max(stated.energy_capacity_mw, planned_mw) < _TYPE_I_LIMIT_MW
    )


def _open_steps(stated: Additionality) -> dict[str, str]:
    """By key, in words. A project that is the first of its kind needs no step 4."""
    first_of_its_kind = any(barrier.kind == "first_of_its_kind" for barrier in stated.barriers)
    steps = {
        "required_by_law": ("whether the law requires the project", stated.required_by_law is not None),
        "investment": ("an investment or barrier analysis", stated.investment or stated.barriers),
        "common_practice": ("common practice", stated.common_practice or first_of_its_kind),
    }
    return {key: words for key, (words, done) in steps.items() if not done}


def _check_steps(ledger: Ledger, *, energy_only: bool) -> None:
    stated = ledger.project.additionality
    if (missing := _open_steps(stated)) and energy_only:
        message = (
            "Paragraph 16 covers the type I component only if its capacity is shown to be under 5 MW. "
            "Otherwise take the steps of TOOL01 for it."
        )
        flag_design(ledger, "additionality_incomplete", message, f"{PATH}.no_regulation.energy_capacity_mw")
    elif missing:
        message = f"Additionality is not yet shown. Still open: {'; '.join(missing.values())}."
        flag_design(ledger, "additionality_incomplete", message, f"{PATH}.{next(iter(missing))}")
    for n, similar in enumerate(stated.common_practice.similar_activities if stated.common_practice else []):
        if not similar.distinction:
            message = f"{similar.name} is similar, and no essential distinction is given."
            path = f"{PATH}.common_practice.similar_activities.{n}.distinction"
            flag_design(ledger, "common_practice", message, path)
