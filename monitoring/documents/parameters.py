"""The parameters of a period: those fixed beforehand and those monitored."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import polars as pl

from calculations.metering.hourly_table import totals_by
from calculations.methodologies.monitoring_plan import MonitoredParameter, monitored_parameters
from calculations.schema.logs import ELECTRICITY
from calculations.trace.figures import Figure, to_date_scope
from calculations.trace.notation import format_number
from core.documents.figures import FEW_QUALIFIERS, NO_VALUE, grouped, has_many_qualifiers, some_of
from core.documents.model import Block, Header, Inline, Symbol, Table, Text
from core.documents.parameters import inputs_of, parameter_table, purposes
from core.documents.scopes import with_mark
from monitoring.documents.equipment import instruments_in_words
from monitoring.documents.period import ReportedPeriod
from projects.documents.monitored import monitored_table, values_used
from projects.documents.workings import EquationNumbers

# The figures that stand for a metered quantity where totals or samples replace its logs.
_ENTERED = {
    "flow": ("entered_gas_nm3", "entered_methane_t"),
    "methane": ("entered_fraction", "sampled_methane"),
    "running": ("entered_hours",),
}
_LOGGED_AS: dict[str, tuple[str, ...]] = {
    # An enclosed flare shows its operation by its temperature, with or without a flame detector.
    "flare_operation": ("flame", "flare_temperature"),
    **{f"{quantity}_mwh": (quantity,) for quantity in ELECTRICITY},
}


class Parameters:
    def __init__(self, period: ReportedPeriod, numbers: EquationNumbers) -> None:
        self.period, self.numbers = period, numbers
        trace, scope = period.calculation.trace, period.result.scope
        self.monitored = _monitored(period)
        shown = {figure.id for parameter in self.monitored for figure in parameter.figures}
        inputs = {figure.id: figure for part in period.scopes for figure in inputs_of(trace, part)}
        others = [figure for figure in inputs.values() if figure.id not in shown]
        self.fixed = [figure for figure in others if figure.scope not in period.scopes]
        self.measured = [
            figure if figure.scope == scope else with_mark(figure)
            for figure in others
            if figure.scope in period.scopes
        ]

    def fixed_tables(self) -> list[Block]:
        return _input_tables(self.period, self.fixed, self.numbers)

    def monitored_tables(self) -> list[Block]:
        return [
            *(
                monitored_table(
                    parameter,
                    _own_rows(self.period, parameter) | {"equation": self._equations(parameter)},
                    self.numbers,
                    stated_as="The plan states: ",
                )
                for parameter in self.monitored
            ),
            *_input_tables(self.period, self.measured, self.numbers),
        ]

    def _equations(self, parameter: MonitoredParameter) -> str:
        """Logged flow and methane enter the equations as their product."""
        devices = _devices(self.period, parameter) if parameter.quantity in ("flow", "methane") else []
        logged = [
            figure
            for figure in self.measured
            if figure.key == "logged_methane_nm3" and figure.qualifier in devices
        ]
        return self.numbers.used_in([*parameter.figures, *logged])

    def summary(self) -> list[Block]:
        """Every parameter in one line, in the order of the alphabet."""
        see_fixed, see_monitored = (
            f"See {self.period.outline.where(part)}" for part in ("fixed_parameters", "monitored_parameters")
        )

        def value(figures: Sequence[Figure], otherwise: str) -> str:
            is_single = len({(figure.key, figure.value) for figure in figures}) == 1
            return format_number(figures[0].value) if is_single else otherwise

        lines = [
            (
                same[0].symbol,
                same[0].label,
                same[0].unit,
                value(same, see),
                self.numbers.used_in(same),
                frequency,
            )
            for figures, see, frequency in (
                (self.fixed, see_fixed, "Fixed"),
                (self.measured, see_monitored, "Each period"),
            )
            for same in grouped(figures, lambda figure: figure.key).values()
        ]
        lines += [
            (
                parameter.symbol,
                parameter.description,
                parameter.unit or NO_VALUE,
                value(
                    [figure for figure in parameter.figures if figure.symbol == parameter.symbol],
                    see_monitored,
                ),
                self._equations(parameter),
                f"Planned: {parameter.frequency}" if parameter.frequency else NO_VALUE,
            )
            for parameter in self.monitored
        ]
        lines.sort(key=lambda line: line[0].casefold())
        widths = {"Name": 1.5, "Description": 3, "Unit": 1.3, "Value": 1.3, "Equation": 1.1, "Frequency": 2}
        columns = [Header(title, width=width) for title, width in widths.items()]
        return [Table(columns, [(Symbol.of(symbol), *cells) for symbol, *cells in lines])]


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


def _input_tables(period: ReportedPeriod, figures: Iterable[Figure], numbers: EquationNumbers) -> list[Block]:
    uses = purposes(period.calculation.trace, period.result.scope)
    blocks: list[Block] = []
    for key, same in grouped(figures, lambda figure: figure.key).items():
        purpose = f"Calculation of {' and '.join(uses[key])}" if key in uses else ""
        value = f"See the tables in {period.outline.workings}." if has_many_qualifiers(same) else ""
        blocks += numbers.added_to(parameter_table(period.project, same, purpose, value), same)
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
    if figures := values_used(period.project, parameter, period.outline.workings):
        lines += ["\n", *figures]
    rows: dict[str, Text] = {"value": tuple(lines[1:]) or "None is on record for this period."}
    if parameter.quantity not in ("", "running"):
        rows["equipment"] = instruments_in_words(period, parameter.quantity, _devices(period, parameter))
    return rows


def _logged(period: ReportedPeriod, parameter: MonitoredParameter) -> str:
    devices = _devices(period, parameter)
    quantities = _LOGGED_AS.get(parameter.id, (parameter.quantity,))
    logs = [
        log.file
        for log in period.records.logs
        for column in log.columns.values()
        if column.quantity in quantities and column.device in (None, *devices)
    ]
    if (
        not logs
        and parameter.id == "engine_operation"
        and "running by output" in period.calculation.trace.rulings
    ):
        return "Shown by the engine's logged electricity."
    if not logs:
        return ""
    if parameter.quantity not in ("flow", "methane"):
        return f"Logged in {some_of(logs)}, and applied reading by reading."
    years = totals_by(period.hours.filter(pl.col("device").is_in(devices)), "year")
    if years["device"].n_unique() > FEW_QUALIFIERS:
        return f"See the monthly totals in {period.outline.where('meter_data')}."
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
    return f"{count} record{'s' * (count > 1)}, listed in {period.outline.where('records')}." if count else ""
