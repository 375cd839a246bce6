"""The choice of the baseline scenario, and the conditions under which ACM0001 applies."""

from typing import Literal, Self

from pydantic import model_validator

from calculations.parameters.features import Feature
from calculations.schema.base import (
    REQUIRED,
    Amount,
    Day,
    Flag,
    KeyProblemError,
    Line,
    Name,
    Prose,
    Section,
    entry,
)

VERDICTS = {
    "kept": "Kept",
    "unrealistic": "Ruled out: not realistic (step 1)",
    "unlawful": "Ruled out: against regulations (step 1)",
    "unattractive": "Ruled out: economically unattractive (step 3)",
    "barrier": "Ruled out: prohibitive barriers (step 3)",
}


class Alternative(Section):
    verdict: Literal["kept", "unrealistic", "unlawful", "unattractive", "barrier"] | None = entry(
        "Verdict", labels=VERDICTS
    )
    reason: Line = entry("Reason", default="")

    @model_validator(mode="after")
    def _has_a_reason(self) -> Self:
        if self.verdict and not self.reason:
            raise KeyProblemError("reason", "Say why it is kept or ruled out.")
        return self


class EmittingAlternative(Alternative):
    emission_factor: Amount | None = entry(
        "Emission factor",
        "t CO₂ per MWh or TJ",
        "Needed only to rank it against another that is kept.",
        when={"verdict": ["kept"]},
    )


class Regulation(Section):
    title: Name = entry("Regulation or contract", default=REQUIRED)
    requirement: Line = entry("What it requires", default=REQUIRED)
    requires_destruction: Flag = entry("It requires methane to be destroyed", default=REQUIRED)
    reviewed_on: Day = entry("Last reviewed", note="Review it again at each renewal.", default=REQUIRED)


class CaptureConditions(Section):
    capture_system: Literal["new", "existing"] | None = entry(
        "The project",
        labels={
            "new": "Installs a capture system where there was, or would have been, none",
            "existing": "Invests in an existing capture system",
        },
    )
    gas_unused_before: Flag | None = entry(
        "Its gas was vented or flared, and not used", when={"capture_system": ["existing"]}
    )
    earlier_gas_known: Flag | None = entry(
        "It is passive, or its gas is collected apart, or its past capture and flaring are on record",
        when={"capture_system": ["existing"]},
    )
    heat_equipment_listed: Flag | None = entry(
        "Heat is made in a boiler, air heater, brick kiln or glass furnace"
    )
    reduces_recycling: Flag | None = entry("The project reduces the recycling of organic waste")
    recycling_evidence: Line = entry("Evidence on recycling", default="")


class BaselineSelection(Section):
    applicability: CaptureConditions = entry(
        "Conditions", default=CaptureConditions, only=Feature.CAPTURE_CONDITIONS
    )
    combined_tool: Flag = entry("We use the Combined tool, with the same steps", default=False)
    regulations: list[Regulation] = entry(
        "Regulations", note="If none applies, record the one that says so.", default=list, max_length=100
    )
    lfg1: Alternative = entry("LFG1: the project, without credits", default=Alternative)
    lfg2: Alternative = entry("LFG2: the gas is released, or partly captured and flared", default=Alternative)
    p1: Alternative = entry("P1: power from landfill gas, without credits", default=Alternative)
    p2: EmittingAlternative = entry("P2: a fossil cogeneration plant", default=EmittingAlternative)
    p3: Alternative = entry("P3: a renewable cogeneration plant", default=Alternative)
    p4: EmittingAlternative = entry("P4: a fossil captive power plant", default=EmittingAlternative)
    p5: Alternative = entry("P5: a renewable captive power plant", default=Alternative)
    p6: EmittingAlternative = entry("P6: power plants on the grid", default=EmittingAlternative)
    h1: Alternative = entry("H1: heat from landfill gas, without credits", default=Alternative)
    h2: EmittingAlternative = entry("H2: a fossil cogeneration plant", default=EmittingAlternative)
    h3: Alternative = entry("H3: a renewable cogeneration plant", default=Alternative)
    h4: EmittingAlternative = entry("H4: fossil boilers", default=EmittingAlternative)
    h5: Alternative = entry("H5: renewable boilers", default=Alternative)
    h6: EmittingAlternative = entry("H6: another source, such as district heat", default=EmittingAlternative)
    h7: EmittingAlternative = entry(
        "H7: other technologies, such as heat pumps or solar", default=EmittingAlternative
    )
    fuel: Line = entry("Baseline fuel", note="For a captive plant or a boiler.", default="")
    fuel_justification: Prose = entry(
        "Why this fuel, and that it is available without constraint", default=""
    )
