"""The outlook in tables and words, the same on its page, in the lender's PDF and in the PDD's annex."""

from dataclasses import dataclass
from functools import cached_property

from calculations import parameters
from calculations.engine import Calculation
from calculations.methodologies.capacity import capacity_of
from calculations.result import Forecast, Outlook, Percentiles
from calculations.risk.outlook.outlook import outlook_of
from calculations.risk.outlook.own_meters import days_in
from calculations.risk.outlook.plant import engine_efficiency
from calculations.trace.ledger import required
from core.documents.charts import Chart, Series
from core.documents.model import Header, Table
from core.documents.results import TONNES

_METHANE = "t CH₄"
_CASES = ("Low, P10", "Middle, P50", "High, P90")


def _figure(value: float | None, decimals: int = 0) -> str:
    return "–" if value is None else f"{round(value, decimals) + 0.0:,.{decimals}f}".replace("-", "−")


def _band(spread: Percentiles | None, decimals: int = 0) -> list[str]:
    return [_figure(getattr(spread, case, None), decimals) for case in ("p10", "p50", "p90")]


def _by_case(first: str, rows: list[list[str]]) -> Table:
    return Table([Header("", width=2.1), *(Header(title, numeric=True) for title in (first, *_CASES))], rows)


@dataclass(frozen=True)
class YearRow:
    """In the unit of the chart."""

    year: int
    days: int
    official: float | None
    band: Percentiles | None
    metered: float | None
    metered_days: int | None


