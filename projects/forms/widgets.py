"""Controls that the design pages need beyond those drawn from the schema."""

import json
from functools import cached_property
from typing import Any

from pydantic.fields import FieldInfo

from calculations import parameters
from calculations.methodologies.monitoring_plan import MonitoredParameter
from calculations.parameters.countries import countries, regional_composition
from calculations.readers.grid.numbers import parse_typed_number
from core.forms.widgets import FormState, SharesWidget, Widget, as_typed

SPARE_ROWS = 3


class WasteGrid(Widget):
    """A row for each year or month, with its total or a cell for each waste type."""

    template = "projects/waste_grid.html"

    @property
    def types(self) -> list[str]:
        return list(self.form.context.suggestions["waste_types"])

    @cached_property
    def lines(self) -> list[tuple[str, str, list[str]]]:
        """Period, total and tonnes by type of each row that holds anything."""
        numbers = sorted(
            {int(n) for key in self.form.keys_below(self.name) if (n := key.partition(".")[0]).isdecimal()}
        )
        types = range(len(self.types))
        lines = [
            (self.typed(f"{n}.period"), self.typed(f"{n}.total"), [self.typed(f"{n}.{t}") for t in types])
            for n in numbers
        ]
        return [line for line in lines if line[0] or line[1] or any(line[2])]

    @property
    def rows(self) -> list[tuple[str, str, list[tuple[str, str]]]]:
        lines = self.lines + [("", "", [""] * len(self.types))] * SPARE_ROWS
        return [(period, total, list(zip(self.types, cells, strict=True))) for period, total, cells in lines]

    @property
    def by_type(self) -> bool:
        return any(any(cells) for _, _, cells in self.lines)

    def write(self, value: Any) -> None:
        for n, (period, deposit) in enumerate(sorted((value or {}).items())):
            self.put(period, f"{n}.period")
            if isinstance(deposit, dict):
                for name, tonnes in deposit.items():
                    self.put(tonnes, f"{n}.{self.types.index(name)}")
            else:
                self.put(deposit, f"{n}.total")

    def read(self) -> Any:
        history: dict[str, Any] = {}
        for period, total, cells in self.lines:
            if not period:
                self.blame("", "A row has tonnes but no year.")
            elif period in history:
                self.blame(period, "Listed twice.")
            elif total and any(cells):
                self.blame(period, "Give the total or the waste types, not both.")
            elif any(cells):
                history[period] = {
                    name: self._tonnes(period, cell)
                    for name, cell in zip(self.types, cells, strict=True)
                    if cell
                }
            elif total:
                history[period] = self._tonnes(period, total)
            else:
                self.blame(period, "Give its tonnes, or clear the row. Enter 0 for no waste.")
        return history or None

    def _tonnes(self, period: str, text: str) -> float | None:
        whole, _, decimals = text.partition(".")
        if (
            whole.isdecimal()
            and whole[0] != "0"
            and len(whole) <= 3
            and len(decimals) == 3
            and decimals.isdecimal()
        ):
            self.blame(period, f"Is {text} {whole}{decimals} t, or {text}0 t? Type it one of those ways.")
            return None
        try:
            return parse_typed_number(text)
        except ValueError as error:
            self.blame(period, str(error))
            return None

    def put(self, value: Any, suffix: object = "") -> None:
        text = as_typed(value)
        # A fourth decimal keeps a stored 37.451 from being asked about as a possible 37,451.
        super().put(
            f"{text}0" if isinstance(value, float) and len(text.partition(".")[2]) == 3 else text, suffix
        )


class CompositionWidget(SharesWidget):
    """With the IPCC's regional compositions as a starting point."""

    template = "projects/composition.html"

    @property
    def regions(self) -> dict[str, str]:
        return {region: json.dumps(shares) for region, shares in parameters.load("waste")["regions"].items()}

    @property
    def region_source(self) -> str:
        return parameters.load("waste")["composition_source"]

    @cached_property
    def proposed(self) -> dict[str, float] | None:
        """The shares that the source stands for, while it is still the one proposed for a country."""
        source = self.form.typed.get(f"{self.name}_source", "").strip()
        proposals = map(regional_composition, countries().values())
        return next((shares for shares, own in proposals if own == source), None)

    def read(self) -> Any:
        shares = super().read()
        if shares and self.proposed and not self.errors:
            given = {name: round(share, 9) for name, share in shares.items() if share}
            if given != self.proposed:
                self.blame("", "These are no longer the proposed shares. Give your own source for them.")
        return shares


class MonitoringPlanWidget(Widget):
    """Our text for each monitored parameter, ready to edit. Only what the user changed is stored."""

    template = "projects/monitoring_plan.html"
    TEXTS = {
        "measurement": "Measurement method",
        "frequency": "Frequency",
        "qa_qc": "QA/QC",
        "comment": "Comment",
    }

    def __init__(
        self, listed: list[MonitoredParameter], form: FormState, name: str, field: FieldInfo
    ) -> None:
        super().__init__(form, name, field)
        self.listed = {parameter.id: parameter for parameter in listed}

    @property
    def entries(self) -> list[tuple[str, MonitoredParameter | None, list[tuple[str, str, str]]]]:
        """Texts for equipment that the plan no longer has are shown too, so that none is lost."""
        ids = dict.fromkeys(
            [*self.listed, *(key.rpartition(".")[0] for key in self.form.keys_below(self.name))]
        )
        return [
            (
                id_,
                self.listed.get(id_),
                [(key, label, self.typed(f"{id_}.{key}")) for key, label in self.TEXTS.items()],
            )
            for id_ in ids
        ]

    def write(self, value: Any) -> None:
        own = {text["parameter"]: text for text in value or []}
        for id_ in [*self.listed, *own]:
            for key in self.TEXTS:
                self.put(own.get(id_, {}).get(key) or getattr(self.listed.get(id_), key, ""), f"{id_}.{key}")

    def read(self) -> Any:
        texts = []
        for id_, ours, typed in self.entries:
            if changed := {key: text for key, _, text in typed if text and text != getattr(ours, key, "")}:
                texts.append({"parameter": id_, **changed})
        return texts or None


class ConfirmationsWidget(Widget):
    """Each unverified item in words, with a line for its source. Those that touch this project come first."""

    template = "projects/confirmations.html"

    def __init__(self, touching: list[str], form: FormState, name: str, field: FieldInfo) -> None:
        super().__init__(form, name, field)
        self.touching = touching

    @property
    def items(self) -> list[tuple[str, str, str]]:
        """Id, words and typed source."""
        return [(item, words, self.typed(item)) for item, words in parameters.load("unverified").items()]

    def write(self, value: Any) -> None:
        for confirmed in value or []:
            self.put(confirmed["source"], confirmed["item"])

    def read(self) -> Any:
        return [{"item": item, "source": source} for item, _, source in self.items if source] or None
