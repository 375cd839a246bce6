"""Whether the programme takes this version and this crediting period, and the labels that it may give."""

from calculations.methodologies.capacity import capacity_of
from calculations.programmes import PROGRAMMES, Programme
from calculations.programmes.rules import KNOWN_ON, Fact
from calculations.result import Label, Labels
from calculations.schema.base import months_after
from calculations.trace.ledger import Ledger
from calculations.trace.reporting import length_in_years


def check_programme(ledger: Ledger) -> None:
    programme = PROGRAMMES[ledger.project.programme]
    _check_version(ledger, programme)
    _check_crediting_period(ledger, programme)
    capacity = capacity_of(ledger.project, ledger.trace)
    if capacity.stated_mw is not None and capacity.mean_output_mw > capacity.stated_mw:
        message = (
            f"The electricity generated takes {capacity.mean_output_mw:.4g} MW around the clock, "
            f"but {capacity.stated_mw:g} MW are installed."
        )
        ledger.flag("implausible_input", message, "energy.installed_capacity_mw")


def _cited(ledger: Ledger, fact: Fact) -> str:
    ledger.doubt(fact.unverified)
    return f"({fact.cited})."


def _check_version(ledger: Ledger, programme: Programme) -> None:
    project, closure = ledger.project, programme.closure
    name, requested = project.methodology, project.request_date
    dates, day = programme.versions.get(name), requested or project.crediting_period.start
    when = (
        f"The request is dated {day}"
        if requested
        else f"No request date is given, and the period starts on {day}"
    )
    if closure and closure.from_year <= project.crediting_period.end.year:
        message = f"{closure.reason} {_cited(ledger, closure)}"
        ledger.flag("version_not_valid", message, "programme")
    if dates is None and programme.versions:
        message = f"{name} is no methodology of {programme.title}, as known in {KNOWN_ON}."
        ledger.flag("version_not_valid", message, "methodology")
    if dates is None:
        return
    ledger.doubt(dates.unverified)
    if dates.last_request and day > dates.last_request:
        successor = f" Use {dates.successor}." if dates.successor else ""
        message = (
            f"{programme.title} took requests under {name} until {dates.last_request} {_cited(ledger, dates)} "
            f"{when}.{successor}"
        )
        ledger.flag("version_not_valid", message, "methodology", severity="error" if requested else "warning")
    elif requested and dates.first_day and requested < dates.first_day:
        message = f"{name} was not in force before {dates.first_day} {_cited(ledger, dates)} {when}."
        ledger.flag("version_not_valid", message, "request_date")
    elif requested and dates.superseded_on and requested > dates.superseded_on:
        message = (
            f"A later version followed {name} on {dates.superseded_on}, and we do not know for how long requests "
            f"were still taken. {when}. Give a source that it was in time."
        )
        ledger.flag("version_not_valid", message, "request_date")


def _check_crediting_period(ledger: Ledger, programme: Programme) -> None:
    period, requested = ledger.project.crediting_period, ledger.project.request_date
    if (lengths := programme.lengths_on(requested or period.start)) is None:
        return
    if not lengths.allows(length := length_in_years(period), period.number):
        message = (
            f"Crediting period {period.number} lasts {length:.4g} years, from {period.start} to {period.end}. "
            f"{programme.title} gives {lengths.in_words} {_cited(ledger, lengths)}"
        )
        ledger.flag("crediting_period_length", message, "crediting_period.end")
    if requested and period.number == 1 and lengths.request_within_years:
        due = months_after(period.start, 12 * lengths.request_within_years)
        if requested > due:
            ledger.flag(
                "request_late", f"Registration is due by {due} {_cited(ledger, lengths)}", "request_date"
            )


def labels(ledger: Ledger) -> Labels:
    return Labels(ccp=_ccp_label(ledger))


def _ccp_label(ledger: Ledger) -> Label:
    project, programme = ledger.project, PROGRAMMES[ledger.project.programme]
    if (rule := programme.ccp.get(project.methodology)) is None:
        reason = f"We know of no decision on {project.methodology} under {programme.title}, as of {KNOWN_ON}."
        return Label(status="unknown", reason=reason)
    if rule.most_mw is None:
        return Label(status=rule.status, reason=f"{rule.reason} ({rule.cited}).")
    capacity, limit = capacity_of(project, ledger.trace), f"the limit of {rule.most_mw:g} MW"
    if capacity.least_mw > rule.most_mw:
        return Label(
            status="not_eligible", reason=f"{capacity.least_mw:.4g} MW is above {limit} ({rule.cited})."
        )
    if capacity.stated_mw is None and capacity.generates:
        return Label(
            status="unknown",
            reason=f"Give the installed capacity, to hold it against {limit} ({rule.cited}).",
        )
    ground = (
        f"{capacity.least_mw:.4g} MW is within {limit}"
        if capacity.least_mw
        else "The project generates no electricity"
    )
    return Label(status=rule.status, reason=f"{ground}. {rule.reason} ({rule.cited}).")
