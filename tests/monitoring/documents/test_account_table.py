from monitoring.documents.report import build_report
from tests.core.documents.extracts import printed, section, table
from tests.log_builders import ENGINE, monitored, period

# The engine destroys 10 t of methane, worth 210 t CO₂e. A MWh drawn costs 1.3 × 1.2 = 1.56 t.
SPRING = {"start": "2008-01-01", "end": "2008-03-31"}
WINTER = {"start": "2008-12-01", "end": "2008-12-31"}


def months(days, **records):
    return period(**days, totals=[days | {"device": "engine", "methane_t": 10}], **records)


def test_a_deficit_is_carried_and_a_hole_is_a_row():
    calculation = monitored([ENGINE], months(SPRING, electricity_consumed_mwh=200), months(WINTER))
    first, second = (build_report(calculation, "", index) for index in (0, 1))
    assert table(second, "The account").rows == [
        ["1", "2008-01-01 to 2008-03-31", "−102", "0", "0", "0", "2008: 0", "No"],
        ["Not monitored", "2008-04-01 to 2008-11-30", *"––––––"],
        ["2 (this one)", "2008-12-01 to 2008-12-31", "210", "102", "0", "108", "2008: 108", "No"],
    ]
    assert "leaves a deficit of 102 t CO₂e" in str(section(first, "Account of all periods"))
    assert {fact.label: fact.value for fact in second.facts}["Issuable"] == "108 t CO₂e"


def test_a_frozen_period_stands_and_the_next_settles_its_correction():
    vintages = [{"year": 2008, "reductions": 250, "issuable": 250}]
    calculation = monitored(
        [ENGINE],
        months(SPRING),
        months(WINTER),
        submitted_periods=[SPRING | {"submitted_on": "2008-05-01", "vintages": vintages}],
        period_corrections=[SPRING | {"claims": {"2008": 210}, "reason": "A <misread> meter"}],
    )
    document = build_report(calculation, "", 1)
    frozen, _, settling = table(document, "The account").rows
    assert frozen[2:] == ["250", "0", "0", "250", "2008: 250", "2008-05-01"]
    assert settling[2:] == ["210", "0", "−40", "170", "2008: 170", "No"]
    assert "is corrected to 210 t CO₂e: A <misread> meter" in printed(document)
