"""The share of a landfill's methane potential that real sites collected. `benchmarks.fit_outlook` fits it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from calculations import parameters
from calculations.methodologies.acm0001.generation import climate_of, landfill_of
from calculations.tools.decay import decomposed_carbon_t
from calculations.trace.decay_sum import Array
from calculations.trace.figures import Trace
from calculations.trace.ledger import Ledger

_METHANE_PER_CARBON = 16 / 12 * 0.5 * 0.5
"""With the IPCC's F and DOC_f. They only set the scale that the fit then corrects, so a user's own do not count."""


class Decay(NamedTuple):
    """One waste type."""

    carbon_t: Mapping[int, float]
    """W·DOC, by the year of dumping."""
    k: float


@dataclass(frozen=True)
class SiteFacts:
    """All that the outlook knows of a landfill. Nothing here depends on the version, φ, OX or the plan."""

    climate: str
    mcf: float
    waste: list[Decay]

    @classmethod
    def of(cls, ledger: Ledger) -> "SiteFacts | None":
        """From a computed forecast. None if no climate is stated, as with only the user's own waste types."""
        landfill, trace = landfill_of(ledger), ledger.trace
        if landfill.climate is None and landfill.weather is None:
            return None
        if landfill.site_type:
            mcf = parameters.load("waste")["mcf"][landfill.site_type]
        else:
            mcf = min(figure.value for figure in trace.figures.values() if figure.key == "mcf")
        return cls(climate_of(ledger), mcf, _decaying(trace))

    def potential_t(self, years: range) -> Array:
        """The methane generated in each whole year by the yearly decay model, before φ and OX."""
        potential = np.zeros(len(years))
        for carbon_t, k in self.waste:
            first = min(*carbon_t, years[0])
            dumped = np.bincount([year - first for year in carbon_t], list(carbon_t.values())).astype(float)
            potential += decomposed_carbon_t(dumped, k, years[-1] + 1 - first)[-len(years) :]
        return potential * _METHANE_PER_CARBON * self.mcf

    def terms(self, year: int) -> dict[str, float]:
        """What the share may depend on, in that year."""
        dumping = [year for carbon_t, _ in self.waste for year, tonnes in carbon_t.items() if tonnes] or [
            year
        ]
        return {
            "tropical": self.is_tropical,
            "dry": self.climate.endswith("dry"),
            "log_age": math.log1p(max(year - min(dumping), 0)),
            "log_years_closed": math.log1p(max(year - max(dumping), 0)),
        }

    @property
    def is_tropical(self) -> bool:
        return self.climate.startswith("tropical")


def _decaying(trace: Trace) -> list[Decay]:
    waste = []
    for name, deposits in trace.deposits.items():
        doc, k = trace.find("", None, "doc", name), trace.find("", None, "k", name)
        if doc and k:
            yearly = trace.yearly_tonnes(deposits)
            waste.append(Decay({year: tonnes * doc.value for year, tonnes in yearly.items()}, k.value))
    return waste


def log_spread(site: SiteFacts) -> Array:
    """P10, P50 and P90 about the fitted share."""
    return np.array(parameters.load("outlook_fit")["spread"]["tropical" if site.is_tropical else "temperate"])


def collected_by_real_sites_t(site: SiteFacts, years: range) -> Array:
    """P10, P50 and P90 for each whole year. A term stops at the ends of what the sample shows."""
    fit = parameters.load("outlook_fit")
    log_shares = []
    for year in years:
        terms = site.terms(year)
        log_shares.append(
            fit["intercept"]
            + sum(
                term["slope"] * min(max(terms[name], term["least"]), term["most"])
                for name, term in fit["terms"].items()
            )
        )
    return site.potential_t(years)[:, None] * np.exp(np.add.outer(log_shares, log_spread(site)))
