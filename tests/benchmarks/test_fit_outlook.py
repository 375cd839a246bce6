"""The fitting script, on simulated landfills whose law is known."""

import tomllib

import numpy as np
from pytest import approx

from benchmarks import fit_outlook


def test_it_finds_the_one_term_that_matters(tmp_path):
    random, lines = np.random.default_rng(1), []
    noise = random.normal(0, 0.3, 400)
    for n in range(400):
        row = {
            "state": f"S{n % 8}",
            "opened": str(random.integers(1950, 1995)),
            "closed": "",
            "waste_year": "2022",
        }
        row |= {"waste_in_place_t": str(random.uniform(1e6, 9e6)), "methane_year": "2022"}
        row["climate"] = "tropical_wet" if n % 3 == 0 else "temperate_wet"
        (potential,) = fit_outlook.site_of(row).potential_t(range(2022, 2023))
        share = (0.2 if n % 3 == 0 else 0.6) * np.exp(noise[n])
        row["methane_collected_t"] = str(potential * share)
        lines.append(",".join(row.values()))
    (tmp_path / "sites.csv").write_text("\n".join([",".join(row), *lines]))
    sample = fit_outlook.read_sample(tmp_path / "sites.csv")
    assert fit_outlook.choose(sample) == ("climate",)
    fitted = tomllib.loads(fit_outlook.as_toml(sample, ("climate",)))
    assert (fitted["intercept"], fitted["terms"]["tropical"]["slope"]) == approx(
        np.log([0.6, 1 / 3]), abs=0.06
    )
    assert fitted["spread"]["temperate"] == approx(
        np.quantile(noise - noise.mean(), [0.1, 0.5, 0.9]), abs=0.03
    )
