"""Fit the outlook's band to metered landfills, and write calculations/parameters/outlook_fit.toml.

    python -m benchmarks.fit_outlook lmop.csv

docs/outlook.md says where that table comes from, and which columns it has.
"""

import argparse
import csv
import math
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from benchmarks.measuring import ROOT
from calculations import parameters
from calculations.risk.outlook.real_sites import Decay, SiteFacts
from calculations.trace.decay_sum import Array

Mask = NDArray[np.bool_]
CANDIDATES = {
    "climate": ["tropical", "dry"],
    "age": ["log_age"],
    "closure": ["log_years_closed"],
    "size": ["log_potential"],
}
LEAST_GAIN = 0.01
"""In interval score, for a candidate to be kept."""
_QUANTILES = (0.1, 0.5, 0.9)
_TROPICAL_QUANTILES = (0.05, 0.5, 0.95)
"""Few sites are tropical and all are in the US, so their band is cut wider."""
_SOURCE = "US EPA, Landfill Methane Outreach Program database; US public domain"


@dataclass(frozen=True)
class Sample:
    states: Array
    log_shares: Array
    """Metered methane over the potential."""
    terms: dict[str, Array]

    @property
    def is_tropical(self) -> Mask:
        return self.terms["tropical"] == 1

    def where(self, chosen: Mask) -> "Sample":
        terms = {name: values[chosen] for name, values in self.terms.items()}
        return Sample(self.states[chosen], self.log_shares[chosen], terms)


class Model(NamedTuple):
    ranges: dict[str, Array]
    """Of each term: the middle nine tenths of the sample."""
    coefficients: Array
    temperate: Array
    tropical: Array

    def band(self, sample: Sample) -> Array:
        spread = np.where(sample.is_tropical[:, None], self.tropical, self.temperate)
        return (_design(sample, self.ranges) @ self.coefficients)[:, None] + spread


def site_of(row: dict[str, str]) -> SiteFacts:
    """The waste is spread evenly from the opening on, with the IPCC's composition for North America."""
    table, opened, closed = parameters.load("waste"), int(row["opened"]), int(row["closed"] or 9999)
    yearly_t = float(row["waste_in_place_t"]) / (min(closed, int(row["waste_year"])) - opened + 1)
    years = range(opened, min(closed, int(row["methane_year"])) + 1)
    waste = [
        Decay(dict.fromkeys(years, yearly_t * share * known["doc"]), known["k"][row["climate"]])
        for name, share in table["regions"]["North America"].items()
        if (known := table["types"].get(name))
    ]
    return SiteFacts(row["climate"], table["mcf"]["anaerobic_managed"], waste)


def read_sample(file: Path) -> Sample:
    rows = list(csv.DictReader(file.read_text(encoding="utf-8").splitlines()))
    log_shares, terms = [], []
    for row in rows:
        site, year = site_of(row), int(row["methane_year"])
        (potential,) = site.potential_t(range(year, year + 1))
        log_shares.append(math.log(float(row["methane_collected_t"]) / potential))
        terms.append(site.terms(year) | {"log_potential": math.log(potential)})
    columns = {name: np.array([known[name] for known in terms], float) for name in terms[0]}
    return Sample(np.array([row["state"] for row in rows]), np.array(log_shares), columns)


def _design(sample: Sample, ranges: dict[str, Array]) -> Array:
    clipped = (np.clip(sample.terms[name], *ends) for name, ends in ranges.items())
    return np.column_stack([np.ones(len(sample.states)), *clipped])


def fit(sample: Sample, kept: tuple[str, ...]) -> Model:
    """Least squares on logarithms, with the quantiles of what is left."""
    names = [name for candidate in kept for name in CANDIDATES[candidate]]
    ranges = {name: np.quantile(sample.terms[name], [0.05, 0.95], method="nearest") for name in names}
    design = _design(sample, ranges)
    coefficients = np.linalg.lstsq(design, sample.log_shares)[0]
    residuals = sample.log_shares - design @ coefficients
    tropical = _TROPICAL_QUANTILES if "climate" in kept else _QUANTILES
    return Model(ranges, coefficients, np.quantile(residuals, _QUANTILES), np.quantile(residuals, tropical))


def held_out(sample: Sample, kept: tuple[str, ...]) -> tuple[Array, Mask]:
    """Each site's 80% interval score, and whether the band holds it, when its state is left out of the fit."""
    band = np.zeros((len(sample.states), 3))
    for state in np.unique(sample.states):
        is_left_out = sample.states == state
        band[is_left_out] = fit(sample.where(~is_left_out), kept).band(sample.where(is_left_out))
    miss = np.maximum(np.maximum(band[:, 0] - sample.log_shares, sample.log_shares - band[:, 2]), 0)
    return band[:, 2] - band[:, 0] + 10 * miss, miss == 0


def choose(sample: Sample) -> tuple[str, ...]:
    """Prints every combination, and returns the best after `LEAST_GAIN` for each candidate."""
    costs, tropics = {}, sample.is_tropical
    for count in range(len(CANDIDATES) + 1):
        for kept in combinations(CANDIDATES, count):
            scores, holds = held_out(sample, kept)
            costs[kept] = scores.mean() + LEAST_GAIN * count
            print(
                f"{', '.join(kept) or 'plain quantiles':<30} {scores.mean():.3f} {holds.mean():.1%}   "
                f"tropical sites: {scores[tropics].mean():.3f} {holds[tropics].mean():.1%}"
            )
    return min(costs, key=costs.__getitem__)


def as_toml(sample: Sample, kept: tuple[str, ...]) -> str:
    model, (scores, holds) = fit(sample, kept), held_out(sample, kept)
    terms = (
        f"{name} = {{ slope = {slope:.4f}, least = {least:.4f}, most = {most:.4f} }}"
        for (name, (least, most)), slope in zip(model.ranges.items(), model.coefficients[1:], strict=True)
    )
    return "\n".join(
        [
            "# Written by `python -m benchmarks.fit_outlook`. ln(methane collected / potential) is the intercept,",
            "# plus each term's slope times its value, plus the spread.",
            "# The score and the coverage leave each site's state out of the fit.",
            f'source = "{_SOURCE}"',
            f"sites = {len(scores)}",
            f"tropical_sites = {sample.is_tropical.sum()}",
            f"interval_score = {scores.mean():.3f}",
            f"coverage = {holds.mean():.3f}",
            f"intercept = {model.coefficients[0]:.4f}",
            "\n[terms]",
            *terms,
            "\n[spread]",
            f"temperate = {model.temperate.round(4).tolist()}",
            f"tropical = {model.tropical.round(4).tolist()}\n",
        ]
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks.fit_outlook", description=__doc__)
    parser.add_argument("sites", type=Path)
    landfills = read_sample(parser.parse_args().sites)
    text = as_toml(landfills, choose(landfills))
    (ROOT / "calculations" / "parameters" / "outlook_fit.toml").write_text(text, encoding="utf-8")
    print(text)
