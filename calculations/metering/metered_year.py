"""What a methodology's ex-post equations start from."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from calculations.expressions import Expr, total
from calculations.ledger import Sheet
from calculations.schema.equipment import FLARES
from calculations.schema.periods import MonitoringPeriod
from calculations.tools.flows import Flows
from calculations.tools.gwp import gwp

if TYPE_CHECKING:  # Importing it would load the log readers for every forecast.
    from calculations.metering.device_year import DeviceYear


@dataclass
class MeteredYear:
    """One calendar year of one monitoring period."""

    sheet: Sheet
    period: MonitoringPeriod
    path: str
    flows: Flows
    devices: list["DeviceYear"]
    """Those that take gas; total meters are apart."""
    total_meter_t: Expr | None

    def sent_t(self) -> Expr:
        return self.sheet.derive("methane_sent_t", total(one.sent_t for one in self.devices))

    def destroyed_by(self, key: str, *kinds: str) -> Expr | None:
        """The methane destroyed by all devices of these kinds; None if there is no such device."""
        terms = [one.destroyed_t for one in self.devices if one.device.kind in kinds]
        return self.sheet.derive(key, total(terms), equation=f"metered_{key}") if terms else None

    def flare_emissions_tco2e(self) -> Expr | None:
        """PE_flare: what the flares, and meters shared with one, left unburnt."""
        flares = [device.id for device in self.sheet.project.devices if device.kind in FLARES]
        burning = [
            one for one in self.devices if any(name in flares for name in (one.device.id, *one.device.serves))
        ]
        if not burning:
            return None
        unburnt = total(one.sent_t for one in burning) - total(one.destroyed_t for one in burning)
        return self.sheet.derive("flare_emissions", unburnt * gwp(self.sheet))
