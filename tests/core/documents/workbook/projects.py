"""Projects that between them use every kind of cell in a workbook. Their inputs and logs are simulated."""

from tests import farm_builders as farms
from tests import faulty_site
from tests import log_builders as logs
from tests.builders import ACM0001_VERSIONS, V09, V19, changed, landfill_project, stated
from tests.farm_builders import V12, V21, farm, farm_project, herd
from tests.grid_builders import UNITS, VMR0016, grid_project, unit
from tests.log_builders import spells
from tests.support.designs import detailed_landfill

INVESTMENT = {
    "analysis": "benchmark",
    "currency": "USD",
    "discount_rate": 0.12,
    "tax_rate": 0.25,
    "depreciation_years": 5,
    "credit_price": 9,
    "electricity_tariff": 85,
    "residual_value": 50_000,
    "capital_costs": [
        {"name": "Wells", "amount": 900_000, "year": 2007},
        {"name": "Engines", "amount": 1_400_000, "year": 2008},
    ],
    "running_costs": [{"name": "Operation", "amount": 140_000}],
    "other_revenues": [{"name": "Gate fee", "amount": 10_000}],
}
LATE_METER = {
    "id": "FT-1",
    "quantity": "flow",
    "device": "engine",
    "accuracy": 0.02,
    "calibrations": [{"date": "2009-12-31", "due": "2010-12-31"}],
}


def invested(**changes) -> dict:
    plan = {"plan__flared_share": 0.2, "plan__electricity_generated_mwh": 7000}
    return landfill_project(V19, additionality__investment=changed(INVESTMENT, **changes), **plan)


def on_credit(irr: str, **debt) -> dict:
    equity = {"basis": "default", "country": "Brazil", "inflation": 0.03, "source": "Invented"}
    terms = {"interest_rate": 0.08, "repayment_years": 5, "source": "Invented"} | debt
    return invested(discount_rate=None, irr=irr, cost_of_equity=equity, debt=terms)


def long_lived(**changes) -> dict:
    """Engines that run before and after the crediting period, on gas by the month and on yearly tables."""
    credited = [str(year) for year in range(2008, 2016)]
    terms = {"lifetime_years": 15, "depreciation_years": 2, "loss_carry_forward_years": 3}
    return changed(
        invested(electricity_tariff=dict.fromkeys(credited, 85), **terms | changes),
        crediting_period={"start": "2008-07-10", "end": "2015-07-09"},
        operation_start="2007-11-15",
        landfill__decay_model="monthly",
        plan__capture_efficiency=dict.fromkeys(credited, 0.6),
        plan__electricity_generated_mwh=None,
        plan__engines={"efficiency": 0.38, "capacity_mw": 1, "operating_hours": 8000, "own_use_share": 0.05},
    )


def monitored(methodology: str, cold_minutes: int = 0, **changes):
    """Four logged hours across a new year, and a period of entered totals. The engine's meter is late in 2011."""
    readings = {
        "methane": spells((100, 50), (10, None), (130, 47.5)),
        "flare.flow": 600,
        "flare.flare_temperature": spells(
            (cold_minutes, 20), (180 - cold_minutes, 900), (15, 700), (45, 900)
        ),
        "flare.flame": 1,
        "engine.flow": 450,
        "engine.running": spells((130, 1), (20, 0), (90, 1)),
        "main.flow": 1040,
    }
    logged = logs.period(
        logs.log(readings, "2010-12-31 22:00"),
        start="2010-12-31",
        end="2011-01-01",
        electricity_consumed_mwh={"2010": 0.1, "2011": 0.2},
        exclusions=[{"start": "2011-01-01T01:30", "end": "2011-01-01T01:45", "reason": "Purging"}],
    )
    month = {"start": "2011-02-01", "end": "2011-02-28"}
    gas = {"gas_nm3": 9000, "methane_fraction": 0.5}
    entered = logs.period(
        **month,
        totals=[
            month | gas | {"device": "engine", "hours_run": 600},
            month | {"device": "flare", "methane_t": 1.5},
            month | gas | {"device": "main", "gas_nm3": 15000},
        ],
        exclusions=[{"start": "2011-02-03T00:00", "end": "2011-02-05T00:00", "reason": "Repairs"}],
    )
    if methodology in ACM0001_VERSIONS:
        site = {"plan": landfill_project()["plan"]}
    else:
        site = {"landfill": None, "baseline": None, "farms": [farm(herd(head=9000))]}
        site["plan"] = farm_project(methodology)["plan"]
    devices = [logs.FLARE, logs.ENGINE, logs.TOTAL_METER]
    return logs.site(
        devices, logged, entered, methodology=methodology, instruments=[LATE_METER], **site | changes
    )


