"""The parameters of a period: those fixed beforehand (D.1) and those monitored (D.2)."""

from collections.abc import Iterable
from dataclasses import replace

import polars as pl

from calculations.metering.hourly_table import totals_by
from calculations.methodologies.monitoring_plan import MonitoredParameter, monitored_parameters
from calculations.trace.figures import Figure, to_date_scope
from calculations.trace.notation import format_number
from core.documents.figures import FEW_QUALIFIERS, grouped, has_many_qualifiers, some_of
from core.documents.model import Block, Heading, Inline, Text
from core.documents.parameters import inputs_of, parameter_table, purposes
from core.documents.scopes import with_mark
from monitoring.documents.equipment import instruments_in_words
from monitoring.documents.period import ReportedPeriod
from projects.documents.monitored import monitored_table, values_used

_WORKINGS = "section E"
# The figures that stand for a metered quantity where totals or samples replace its logs.
_ENTERED = {
    "flow": ("entered_gas_nm3", "entered_methane_t"),
    "methane": ("entered_fraction", "sampled_methane"),
    "running": ("entered_hours",),
}


def parameters(period: ReportedPeriod) -> list[Block]:
    trace, scope = period.calculation.trace, period.result.scope
    monitored = _monitored(period)
    shown = {figure.id for parameter in monitored for figure in parameter.figures}
    inputs = {figure.id: figure for part in period.scopes for figure in inputs_of(trace, part)}
    others = [figure for figure in inputs.values() if figure.id not in shown]
    fixed = [figure for figure in others if figure.scope not in period.scopes]
    measured = [
        figure if figure.scope == scope else with_mark(figure)
        for figure in others
        if figure.scope in period.scopes
    ]
    return [
        Heading("Data and parameters fixed ex ante", number="D.1"),
        *_input_tables(period, fixed),
        Heading("Data and parameters monitored", number="D.2"),
        *(
            monitored_table(parameter, _own_rows(period, parameter), later_form=True)
            for parameter in monitored
        ),
        *_input_tables(period, measured),
    ]


def _monitored(period: ReportedPeriod) -> list[MonitoredParameter]:
    """What a later period works out for the year to date alone is shown so, with its mark."""
    calculation, scope = period.calculation, period.result.scope
    own = [_with_figures(period, parameter) for parameter in monitored_parameters(calculation, scope)]
    if (to_date := to_date_scope(scope)) not in period.scopes:
        return own
    so_far = {
        parameter.id: tuple(
            with_mark(figure) if figure.scope else figure
            for figure in parameter.figures
            if figure.id in period.ids
        )
        for parameter in monitored_parameters(calculation, to_date)
    }
    return [
        replace(parameter, figures=parameter.figures or so_far.get(parameter.id, ())) for parameter in own
    ]


def _input_tables(period: ReportedPeriod, figures: Iterable[Figure]) -> list[Block]:
    uses = purposes(period.calculation.trace, period.result.scope)
    blocks: list[Block] = []
    for key, same in grouped(figures, lambda figure: figure.key).items():
        purpose = f"Calculation of {' and '.join(uses[key])}" if key in uses else ""
        value = f"See the tables in {_WORKINGS}." if has_many_qualifiers(same) else ""
        blocks += parameter_table(period.project, same, purpose, value)
    return blocks


def _devices(period: ReportedPeriod, parameter: MonitoredParameter) -> list[str]:
    return [
        device.id
        for device in period.project.devices
        if not parameter.kinds or device.kind in parameter.kinds
    ]


def _with_figures(period: ReportedPeriod, parameter: MonitoredParameter) -> MonitoredParameter:
    """With the figures of this period alone, entered totals and samples among them."""
    devices, keys = _devices(period, parameter), _ENTERED.get(parameter.quantity, ())
    entered = [
        figure
        for figure in period.figures
        if figure.key in keys
        and figure.scope == period.result.scope
        and (figure.qualifier in devices or figure.qualifier.rpartition(", ")[0] in devices)
    ]
    return replace(
        parameter, figures=(*(figure for figure in parameter.figures if figure.id in period.ids), *entered)
    )


def _own_rows(period: ReportedPeriod, parameter: MonitoredParameter) -> dict[str, Text]:
    lines: list[Inline] = []
    for words in (_logged(period, parameter), _recorded(period, parameter)):
        lines += ["\n", words] if words else []
    if figures := values_used(period.project, parameter, _WORKINGS):
        lines += ["\n", *figures]
    rows: dict[str, Text] = {"Values monitored": tuple(lines[1:]) or "None is on record for this period."}
    if parameter.quantity not in ("", "running"):
        rows["Equipment and calibration"] = instruments_in_words(
            period, parameter.quantity, _devices(period, parameter)
        )
    return rows


def _logged(period: ReportedPeriod, parameter: MonitoredParameter) -> str:
    devices = _devices(period, parameter)
    # An enclosed flare shows its operation by its temperature, with or without a flame detector.
    quantities = (
        ("flame", "flare_temperature") if parameter.id == "flare_operation" else (parameter.quantity,)
    )
    logs = [
        log.file
        for log in period.records.logs
        for column in log.columns.values()
        if column.quantity in quantities and column.device in (None, *devices)
    ]
    if not logs:
        return ""
    if parameter.quantity not in ("flow", "methane"):
        return f"Logged in {some_of(logs)}, and applied reading by reading."
    years = totals_by(period.hours.filter(pl.col("device").is_in(devices)), "year")
    if years["device"].n_unique() > FEW_QUALIFIERS:
        return "See the monthly totals in D.4."
    lines = []
    for row in years.iter_rows(named=True):
        where, gas = f"{row['device']}, {row['start'].year}", row["gas_nm3"]
        if parameter.quantity == "flow":
            lines.append(f"{where}: {format_number(gas)} Nm³ in the logs")
        elif gas:
            lines.append(f"{where}: {row['metered_nm3'] / gas:.6f}, weighted by flow")
    return "\n".join(lines)


def _recorded(period: ReportedPeriod, parameter: MonitoredParameter) -> str:
    records, devices = period.records, _devices(period, parameter)
    if parameter.id == "days_operated" and not parameter.figures:
        return "None is stated, so all of the period's days count."
    hours = [running for running in records.operating_hours if running.device in devices]
    listed = {
        "methane_content": len(records.methane_samples),
        "inspections": len(records.inspections),
        "sludge_applications": len(records.sludge_applications),
        "flare_tests": sum(
            test.date.year in records.years for device in period.project.devices for test in device.tests
        ),
        "flare_maintenance": sum(
            work.date.year in records.years
            for device in period.project.devices
            for work in device.maintenance
        ),
    }
    count = len(hours) if parameter.quantity == "running" else listed.get(parameter.id, 0)
    return f"{count} record{'s' * (count > 1)}, listed in D.5." if count else ""
