"""What exclusions and late calibration took from each monitoring period, as figures of the workbook."""

from collections.abc import Iterator

from calculations.expressions import Node
from calculations.metering.reasons import LOSSES
from calculations.trace import Figure, Trace, figure_id
from core.documents.figures import grouped
from core.documents.workbook.formulas import value_of
from core.documents.workbook.workings import Workings

SHOWN_LOSSES = {"excluded": "excluded", "calibration": "late"}
"""With the subscript of each."""
_CALIBRATION_RULE = "late_calibration"
_SHARES_KEPT = {"included_share": "excluded", "served_share": "excluded", "calibration_factor": "calibration"}


def loss_total_id(scope: str, loss: str, unit: str) -> str:
    """`unit` is `t` or `tco2e`."""
    return figure_id(scope, None, f"total_lost_{loss}_{unit}")


def record_losses(workings: Workings) -> None:
    """Over the devices that take gas, as in the methane balance: a total meter would count it twice."""
    trace = workings.trace
    sent = grouped(
        (one for one in trace.figures.values() if one.key == "device_sent_t"), lambda one: one.scope
    )
    for scope, devices in sent.items():
        for loss in SHOWN_LOSSES:
            _record_loss(workings, scope, loss, devices)


def _record_loss(workings: Workings, scope: str, loss: str, devices: list[Figure]) -> None:
    trace = workings.trace
    confirmed = any(one.item == _CALIBRATION_RULE for one in workings.calculation.project.confirmations)
    doubt = _CALIBRATION_RULE if loss == "calibration" and not confirmed else ""

    def record(key: str, year: int | None, formula: Node, source: str) -> str:
        base, unit = ("M", "t CH₄") if key.endswith("_t") else ("E", "t CO₂e")
        symbol = f"{base}_{SHOWN_LOSSES[loss]}{',y' if year else ''}"
        label = f"Not credited{'' if year else ', all years'}: {LOSSES[loss].lower()}"
        name, value = figure_id(scope, year, key), value_of(trace, formula)
        figure = Figure(name, key, symbol, unit, label, value, scope, year, formula=formula, source=source)
        figure.unverified = doubt if value else ""
        return workings.add(figure).id

    yearly: dict[str, list[str]] = {"t": [], "tco2e": []}
    for year, own in grouped(devices, lambda figure: figure.year).items():
        terms = [term for device in own for term in _taken(trace, device.id, loss)]
        if logged := [
            one.id for d in own if (one := trace.find(scope, year, f"lost_{loss}_nm3", d.qualifier))
        ]:
            terms.append(["*", ["sum", *logged], _shared(trace, year, "methane_density")])
        if terms:
            tonnes = record(f"lost_{loss}_t", year, ["sum", *terms], "From the hours and the entered totals")
            weighed = ["*", tonnes, _shared(trace, year, "gwp")]
            yearly["t"].append(tonnes)
            yearly["tco2e"].append(
                record(f"lost_{loss}_tco2e", year, weighed, "Before any efficiency or cap")
            )
    for unit, names in yearly.items():
        if names:
            record(f"total_lost_{loss}_{unit}", None, ["sum", *names], "The sum over years")


def _shared(trace: Trace, year: int | None, key: str) -> str:
    figure = trace.find("", year, key) or trace.find("", None, key)
    assert figure, f"{key} was not recorded"
    return figure.id


def _taken(trace: Trace, node: Node | None, loss: str) -> Iterator[Node]:
    """Wherever an entered total is multiplied by the share that this loss leaves, the rest of it."""
    if isinstance(node, str):
        yield from _taken(trace, trace.figures[node].formula, loss)
    elif isinstance(node, list):
        share = node[-1]
        if node[0] == "*" and isinstance(share, str) and _SHARES_KEPT.get(trace.figures[share].key) == loss:
            yield ["*", node[1], ["-", 1, share]]
        for operand in node[1:]:
            yield from _taken(trace, operand, loss)