def planned_farms(methodology: str, count: int = 3) -> dict:
    """Every other farm's herd changes from year to year."""
    first = 2009 if methodology == V12 else 2021
    growing = {str(first + n): 800 + 50 * n for n in range(7)}
    return farm_project(
        methodology,
        crediting_period__start=f"{first}-04-01",
        farms=[farm(herd(head=growing if n % 2 else 1000 + n), name=f"Farm {n}") for n in range(count)],
        plan__electricity_consumed_mwh=30,
    )


def many_totals() -> dict:
    """A total for each of 336 days, each partly excluded: more terms than one formula can hold."""
    days = [f"2021-{month:02}-{day:02}" for month in range(1, 13) for day in range(1, 29)]
    totals = [{"device": "engine", "start": day, "end": day, "methane_t": 0.05} for day in days]
    exclusions = [{"start": f"{day}T01:00", "end": f"{day}T02:00", "reason": "Purging"} for day in days]
    return farms.monitored_project(
        V21, farms.period("2021-01-01", "2021-12-31", totals=totals, exclusions=exclusions)
    )


def own_decay_rate(k: float = 0.02, **changes) -> dict:
    cork = {"name": "cork", "doc": 0.3, "k": k, "source": "Invented"}
    return changed(
        detailed_landfill(V09),
        landfill__waste_types=[cork],
        landfill__composition={"cork": 0.4, "food": 0.5},
        **changes,
    )


def with_baseline(baseline_tco2e: float) -> dict:
    """A farm whose yearly baseline is this, through its GWP."""
    return farm_project(V12, parameters__gwp=stated(baseline_tco2e / (farms.POTENTIAL_T * 0.8)))


_OVERHAUL = [*INVESTMENT["capital_costs"], {"name": "Closure", "amount": 1_000_000, "year": 2014}]
_RIVAL = {"name": "Venting", "npv": -50_000, "source": "Invented"}
_PHI = dict.fromkeys("abcdeg", 0.05) | {"source": "Invented"}

PROJECTS = {
    **{f"{version} ex ante": (detailed_landfill(version),) for version in ACM0001_VERSIONS},
    **{f"{version} ex ante": (planned_farms(version),) for version in (V12, V21)},
    **{f"{version} ex post": monitored(version) for version in (*ACM0001_VERSIONS, V12, V21)},
    **{f"{version}, several faults": faulty_site.project(version) for version in (V09, V19, V12, V21)},
    "first twelve months": faulty_site.project(V09, **faulty_site.FIRST_YEAR),
    "ex post alone": monitored(V09, plan=None),
    "monthly": (own_decay_rate(landfill__decay_model="monthly"),),
    "own decay rate": (own_decay_rate(),),
    "own phi, simulated": (
        landfill_project(V19, landfill__model_uncertainty=_PHI, uncertainty={"draws": 200, "seed": 1}),
    ),
    "inert": (landfill_project(landfill__composition={"inert": 1}),),
    "negative": (
        landfill_project(
            V19, baseline={"requirement": "amount", "required_t": 9000, "existing_system": "none"}
        ),
    ),
    "a hair under": (with_baseline(820 - 1e-8),),
    "more than a hair under": (with_baseline(820 - 1e-5),),
    "grid": (grid_project([*UNITS, unit("Unknown", 2010, dict.fromkeys(range(2021, 2026), 70))], VMR0016),),
    "200 farms": (planned_farms(V21, 200),),
    "many totals": (many_totals(),),
    "investment": (invested(),),
    "WACC": (on_credit("project"),),
    "equity": (on_credit("equity"),),
    "plant life": (long_lived(),),
    "no IRR": (
        invested(
            electricity_tariff=0, residual_value=0, analysis="investment_comparison", alternative=_RIVAL
        ),
    ),
    "several IRRs": (invested(capital_costs=_OVERHAUL, lifetime_years=7, electricity_tariff=140),),
}
