"""Channels in words."""

from calculations.readers.logs.readings import Channel
from calculations.schema.logs import ELECTRICITY
from calculations.words import in_words

_FLOW_UNITS = {"normal": "Nm³", "actual": "m³", "mass": "kg"}
_UNITS = {
    "gas_temperature": "°C",
    "flare_temperature": "°C",
    "gas_pressure": "kPa absolute",
    "moisture": "kg/Nm³",
    "exhaust_methane": "mg/Nm³",
    "flame": "0 or 1",
    "running": "0 or 1",
}


def channel_name(channel: Channel) -> str:
    quantity = in_words(channel.quantity)
    return f"{quantity} of {channel.device}" if channel.device else quantity


def unit_of(channel: Channel) -> str:
    if channel.form:
        return _FLOW_UNITS[channel.form] + ("" if channel.totaliser else "/h")
    if channel.quantity in ELECTRICITY:
        return "kWh" if channel.totaliser else "kW"
    return _UNITS.get(channel.quantity, "fraction")


def reading_in_words(channel: Channel, value: float) -> str:
    unit = unit_of(channel)
    return f"{value * 100:g}%" if unit == "fraction" else f"{value:g} {unit}"
