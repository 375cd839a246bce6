from typing import get_args

import pytest

from calculations import parameters
from calculations.errors import InputError
from calculations.parameters.countries import countries, country_names
from calculations.schema.farms import Farm, Region
from calculations.schema.project import zone_names
from tests.builders import refusal, run
from tests.farm_builders import V21, farm, farm_project, herd

BY_DEFAULTS = herd(vs_kg_day=None, b0=None)


def test_every_country_has_a_name_and_regions_that_the_ipcc_has():
    assert {country.waste_region for country in countries().values()} == set(
        parameters.load("waste")["regions"]
    )
    assert {country.livestock_region for country in countries().values()} == {*get_args(Region), None}
    assert {country.time_zone for country in countries().values()} <= {*zone_names(), None}
    assert all(len(name) > 2 for name in country_names().values())


@pytest.mark.parametrize("kind", ["waste", "livestock"])
def test_no_country_is_in_two_regions(kind):
    codes = " ".join(parameters.load("countries")[kind].values()).split()
    assert len(codes) == len(set(codes))


@pytest.mark.parametrize(
    ("code", "waste", "livestock", "zone"),
    [
        ("TH", "South-Eastern Asia", "Asia", "Asia/Bangkok"),
        ("MX", "Central America", "Latin America", None),
        ("IN", "South-Central Asia", "Indian Subcontinent", "Asia/Kolkata"),
        ("FJ", "Rest of Oceania", None, "Pacific/Fiji"),
    ],
)
def test_what_a_country_proposes(code, waste, livestock, zone):
    country = countries()[code]
    assert (country.waste_region, country.livestock_region, country.time_zone) == (waste, livestock, zone)


def test_a_farm_takes_its_countrys_region_unless_it_names_one():
    def calculated(**place):
        return run(farm_project(V21, farms=[farm(BY_DEFAULTS, **place)]))

    by_country, by_region = calculated(country="TH"), calculated(country="DE", region="Asia")
    assert by_country.result.ex_ante == by_region.result.ex_ante != calculated(country="DE").result.ex_ante
    assert "region by country" in set(by_country.trace.rulings) - set(by_region.trace.rulings)


def test_a_country_between_regions_is_asked_for_one():
    assert refusal(farm_project(V21, farms=[farm(BY_DEFAULTS, country="FJ")])).path == "farms.0.region"


@pytest.mark.parametrize("country", ["Brazil", ["BR"]])
def test_a_country_goes_by_its_code(country):
    with pytest.raises(InputError, match="country: Should be a country's two-letter code"):
        Farm.parse(farm(country=country))
