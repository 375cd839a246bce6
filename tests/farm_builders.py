"""Small AMS-III.D project files for tests. Every input is invented."""

from tests.builders import changed

V12, V21 = "AMS-III.D v12", "AMS-III.D v21"
LAGOON = "uncovered_anaerobic_lagoon"
POTENTIAL_T = 1000 * 0.5 * 365 * 0.4 * 0.00067
"""The methane that the manure of `herd()` could give in a year. Its lagoon would have emitted 0.8 of it."""
FLARE = {
    "id": "flare",
    "kind": "enclosed_flare",
    "temperature_c": [850, 1200],
    "flow_nm3_h": [100, 1500],
    "low_height": False,
}
ENGINE = {"id": "engine", "kind": "engine"}


def herd(**changes) -> dict:
    figures = {"animal": "market_swine", "head": 1000, "vs_kg_day": 0.5, "b0": 0.4, "source": "Invented"}
    return changed(figures | {"systems": [{"system": LAGOON, "share": 1, "mcf": 0.8}]}, **changes)


def farm(*herds: dict, **changes) -> dict:
    return changed({"name": "Farm", "herds": list(herds) or [herd()]}, **changes)


def farm_project(methodology: str = V12, **changes) -> dict:
    """One farm with no energy use: 2009 to 2015 under v12 (GWP 21 at first), 2021 to 2027 under v21 (GWP 28)."""
    first = 2009 if methodology == V12 else 2021
    project = {
        "format": 1,
        "name": "Test farms",
        "methodology": methodology,
        "programme": "vcs",
        "crediting_period": {"start": f"{first}-01-01", "end": f"{first + 6}-12-31"},
        "farms": [farm()],
        "plan": {"electricity_consumed_mwh": 0} | ({"flared_share": 0} if methodology == V21 else {}),
    }
    return changed(project, **changes)


def period(start: str, end: str, methane_t: float | None = None, **changes) -> dict:
    """A monitoring period in which the engine destroyed `methane_t`."""
    totals = (
        []
        if methane_t is None
        else [{"device": "engine", "start": start, "end": end, "methane_t": methane_t}]
    )
    return changed({"start": start, "end": end, "electricity_consumed_mwh": 0, "totals": totals}, **changes)


def monitored_project(methodology: str, *periods: dict, **changes) -> dict:
    """The same farm with a flare and an engine, and no plan."""
    monitored = {"plan": None, "devices": [FLARE, ENGINE], "monitoring_periods": list(periods)}
    return farm_project(methodology, **monitored | changes)
