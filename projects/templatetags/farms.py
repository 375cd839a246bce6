from typing import Any

from django import template

from calculations.parameters.countries import countries

register = template.Library()


@register.filter
def place_of_farm(farm: dict[str, Any]) -> str:
    """Its IPCC region, and the country where that is what gives it."""
    if "region" in farm or "country" not in farm:
        return farm.get("region", "–")
    country = countries()[farm["country"]]
    return f"{country.livestock_region or 'To be chosen'} (for {country.name})"
