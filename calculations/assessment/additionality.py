"""The findings on additionality: the steps of TOOL01 or VT0009, or a shorter way that the version offers."""

from calculations.assessment.common_practice import check_common_practice
from calculations.assessment.eligibility import has_legal_test, legal_verdict, positive_list_verdict
from calculations.assessment.investment import analyse_investment
from calculations.methodologies.capacity import capacity_of
from calculations.methodologies.design_findings import flag_design
from calculations.parameters.features import Feature
from calculations.parameters.version_data import VersionData
from calculations.result import InvestmentResult
from calculations.schema.additionality import Additionality, Barrier, NoRegulation
from calculations.trace.figures import EX_ANTE
from calculations.trace.ledger import Ledger

PATH = "additionality"
TYPE_I_LIMIT_MW = 5
_NOT_VERRAS_BARRIERS = ("technological", "first_of_its_kind")


def assess_additionality(ledger: Ledger) -> InvestmentResult | None:
    stated, version = ledger.project.additionality, ledger.version
    _check_law(ledger)
    no_regulation = stated.no_regulation if version.has(Feature.NO_REGULATION_TEST) else None
    exempt = (
        _is_on_positive_list(ledger)
        or (no_regulation is not None and _covers_energy(ledger, no_regulation))
        or (version.has(Feature.FIRST_OF_ITS_KIND) and is_first_of_its_kind(stated, version))
    )
    if not exempt:
        _check_steps(ledger, energy_only=no_regulation is not None)
    if version.has(Feature.VERRA_ADDITIONALITY) and (
        stated.investment or stated.barriers or stated.common_practice
    ):
        ledger.doubt("vt0009_rules")
    if stated.investment is None:
        return None
    # TOOL01 lets a barrier analysis stand in for a failed investment analysis.
    return analyse_investment(ledger, stated.investment, stands_alone=not (exempt or stated.barriers))


def counted_barriers(stated: Additionality, version: VersionData) -> list[Barrier]:
    dropped = _NOT_VERRAS_BARRIERS if version.has(Feature.VERRA_ADDITIONALITY) else ()
    return [barrier for barrier in stated.barriers if barrier.kind not in dropped]


def is_first_of_its_kind(stated: Additionality, version: VersionData) -> bool:
    """Claimed as a step of its own, or as a barrier."""
    if stated.first_of_its_kind and version.has(Feature.FIRST_OF_ITS_KIND):
        return True
    return any(barrier.kind == "first_of_its_kind" for barrier in counted_barriers(stated, version))


def _check_law(ledger: Ledger) -> None:
    project = ledger.project
    if project.additionality.required_by_law:
        message = "The project is the only lawful alternative."
        flag_design(ledger, "not_additional", message, f"{PATH}.required_by_law")
    verdict, path = legal_verdict(project), f"{PATH}.legal_test"
    if verdict and not verdict.passed:
        flag_design(ledger, "legal_test_failed", verdict.reason, f"{path}.mandate")
    elif verdict is None and has_legal_test(project) and ledger.version.has(Feature.VERRA_ADDITIONALITY):
        flag_design(ledger, "additionality_incomplete", "The legal test is not yet taken.", path)


def _is_on_positive_list(ledger: Ledger) -> bool:
    if (verdict := positive_list_verdict(ledger.project, ledger.trace)) is None:
        return False
    ledger.doubt(ledger.version.texts["positive_list_unverified"])
    ledger.rule("positive list", EX_ANTE)
    if not verdict.passed:
        flag_design(ledger, "positive_list_not_met", verdict.reason, f"{PATH}.positive_list")
    return verdict.passed


def _covers_energy(ledger: Ledger, stated: NoRegulation) -> bool:
    """Whether paragraph 16 extends the exemption to the type I component, if there is one."""
    if not any(figure.key == "type_i_tco2e" for figure in ledger.trace.figures.values()):
        return True
    planned_mw = capacity_of(ledger.project, ledger.trace).least_mw
    return (
        stated.energy_capacity_mw is not None and max(stated.energy_capacity_mw, planned_mw) < TYPE_I_LIMIT_MW
    )


def _open_steps(stated: Additionality, version: VersionData) -> dict[str, str]:
    """By key, in words. A project that is the first of its kind needs no step 4."""
    steps = {
        "required_by_law": ("whether the law requires the project", stated.required_by_law is not None),
        "investment": (
            "an investment or barrier analysis",
            stated.investment or counted_barriers(stated, version),
        ),
        "common_practice": (
            "common practice",
            stated.common_practice or is_first_of_its_kind(stated, version),
        ),
    }
    return {key: words for key, (words, done) in steps.items() if not done}


def _check_steps(ledger: Ledger, *, energy_only: bool) -> None:
    stated = ledger.project.additionality
    if (missing := _open_steps(stated, ledger.version)) and energy_only:
        message = (
            "Paragraph 16 covers the type I component only if its capacity is shown to be under 5 MW. "
            "Otherwise take the steps of TOOL01 for it."
        )
        flag_design(ledger, "additionality_incomplete", message, f"{PATH}.no_regulation.energy_capacity_mw")
    elif missing:
        message = f"Additionality is not yet shown. Still open: {'; '.join(missing.values())}."
        flag_design(ledger, "additionality_incomplete", message, f"{PATH}.{next(iter(missing))}")
    counted = counted_barriers(stated, ledger.version)
    for n, barrier in enumerate(stated.barriers):
        if barrier not in counted:
            message = f"Barrier {n + 1} is of a kind that does not count under this version."
            flag_design(ledger, "barrier_not_counted", message, f"{PATH}.barriers.{n}.kind")
    if stated.common_practice:
        check_common_practice(ledger, stated.common_practice)
