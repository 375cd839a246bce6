"""The devices, and the instruments with their calibrations."""

from collections.abc import Sequence

from calculations.programmes.outline import Outline
from calculations.schema.equipment import DEVICE_KINDS, Calibration, Device, Instrument
from calculations.trace.notation import format_number
from calculations.words import in_words
from core.documents.concerns import CALIBRATION_FAULTS, unverified_item
from core.documents.figures import FEW_QUALIFIERS, NO_VALUE
from core.documents.model import Block, Bullets, Header, Paragraph, Table
from monitoring.documents.period import ReportedPeriod


def percent(fraction: float) -> str:
    return f"{format_number(100 * fraction)}%"


def equipment(period: ReportedPeriod) -> list[Block]:
    rows = [(device.id, DEVICE_KINDS[device.kind], _particulars(device)) for device in period.project.devices]
    columns = [Header("Device", width=2), Header("Kind", width=2), Header("Particulars", width=6)]
    return [
        Table(columns, rows, caption="Devices") if rows else Paragraph("No device is on record."),
        *_instrument_tables(period),
        *_late_calibrations(period),
    ]


def _particulars(device: Device) -> str:
    parts = []
    if device.temperature_c and device.flow_nm3_h:
        heat, flow = (
            " to ".join(map(format_number, ends)) for ends in (device.temperature_c, device.flow_nm3_h)
        )
        parts += [
            f"The maker's limits: {heat} °C, {flow} Nm³/h.",
            f"Efficiency: {device.efficiency or 'default'}.",
        ]
    if device.low_height:
        parts.append("A low flare.")
    if device.standby:
        parts.append("On standby.")
    if device.farm:
        parts.append(f"At {device.farm}.")
    if device.serves:
        parts.append(f"Serves {', '.join(device.serves)}.")
    return " ".join(parts) or NO_VALUE


def _in_service(period: ReportedPeriod) -> list[Instrument]:
    start, end = period.records.start, period.records.end
    return [
        instrument
        for instrument in period.project.instruments
        if (instrument.in_service_from or start) <= end and (instrument.in_service_to or end) >= start
    ]


def _calibrations(period: ReportedPeriod, instrument: Instrument) -> list[Calibration]:
    """From the last one before the period to the first one after it, whose error can set a penalty."""
    every = sorted(instrument.calibrations, key=lambda calibration: calibration.date)
    before = [calibration for calibration in every if calibration.date < period.records.start]
    after = [calibration for calibration in every if calibration.date > period.records.end]
    return [*before[-1:], *every[len(before) : len(every) - len(after)], *after[:1]]


def _instrument_tables(period: ReportedPeriod) -> list[Block]:
    instruments = _in_service(period)
    if not instruments:
        return [Paragraph("No instrument is on record for this period.", "warning")]
    rows = [
        (
            instrument.id,
            f"{in_words(instrument.quantity)} {instrument.direction or ''}".rstrip(),
            instrument.device or "all",
            instrument.model or NO_VALUE,
            percent(instrument.accuracy),
            NO_VALUE if instrument.planned_accuracy is None else percent(instrument.planned_accuracy),
            _service(period.outline, instrument),
        )
        for instrument in instruments
    ]
    columns = [
        *(Header(title, width=1.5) for title in ("Instrument", "Measures", "Device", "Make and model")),
        *(Header(title, numeric=True, width=1.25) for title in ("Permissible error", "Error in the plan")),
        Header("In service", width=1.7),
    ]
    calibrations = [
        (
            instrument.id,
            period.outline.short_day(done.date),
            _due(period.outline, instrument, done),
            NO_VALUE if done.error_found is None else percent(done.error_found),
            done.certificate or NO_VALUE,
        )
        for instrument in instruments
        for done in _calibrations(period, instrument)
    ]
    titles = ("Instrument", "Calibrated on", "Next one due", "Error found", "Certificate")
    return [
        Table(columns, rows, caption="Instruments"),
        Table([Header(title) for title in titles], calibrations, caption="Calibrations")
        if calibrations
        else Paragraph("No calibration is on record.", "warning"),
    ]


def _due(outline: Outline, instrument: Instrument, calibration: Calibration) -> str:
    due, certified = map(outline.short_day, (instrument.due(calibration), calibration.due))
    return due if due == certified else f"{due} by the plan; {certified} by the certificate"


def _service(outline: Outline, instrument: Instrument) -> str:
    ends = {"from": instrument.in_service_from, "to": instrument.in_service_to}
    return "\n".join(f"{word} {outline.short_day(day)}" for word, day in ends.items() if day) or "throughout"


def _late_calibrations(period: ReportedPeriod) -> list[Block]:
    late = period.messages(*CALIBRATION_FAULTS)
    if not late:
        return []
    doubts = [
        finding.message for finding in period.findings if unverified_item(finding) == "late_calibration"
    ]
    return [
        Paragraph("Late or failed calibration", "lead"),
        Bullets([*late, *period.messages("calibration_penalty")]),
        *(Paragraph(doubt, "warning") for doubt in doubts),
    ]


def instruments_in_words(period: ReportedPeriod, quantity: str, devices: Sequence[str]) -> str:
    """For the table of a monitored parameter."""
    measuring = [
        instrument
        for instrument in _in_service(period)
        if instrument.quantity == quantity and instrument.device in (None, *devices)
    ]
    if len(measuring) > FEW_QUALIFIERS:
        return f"{len(measuring)} instruments, listed in {period.outline.where('equipment')}."
    lines, day = [], period.outline.short_day
    for instrument in measuring:
        dates = ", ".join(
            f"{day(done.date)} (next due {day(instrument.due(done))})"
            for done in _calibrations(period, instrument)
        )
        name = f"{instrument.id} ({instrument.model})" if instrument.model else instrument.id
        lines.append(
            f"{name}, ±{percent(instrument.accuracy)}. "
            + (f"Calibrated {dates}." if dates else "No calibration.")
        )
        path = f"instruments.{period.project.instruments.index(instrument)}.calibrations"
        lines += [
            late.message for late in period.findings if late.code in CALIBRATION_FAULTS and late.path == path
        ]
    return "\n".join(lines) or "No instrument is on record."
