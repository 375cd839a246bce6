"""The optional annex with the outlook, and the forecast's sensitivity to its parameters."""

from calculations.engine import Calculation
from calculations.result import Forecast, Percentiles, UncertaintyResult
from calculations.risk.monte_carlo import statements
from calculations.trace.notation import format_number
from core.documents.model import Block, Bullets, ChartBlock, Header, Heading, Paragraph, Table
from core.documents.results import TONNES, in_tonnes
from projects.documents.lender import basis_blocks, decision_blocks
from projects.documents.outlook import OutlookReport
from projects.documents.risk_charts import fan_chart, tornado_chart


def uncertainty_annex(calculation: Calculation, forecast: Forecast) -> list[Block]:
    stated, simulated = calculation.project.uncertainty, calculation.result.uncertainty
    if not (stated and stated.annex and simulated):
        return []
    report = OutlookReport(calculation)
    return [
        Heading("Annex: outlook and sensitivity of the forecast"),
        Paragraph(
            f"The official forecast is {in_tonnes(forecast.total.reductions)}, and nothing in this annex changes it."
        ),
        Heading("Outlook", 2),
        *decision_blocks(report),
        *basis_blocks(report),
        Heading("Sensitivity to the parameters", 2),
        *_draws(simulated, forecast),
        *_influences(simulated, forecast),
        Paragraph("What stayed fixed", "lead"),
        Bullets(
            [*simulated.fixed, "The equations themselves, and every input that this annex does not name"]
        ),
    ]


def _draws(simulated: UncertaintyResult, forecast: Forecast) -> list[Block]:
    # Worded afresh: a run of an earlier release has stored sentences that promise too much.
    worded = Bullets(statements(simulated.total, is_varied=bool(simulated.influences)))
    if not simulated.influences:
        return [worded]
    return [
        Paragraph(
            f"The forecast was computed again with {simulated.draws:,} simulated sets of inputs (seed "
            f"{simulated.seed}), of which {simulated.chance_of_forecast:.0%} reach it. The draws take the model as "
            "right, so they do not say what the project will deliver. Over the crediting period:"
        ),
        worded,
        ChartBlock(fan_chart(simulated, forecast)),
        _percentiles(simulated, forecast),
    ]


def _whole(tonnes: float) -> str:
    return format_number(round(tonnes))


def _percentiles(simulated: UncertaintyResult, forecast: Forecast) -> Table:
    def row(label: str, official: int, spread: Percentiles) -> list[str]:
        return [label, *map(_whole, (official, spread.p10, spread.p50, spread.p90))]

    titles = ("Official forecast", "10th percentile", "Median", "90th percentile")
    return Table(
        [Header("Year"), *(Header(title, TONNES, numeric=True) for title in titles)],
        [
            row(str(year.year), year.reported.reductions, spread)
            for year, spread in zip(forecast.years, simulated.years, strict=True)
        ],
        [row("Whole period", forecast.total.reductions, simulated.total)],
        "Reductions by year. Percentiles do not add up from year to year",
    )


def _influences(simulated: UncertaintyResult, forecast: Forecast) -> list[Block]:
    if not simulated.influences:
        return []
    rows = [
        (influence.label, f"−{influence.minus:.0%}", f"+{influence.plus:.0%}", influence.source)
        for influence in simulated.influences
    ]
    columns = [
        Header("Parameter", width=3),
        Header("Down to", numeric=True),
        Header("Up to", numeric=True),
        Header("Source", width=5),
    ]
    note = (
        "Each bar is the total with that parameter alone at its 10th and its 90th percentile; the line is the "
        "official forecast. Each parameter is drawn once for all years, from a triangle that peaks at the "
        "project's value."
    )
    return [
        ChartBlock(tornado_chart(simulated, forecast)),
        Paragraph(note, "note"),
        Table(columns, rows, caption="The ranges"),
    ]
