"""Heat from readings of steam or hot air."""

from calculations.schema.periods import HeatReading, MonitoringPeriod
from calculations.tools import enthalpy
from calculations.trace.expressions import Expr, total
from calculations.trace.ledger import Sheet


def heat_from_readings_tj(sheet: Sheet, period: MonitoringPeriod, path: str) -> Expr | None:
    """Mass × (enthalpy out − enthalpy in), over the year's readings."""
    if not period.heat_readings:
        return None
    heats = [
        _heat_tj(sheet, reading, f"{path}.heat_readings.{n}", f"reading {n + 1}")
        for n, reading in enumerate(period.heat_readings)
        if reading.start.year == sheet.year
    ]
    return sheet.derive("heat_generated_tj", total(heats))


def _heat_tj(sheet: Sheet, reading: HeatReading, path: str, label: str) -> Expr:
    hot_c, cold_c, pressure = reading.temperature_c, reading.inlet_temperature_c, reading.pressure_kpa
    if pressure is None:
        values = enthalpy.AIR_KJ_PER_KG_K * hot_c, enthalpy.AIR_KJ_PER_KG_K * cold_c
        basis = f"{enthalpy.AIR_KJ_PER_KG_K} kJ/(kg·K), dry air"
    else:
        values = (
            enthalpy.steam_kj_per_kg(hot_c, pressure, path),
            enthalpy.feed_water_kj_per_kg(cold_c, pressure, path),
        )
        basis = f"IAPWS-IF97, {pressure:,g} kPa"
    leaving = sheet.measured("enthalpy_out", values[0], f"{basis}, {hot_c:g} °C", label)
    entering = sheet.measured("enthalpy_in", values[1], f"{basis}, {cold_c:g} °C", label)
    mass = sheet.given("heat_medium_t", reading.mass_t, f"{path}.mass_t", qualifier=label)
    return sheet.derive("reading_heat_tj", mass * (leaving - entering) / 1_000_000, label)
