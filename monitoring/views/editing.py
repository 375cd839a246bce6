"""The forms of monitoring's records."""

from calculations.schema import equipment
from core.forms.schema_form import Panel
from monitoring.forms.period import period_context
from monitoring.models import Device, Instrument, Period
from projects.views.editing import RecordKind

DEVICES = RecordKind(
    Device, "devices", "device", "equipment", [Panel("Device", list(equipment.Device.model_fields))]
)
INSTRUMENTS = RecordKind(
    Instrument,
    "instruments",
    "instrument",
    "equipment",
    [Panel("Instrument", list(equipment.Instrument.model_fields))],
)
_DATES = Panel(
    "Dates", ["start", "end"], "Both days count. Periods may not overlap or leave the crediting period."
)
PERIODS = RecordKind(
    Period,
    "monitoring_periods",
    "period",
    "periods",
    [
        _DATES,
        Panel(
            "Energy",
            [
                "electricity_consumed_mwh",
                "electricity_generated_mwh",
                "heat_generated_tj",
                "fuels",
                "heat_readings",
                "installed_capacity_mw",
            ],
            "What was metered in this period's days of each year.",
        ),
        Panel(
            "Gas records",
            ["totals", "methane_samples", "operating_hours"],
            "None is needed where the logs have it all.",
        ),
        Panel(
            "Herds and plant",
            [
                "herds",
                "herds_reading",
                "days_operated",
                "stores",
                "default_methane",
                "methane_from_electricity",
            ],
        ),
        Panel("Other sources", ["transport", "composting", "digestate_m3", "digestate_cod_t_m3", "sludge"]),
        Panel(
            "Farm records", ["inspections", "sludge_applications"], "Each farm needs both in every period."
        ),
        Panel("Gaps and exclusions", ["exclusions", "substitution"]),
        Panel("Against the forecast", ["forecast_explanation"]),
        Panel(
            "The monitoring report",
            ["report_version", "deviations", "texts"],
            "An empty section prints as a placeholder. These words may change after the period is frozen.",
        ),
    ],
    first_panels=[_DATES],
    above="monitoring/count_import.html",
    adapt=period_context,
)
