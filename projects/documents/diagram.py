"""The project's boundary and metering points, from its devices or else from its plan."""

from calculations.engine import Calculation
from calculations.methodologies.monitoring_plan import equipment
from calculations.schema.base import Span
from calculations.schema.equipment import DEVICE_KINDS, METERS, Device, Instrument
from core.documents.flow_diagram import Branch, FlowDiagram
from core.documents.model import Block, ChartBlock, Paragraph

_MOST_DRAWN = 8
_SOURCES = {"landfill": "Landfill", "farm": "Digester"}
_PRODUCTS = {"engine": "Electricity", "boiler": "Heat", "pipeline": "Gas"}
_TAGS = {
    "flow": ("F", "gas flow"),
    "methane": ("CH₄", "methane fraction"),
    "gas_temperature": ("T", "gas temperature"),
    "gas_pressure": ("P", "gas pressure"),
    "flare_temperature": ("Tf", "flare temperature"),
    "flame": ("Fl", "flame"),
    "exhaust_oxygen": ("O₂", "oxygen in the exhaust"),
    "exhaust_methane": ("Ex", "methane in the exhaust"),
    "electricity": ("E", "electricity"),
    "heat": ("H", "heat"),
}
_ON_THE_GAS = ("flow", "methane", "gas_temperature", "gas_pressure")
_PLANNED = {
    "enclosed_flare": ["flow", "flare_temperature"],
    "open_flare": ["flow", "flame"],
    "engine": ["flow", "electricity"],
    "boiler": ["flow", "heat"],
    "pipeline": ["flow"],
}
Line = tuple[str, str, list[str]]
"""A name, its kind of device, and the quantities measured there."""


def diagram(calculation: Calculation, span: Span) -> list[Block]:
    project = calculation.project
    if devices := [device for device in project.devices if device.kind not in METERS]:
        instruments = [
            instrument
            for instrument in project.instruments
            if (instrument.in_service_from or span.start) <= span.end
            and (instrument.in_service_to or span.end) >= span.start
        ]
        main, lines = _recorded(project.devices, devices, instruments)
        basis = "Drawn from the devices and instruments on record; a point with no instrument on record is absent."
    else:
        planned = equipment(calculation)
        main = ["methane"]
        lines = [(DEVICE_KINDS[kind], kind, points) for kind, points in _PLANNED.items() if kind in planned]
        basis = (
            "No device is on record, so this shows the uses that the plan allows and proposes their metering."
        )
    if not lines:
        return [Paragraph("No device is on record, and there is no plan to draw from.")]
    everywhere = {*main, *(quantity for _, _, measured in lines for quantity in measured)}
    legend = "; ".join(f"{tag} {words}" for quantity, (tag, words) in _TAGS.items() if quantity in everywhere)
    drawing = FlowDiagram(
        "Project boundary and metering points",
        _SOURCES[calculation.methodology.site],
        _tags(main),
        [_branch(*line) for line in lines],
    )
    return [ChartBlock(drawing), Paragraph(f"{basis} {legend}{'.' if legend else ''}".strip(), "note")]


def _recorded(
    every: list[Device], devices: list[Device], instruments: list[Instrument]
) -> tuple[list[str], list[Line]]:
    def measured_at(names: set[str | None]) -> list[str]:
        return [instrument.quantity for instrument in instruments if instrument.device in names]

    def line(name: str, same: list[Device]) -> Line:
        names: set[str | None] = {device.id for device in same}
        names |= {meter.id for meter in every if names.intersection(meter.serves)}
        shared = [quantity for quantity in measured_at({None}) if quantity in _PLANNED[same[0].kind][1:]]
        return name, same[0].kind, measured_at(names) + shared

    on_main = measured_at({None, *(meter.id for meter in every if meter.kind == "total_meter")})
    main = [quantity for quantity in on_main if quantity in _ON_THE_GAS]
    if len(devices) <= _MOST_DRAWN:
        return main, [line(device.id, [device]) for device in devices]
    by_kind = {kind: [device for device in devices if device.kind == kind] for kind in _PLANNED}
    return main, [line(f"{len(same)} of this kind", same) for same in by_kind.values() if same]


def _tags(quantities: list[str]) -> list[str]:
    return [tag for quantity, (tag, _) in _TAGS.items() if quantity in quantities]


def _branch(name: str, kind: str, measured: list[str]) -> Branch:
    return Branch(
        name,
        "" if name == DEVICE_KINDS[kind] else DEVICE_KINDS[kind],
        _tags([quantity for quantity in measured if quantity in _ON_THE_GAS]),
        _tags([quantity for quantity in measured if quantity not in _ON_THE_GAS]),
        _PRODUCTS.get(kind, "Exhaust"),
    )
