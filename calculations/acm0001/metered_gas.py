"""Ex post: the methane that the meters show destroyed."""

from calculations.acm0001.gas import GasYear
from calculations.expressions import minimum, total
from calculations.metering.metered_year import MeteredYear
from calculations.schema.equipment import FLARES, METERS


def metered_gas(year: MeteredYear, *, total_meter_caps: bool) -> GasYear:
    """MD_project or F_PJ: the sum over flares, engines, boilers and the pipeline."""
    sheet = year.sheet
    if not year.devices:
        message = "No flare, engine, boiler or pipeline is on record, so no methane is destroyed."
        sheet.ledger.flag("data_gap", message, "devices")
    flared = year.destroyed_by("flared_methane_t", *FLARES)
    if year.flare_emissions_tco2e() and total_meter_caps:
        sheet.ledger.rule("one density")
    engines = year.destroyed_by("engine_methane_t", "engine")
    boilers = year.destroyed_by("boiler_methane_t", "boiler")
    pipeline = year.destroyed_by("pipeline_methane_t", "pipeline")
    shared = year.destroyed_by("shared_methane_t", "shared_meter")
    destroyed, equation = total([flared, engines, boilers, pipeline, shared]), "devices_destroyed_t"
    if total_meter_caps and year.total_meter_t:
        destroyed, equation = (
            minimum(sheet.derive("devices_destroyed_t", destroyed), year.total_meter_t),
            "total_meter_cap",
        )
    elif total_meter_caps and any(device.kind not in (*FLARES, *METERS) for device in sheet.project.devices):
        sheet.ledger.flag(
            "no_total_meter", "The site uses its gas, but no total meter is on record.", "devices"
        )
    destroyed = sheet.derive("methane_destroyed_t", destroyed, equation=equation)
    for_energy = sum(part.value for part in (engines, boilers, shared) if part)
    return GasYear(sheet, year.flows, year.sent_t(), destroyed, for_energy, boilers, pipeline)