@dataclass(frozen=True)
class OutlookReport:
    calculation: Calculation
    monitored: Calculation | None = None
    """With the monitoring periods, where they were calculated apart from the forecast."""
    lacks_meters: bool = False
    """The project has readings, but no result of them that is up to date."""

    @cached_property
    def outlook(self) -> Outlook:
        kept = None if self.monitored else self.calculation.result.outlook
        return kept or outlook_of(self.calculation, self.monitored)

    @property
    def forecast(self) -> Forecast:
        return required(self.calculation.result.ex_ante, "plan", "for an outlook")

    @property
    def is_landfill(self) -> bool:
        return self.calculation.methodology.site == "landfill"

    @property
    def has_band(self) -> bool:
        return self.outlook.methane_collected_t is not None

    @cached_property
    def years(self) -> list[YearRow]:
        """A landfill's methane. Farms forecast no gas that a meter could be held to, so theirs are reductions."""
        if self.is_landfill:
            return [
                YearRow(
                    row.year,
                    row.days,
                    row.forecast_methane_t,
                    row.methane_collected_t,
                    row.metered_methane_t,
                    row.metered_days,
                )
                for row in self.outlook.years
            ]
        periods, rows = (self.monitored or self.calculation).result.monitoring_periods, []
        for year in self.forecast.years:
            parts = [part for period in periods for part in period.years if part.year == year.year]
            tonnes = sum(part.reported.reductions for part in parts) if parts else None
            days = sum(part.days for part in parts) or None
            rows.append(YearRow(year.year, year.days, year.reported.reductions, None, tonnes, days))
        return rows

    @property
    def subject(self) -> str:
        return "Methane collected" if self.is_landfill else "Emission reductions"

    @property
    def _unit(self) -> str:
        return _METHANE if self.is_landfill else TONNES

    @property
    def _metered_title(self) -> str:
        return "Metered" if self.is_landfill else "Monitored"

    @property
    def _is_metered(self) -> bool:
        return any(row.metered_days for row in self.years)

    def chart(self, width: int = 720, height: int = 210) -> Chart:
        """At a whole year's rate, or a part year would read as a poor one."""

        def rate(row: YearRow, tonnes: float, days: int) -> float:
            return tonnes * days_in(row.year) / days

        def case(name: str) -> list[float]:
            return [rate(row, getattr(row.band, name), row.days) for row in self.years]

        official = [row.official and rate(row, row.official, row.days) for row in self.years]
        series = [Series("Official forecast", official, "line", colour=1)]
        if self.has_band:
            series += [
                Series("Outlook, P10 to P90", case("p90"), "band", lows=case("p10"), colour=0),
                Series("Outlook, P50", case("p50"), "line", colour=0),
            ]
        if self._is_metered:
            metered = [row.metered and rate(row, row.metered, row.metered_days or 1) for row in self.years]
            series.append(Series(self._metered_title, metered, "points", colour=2))
        title = self.subject if len(series) > 1 else f"{self.subject}, as officially forecast"
        labels = [str(row.year) for row in self.years]
        return Chart(title, f"{self._unit} a year", labels, series, width=width, height=height)

    @property
    def chart_note(self) -> str:
        sentences = [self.outlook.explanation]
        if self.lacks_meters:
            sentences.append("The project's readings are left out, since their result is not up to date.")
        if self.has_band:
            sentences.append("Eight sites in ten should lie within the band, and one in ten below it.")
        if any(
            days and days < days_in(row.year) for row in self.years for days in (row.days, row.metered_days)
        ):
            sentences.append("A part year is drawn at a whole year's rate.")
        return " ".join(sentences)

    @property
    def years_table(self) -> Table:
        columns = [Header("Year"), Header("Days", numeric=True, width=0.7)]
        titles = ["Official forecast", *(_CASES if self.has_band else ())]
        columns += [Header(title, self._unit, numeric=True, width=1.4) for title in titles]
        if self._is_metered:
            columns += [
                Header(self._metered_title, self._unit, numeric=True, width=1.4),
                Header(self._metered_title, "days", numeric=True),
            ]

        def cells(label: str, row: YearRow) -> list[str]:
            band = _band(row.band) if self.has_band else []
            metered = [_figure(row.metered), _figure(row.metered_days)] if self._is_metered else []
            return [label, _figure(row.days), _figure(row.official), *band, *metered]

        return Table(columns, [cells(str(row.year), row) for row in self.years], [cells("Total", self.total)])

    @property
    def total(self) -> YearRow:
        def summed(name: str) -> int:
            return sum(getattr(row, name) or 0 for row in self.years)

        band = self.outlook.methane_collected_t
        return YearRow(0, summed("days"), summed("official"), band, summed("metered"), summed("metered_days"))

    @property
    def planned_engine_mw(self) -> float | None:
        project = self.calculation.project
        engines = project.plan and project.plan.engines
        return engines.capacity_mw if engines else project.installed_capacity_mw

    @property
    def plant_table(self) -> Table | None:
        """None where there is neither a range of gas nor an investment analysis."""
        outlook, investment, rows = self.outlook, self.calculation.result.investment, []
        if self.has_band:
            rows += [
                [
                    f"Methane over the period, {_METHANE}",
                    _figure(self.total.official),
                    *_band(outlook.methane_collected_t),
                ],
                ["Engine size, MW", _figure(self.planned_engine_mw, 2), *_band(outlook.engine_mw, 2)],
            ]
        if investment:
            for case in ("with_credits", "without_credits"):
                label = f"NPV {case.replace('_', ' ')}, {investment.currency}"
                spread = _band(getattr(outlook.npv, case, None)) if self.has_band else []
                rows.append([label, _figure(getattr(investment, case).npv), *spread])
        if not rows:
            return None
        table = _by_case("As planned", rows)
        return Table(table.columns[: len(rows[0])], rows)

    @property
    def engine_note(self) -> str:
        if not self.has_band:
            return "Without a range of gas, neither the engine size nor the NPV has one."
        note = (
            "The engine size is what all the gas keeps at full load in the leanest year, at "
            f"{engine_efficiency(self.calculation)[0]:.0%} efficiency."
        )
        if self.planned_engine_mw is not None:
            return note
        capacity = capacity_of(self.calculation.project)
        if capacity.least_mw:
            return f"{note} The plan states no capacity; its electricity needs at least {capacity.least_mw:.2f} MW."
        return f"{note} The plan {'states no capacity' if capacity.generates else 'has no engine'}."

    @property
    def npv_note(self) -> str:
        if not self.calculation.result.investment:
            return "There is no NPV, since the project has no investment analysis."
        note = "The NPV is for the plant and its costs as planned"
        if self.outlook.npv:
            note += ", not for an engine of that size. Energy stated as an amount falls with the gas and never rises"
        return f"{note}. With credits, it takes all of them as issued."

    @property
    def credits_table(self) -> Table:
        credits = self.outlook.credits
        rows = [
            ["Issued over forecast", "1.00", *_band(credits.ratio, 2)],
            [f"Credits over the period, {TONNES}", _figure(credits.forecast_tco2e), *_band(credits.tco2e)],
        ]
        if credits.revenue:
            label = f"Their revenue, undiscounted, {credits.currency}"
            rows.append([label, _figure(credits.forecast_revenue), *_band(credits.revenue)])
        return _by_case("Official forecast", rows)

    @property
    def credits_note(self) -> str:
        credits, kind = self.outlook.credits, "landfills" if self.is_landfill else "manure digesters"
        return (
            f"Flares fail, records have gaps and verifications lapse. This is what {credits.projects} registered "
            f"{kind} issued in a year against their own forecasts, applied to this project's. With their first "
            f"and last vintage, the median falls to {credits.median_with_part_years:.2f}."
            + ("" if credits.revenue else " Revenue needs the credit price of an investment analysis.")
        )

    @property
    def survivors_note(self) -> str:
        credits = self.outlook.credits
        issuers = (
            f"Another {credits.issued_nothing} registered {'landfills' if self.is_landfill else 'digesters'} issued "
            f"nothing at all, against the {credits.projects} that did, and these figures leave them out."
        )
        if not self.has_band:
            return f"The sample is of survivors. {issuers}"
        return f"Both samples are survivors. Only landfills with a working gas system report their gas. {issuers}"

    @property
    def limits(self) -> list[str]:
        limits = ["P10 is the low case, which nine in ten of the sample exceeded; one in ten exceeded P90."]
        if self.outlook.basis == "real_sites":
            fit = parameters.load("outlook_fit")
            limits.append(
                f"The band held {fit['coverage']:.0%} of {fit['sites']} landfills, each state's predicted from the "
                "others. All are engineered US sites: it was not tested abroad, on a dump or on a new gas system."
            )
        if self.outlook.basis == "own_meters":
            sample = parameters.load("outlook")["next_year"]
            low, _, high = sample["ratios"]
            limits.append(
                f"At eight in ten of {sample['sites']} US landfills, the year after a metered one lay within {low:.2f} "
                f"to {high:.2f} of the rescaled model. For later years the band widens, by a rule that is untested."
            )
        if self.is_landfill and self._is_metered:
            limits.append(
                "Metered gas fills a gap at its month's rate, and leaves out a month under half covered."
            )
        if self.has_band:
            limits.append("The range of credits stands apart from that of the gas. Do not multiply the two.")
        return [*limits, "The outlook changes no official figure, and promises no delivery."]

    @property
    def sources(self) -> str:
        gas = {
            "real_sites": parameters.load("outlook_fit")["source"],
            "own_meters": parameters.load("outlook")["next_year"]["source"],
        }.get(self.outlook.basis)
        issuance = f"Issuance: {self.outlook.credits.source}."
        return f"Gas: {gas}. {issuance}" if gas else issuance
