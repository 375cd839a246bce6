"""Projects with one kind of fault each, small enough to work by hand. Every input is invented."""

from tests.builders import V09, V19, run
from tests.farm_builders import farm, farm_project, herd
from tests.log_builders import period, site

PIGS_POTENTIAL_T = 20_000 * 0.3 * 365 * 0.29 * 0.00067
"""The methane that the manure of `pig_farm()` could give in a year. Its lagoon would have emitted 0.8 of it."""


def total(device: str, year: int = 2010, first: str = "01-01", last: str = "12-31", **figures) -> dict:
    return {"device": device, "start": f"{year}-{first}", "end": f"{year}-{last}"} | figures


def period_of(*totals: dict, **records) -> dict:
    """The period that these totals span."""
    start, end = min(entered["start"] for entered in totals), max(entered["end"] for entered in totals)
    return period(start=start, end=end, totals=list(totals), **records)


def quarterly_samples(year: int, **more) -> list[dict]:
    return [{"date": f"{year}-{month:02}-15", "methane": 0.5} | more for month in (2, 5, 8, 11)]


def instrument(quantity: str, accuracy: float, due: str = "2030-12-31", **more) -> dict:
    """Calibrated in October 2009. The 73 days after 19 October are a fifth of 2010."""
    calibrations = [{"date": "2009-10-19", "due": due}]
    return {"id": quantity, "quantity": quantity, "accuracy": accuracy, "calibrations": calibrations} | more


def landfill(devices: list[dict], *periods: dict, methodology: str = V09, **changes):
    """Under v19 it is credited from 2021 at a GWP of 28, and otherwise from 2008 at 21."""
    if methodology == V19:
        changes |= {"programme": "vcs", "crediting_period": {"start": "2021-01-01", "end": "2027-12-31"}}
    return run(*site(devices, *periods, methodology=methodology, **changes))


def pig_farm(name: str = "Farm", head: int = 20_000) -> dict:
    return farm(herd(head=head, vs_kg_day=0.3, b0=0.29), name=name)


def piggery(methodology: str, devices: list[dict], *periods: dict, farms=None, **changes):
    """Under v21 it is credited from 2021 at a GWP of 28, and under v12 from 2009 at 21."""
    project, files = site(devices, *periods)
    monitored = {key: project[key] for key in ("devices", "monitoring_periods")}
    return run(
        farm_project(methodology, plan=None, farms=farms or [pig_farm()], **monitored, **changes), files
    )
