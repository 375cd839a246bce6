"""What a law asks of two plants. Each measure gives figures by name, read from the result JSON."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

from tests.calculations.laws.plant import Plant

TOLERANCE_T = 1e-6
Figures = dict[str, float]


def _rows(plant: Plant) -> list[tuple[dict, dict]]:
    return [(period, row) for period in plant.results for row in period["years"]]


def _by_year(plant: Plant, key: str) -> Figures:
    sums = Counter()
    for _, row in _rows(plant):
        sums[f"{key} of {row['year']}"] += row[key]
    return dict(sums)


def yearly_claims(plant: Plant) -> Figures:
    return _by_year(plant, "reductions_tco2e")


def yearly_methane_destroyed(plant: Plant) -> Figures:
    return _by_year(plant, "methane_destroyed_t")


def claims_to_date(plant: Plant) -> Figures:
    """Summed within each year, since a period may use the room under a cap that an earlier one left."""
    figures, sums = {}, Counter()
    for period, row in _rows(plant):
        for key in ("reductions_tco2e", "type_i_tco2e"):
            sums[key, row["year"]] += row.get(key, 0)
            figures[f"{key} of {row['year']} to {period['end']}"] = sums[key, row["year"]]
    return figures


def first_period(plant: Plant) -> Figures:
    period = plant.results[0]
    figures = {
        key: period["issuance"][key] for key in ("carried_in", "adjustment", "issuable", "carried_out")
    }
    for row in period["years"]:
        figures |= {f"{key} of {row['year']}": value for key, value in row.items() if key != "reported"}
    return figures


def account(plant: Plant) -> Figures:
    figures = claims_to_date(plant)
    return figures | {
        f"issuable to {period['end']}": period["issuance"]["issuable"] for period in plant.results
    }


def settled_claim(plant: Plant) -> Figures:
    adjustments = sum(period["issuance"]["adjustment"] for period in plant.results)
    return {"claim with its adjustments": sum(yearly_claims(plant).values()) + adjustments}


@dataclass(frozen=True)
class Comparison:
    change: str
    before: Plant
    after: Plant
    measure: Callable[[Plant], Figures]
    may_fall: bool = False
    tolerance_t: float = TOLERANCE_T

    def breaks(self) -> list[str]:
        before, after = self.measure(self.before), self.measure(self.after)
        assert before.keys() == after.keys()
        rises = {name: after[name] - before[name] for name in before}
        return [
            f"{self.change}: {name} goes from {before[name]:.6f} to {after[name]:.6f}"
            for name, rise in rises.items()
            if not (rise if self.may_fall else abs(rise)) <= self.tolerance_t
        ]
