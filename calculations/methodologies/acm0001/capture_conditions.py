"""The conditions that ACM0001 v19 sets beside those on its baseline. They change no figure."""

from calculations.methodologies.conditions import Condition
from calculations.schema.selection import CaptureConditions

_PATH = "baseline_selection.applicability"


def capture_conditions(answers: CaptureConditions, reference: str, *, claims_heat: bool) -> list[Condition]:
    def condition(text: str, key: str, holds: bool | None, remark: str = "") -> Condition:
        return Condition(text, reference, f"{_PATH}.{key}", holds, remark)

    text = "The project installs a new capture system, or invests in an existing one."
    remark = {"new": "It is new.", "existing": "It exists.", None: ""}[answers.capture_system]
    listed = [condition(text, "capture_system", True if answers.capture_system else None, remark)]
    if answers.capture_system == "existing":
        text = "The existing system's gas was vented or flared, and not used."
        listed.append(condition(text, "gas_unused_before", answers.gas_unused_before))
        text = "An active system's gas is collected apart, or its past capture and flaring are on record."
        listed.append(condition(text, "earlier_gas_known", answers.earlier_gas_known))
    if claims_heat:
        text = "Heat is made in a boiler, air heater, brick kiln or glass furnace."
        listed.append(condition(text, "heat_equipment_listed", answers.heat_equipment_listed))
    spared = None if answers.reduces_recycling is None else not answers.reduces_recycling
    text = "The project does not reduce the recycling of organic waste."
    return [*listed, condition(text, "reduces_recycling", spared, answers.recycling_evidence)]
