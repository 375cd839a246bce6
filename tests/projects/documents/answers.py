"""A baseline selection and a case for additionality, filled in. Every answer is invented."""


def kept(reason="It is today's practice.", **more):
    return {"verdict": "kept", "reason": reason, **more}


def ruled_out(verdict, *alternatives):
    return {
        key: {"verdict": verdict, "reason": f"The study of 2007 rules out {key.upper()}."}
        for key in alternatives
    }


SELECTION = {
    "regulations": [
        {
            "title": "Decree 59",
            "requirement": "Landfill gas must be vented safely.",
            "requires_destruction": False,
            "reviewed_on": "2008-01-15",
        }
    ],
    **ruled_out("unattractive", "lfg1", "p1", "h1"),
    **ruled_out("unrealistic", "p2", "p3", "p5", "h2", "h3", "h5", "h6"),
    **ruled_out("barrier", "h7"),
    "lfg2": kept(),
    "p4": kept("A diesel plant could be built.", emission_factor=0.8),
    "p6": kept("The site is on the grid.", emission_factor=0.62),
    "h4": kept(),
    "fuel": "Natural gas",
    "fuel_justification": "The works next door burns it, from a main with spare capacity.",
}
INVESTMENT = {
    "analysis": "benchmark",
    "currency": "USD",
    "discount_rate": 0.12,
    "tax_rate": 0.25,
    "depreciation_years": 10,
    "credit_price": 11,
    "electricity_tariff": 55,
    "heat_tariff": 6000,
    "residual_value": 150_000,
    "source": "Feasibility study",
    "capital_costs": [
        {"name": "Wells and pipes", "amount": 450_000, "year": 2007, "source": "Tender 3"},
        {"name": "Engine", "amount": 620_000, "year": 2008},
    ],
    "running_costs": [{"name": "Staff and upkeep", "amount": 85_000}],
}
BARRIER = {
    "kind": "technological",
    "description": "Nobody in the province services gas engines.",
    "evidence": "Survey of suppliers",
    "spared_alternative": "LFG2",
}
ADDITIONALITY = {
    "required_by_law": False,
    "investment": INVESTMENT,
    "barriers": [BARRIER],
    "common_practice": {
        "region": "Viet Nam",
        "source": "National register",
        "similar_activities": [{"name": "Site A", "distinction": "It was paid for by a grant."}],
        "conclusion": "The project is not common practice.",
    },
}
