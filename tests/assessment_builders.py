"""Baseline selections and investment analyses for tests. Every input is invented."""

from tests.builders import V09, changed, landfill_project, stated

ALTERNATIVES = ["lfg1", "lfg2", *(f"p{n}" for n in range(1, 7)), *(f"h{n}" for n in range(1, 8))]
REGULATION = {
    "title": "Decree on landfills",
    "requirement": "Venting only",
    "requires_destruction": False,
    "reviewed_on": "2007-06-01",
}
BARRIER = {
    "kind": "technological",
    "description": "No trained staff",
    "evidence": "Invented",
    "spared_alternative": "LFG2",
}
COMMON_PRACTICE = {"region": "The country", "source": "Invented"}


def selection(*kept: str, **factors: float) -> dict:
    """Rules out all alternatives but those named. A keyword keeps one with its emission factor."""
    verdicts = {
        key: {"verdict": "kept" if key in (*kept, *factors) else "unrealistic", "reason": "Invented"}
        for key in ALTERNATIVES
    }
    for key, factor in factors.items():
        verdicts[key]["emission_factor"] = factor
    return verdicts | {"regulations": [REGULATION], "fuel": "Natural gas", "fuel_justification": "Plentiful"}


def energy_project(methodology: str = V09, **changes) -> dict:
    """The test landfill, selling 1,000 MWh a year."""
    project = landfill_project(
        methodology,
        plan__flared_share=0.3,
        plan__electricity_generated_mwh=1000,
        parameters__electricity_baseline_factor=stated(0.6),
    )
    return changed(project, **changes)


def investment(**changes) -> dict:
    """For `energy_project`: 500,000 spent in 2007, then 100,000 in and 30,000 out in each of 7 years."""
    analysis = {
        "analysis": "benchmark",
        "currency": "USD",
        "discount_rate": 0.1,
        "lifetime_years": 7,
        "tax_rate": 0,
        "credit_price": 5,
        "electricity_tariff": 100,
        "residual_value": 0,
        "capital_costs": [{"name": "Plant", "amount": 500_000, "year": 2007}],
        "running_costs": [{"name": "Upkeep", "amount": 30_000}],
    }
    return changed(analysis, **changes)


DEBT = {"interest_rate": 0.08, "share": 0.6, "repayment_years": 5, "source": "Invented"}


def financed(**changes) -> dict:
    """`investment`, taxed, with 60% debt and a benchmark built from a cost of equity of 15%."""
    analysis = investment(
        discount_rate=None,
        cost_of_equity={"rate": 0.15, "source": "Invented"},
        debt=dict(DEBT),
        tax_rate=0.25,
        depreciation_years=10,
        loss_carry_forward_years=0,
    )
    return changed(analysis, **changes)


def plant(name: str, **changes) -> dict:
    """One that TOOL24 counts for `counted_practice`."""
    return {"name": name, "capacity": 2, "started_on": "2005-01-01", "seeks_credits": False} | changes


def counted_practice(alike: int, different: int = 0, *others: dict) -> dict:
    plants = [plant(f"Alike {n}") for n in range(alike)]
    plants += [
        plant(f"Other {n}", difference="investment_climate", distinction="A grant") for n in range(different)
    ]
    return COMMON_PRACTICE | {
        "capacity": 2,
        "running_before": "2007-01-01",
        "similar_activities": [*plants, *others],
    }
