"""B.2 to B.5, the answers to warnings, the evidence and the annex."""

import pytest

from core.documents.model import Bullets, ChartBlock, FactTable, Paragraph, Table
from projects.documents.catalogue import documents_of
from projects.documents.pdd import build_pdd
from tests.assessment_builders import counted_practice, energy_project, financed
from tests.builders import V09, V19, changed, landfill_project, run, stated
from tests.core.documents.extracts import section, table
from tests.farm_builders import V12, V21, farm_project
from tests.log_builders import FLARE, GOOD_FLARE, log, monitored, period
from tests.projects.documents.answers import ADDITIONALITY, BARRIER, INVESTMENT, SELECTION, kept

POWERED = {
    "plan__flared_share": 0.3,
    "plan__electricity_generated_mwh": 1500,
    "parameters": {"electricity_baseline_factor": stated(0.62)},
}


def pdd(project):
    return build_pdd(run(project), "f" * 64)


def powered(methodology=V09, **changes):
    return landfill_project(methodology, **POWERED | changes)


def facts(blocks):
    return {
        fact.label: fact.value for block in blocks if isinstance(block, FactTable) for fact in block.facts
    }


def paragraphs(blocks):
    return [block.text for block in blocks if isinstance(block, Paragraph)]


def number(printed):
    return float(printed.replace(",", "").replace("−", "-"))


def test_the_selection_fills_b2_to_b4():
    document = pdd(powered(baseline_selection=SELECTION | {"combined_tool": True}))
    assert [row[2] for row in section(document, "B.2")[0].rows] == [
        "Met. The steps arrive at LFG2.",
        "Met. The steps arrive at P6.",
    ]
    assert "P6: power plants on the grid" in str(section(document, "B.3"))
    rows = table(document, "Alternatives for power").rows
    assert [row[2] for row in rows] == [SELECTION[f"p{n}"]["reason"] for n in range(1, 7)]
    assert [rows[n][1] for n in (3, 5)] == ["Kept, at 0.8 t CO₂/MWh", "Kept, at 0.62 t CO₂/MWh: the baseline"]
    baseline = section(document, "B.4")
    assert "Combined tool" in baseline[0].text
    assert facts(baseline)["Baseline fuel"] == "Natural gas"
    assert "('Decree 59', 'Landfill gas must be vented safely.', 'No', '15 January 2008')" in str(baseline)
    assert "for heat" not in str(baseline)


def test_a_baseline_that_the_methodology_does_not_allow_is_said():
    document = pdd(powered(baseline_selection=SELECTION | {"p5": kept()}))
    assert section(document, "B.2")[0].rows[1][2].startswith("Not met")
    assert facts(section(document, "B.4"))["Baseline for power"].endswith("The methodology does not apply.")


def test_what_is_not_answered_is_said():
    document = pdd(powered())
    assert {row[1] for row in table(document, "Alternatives for power").rows} == {"Not yet answered"}
    assert facts(section(document, "B.4"))["Baseline for landfill gas"].startswith("Not yet decided")
    assert "No regulation on landfill gas is recorded yet." in paragraphs(section(document, "B.4"))
    assert paragraphs(section(document, "B.5")).count("Not yet answered.") == 4


@pytest.mark.parametrize(
    ("methodology", "confirmed", "is_marked"), [(V19, 0, True), (V19, 1, False), (V09, 0, False)]
)
def test_the_steps_are_unverified_under_v19(methodology, confirmed, is_marked):
    confirmations = [{"item": "v19_baseline_selection", "source": "Page 4"}] if confirmed else []
    document = pdd(landfill_project(methodology, confirmations=confirmations))
    assert ["†" in str(section(document, name)) for name in ("B.2", "B.4")] == [is_marked] * 2


def test_the_cash_flow_can_be_recomputed_from_its_tables():
    calculation = run(powered(additionality=ADDITIONALITY))
    document, result = build_pdd(calculation, ""), calculation.result.investment
    items, flows = table(document, "Revenues and costs").rows, table(document, "Cash flow by year").rows
    taxes = table(document, "Profit and tax").rows
    npv, carried = [0, 0], [0, 0]
    for age, (item, flow) in enumerate(zip(items, flows, strict=True)):
        revenue, costs, capital, depreciation, credits = map(number, item[2:])
        for case, income in enumerate((revenue, revenue + credits)):
            profit = income - costs - depreciation
            tax, carried[case] = 0.25 * max(0, profit - carried[case]), max(0, carried[case] - profit)
            printed = [number(cell) for cell in taxes[age][1 + 3 * case : 4 + 3 * case]]
            assert printed == pytest.approx([profit, carried[case], tax], abs=8)
            cash = income - costs - tax - capital + 150_000 * (flow is flows[-1])
            printed = [number(cell) for cell in flow[1 + 2 * case : 3 + 2 * case]]
            assert printed == pytest.approx([cash, cash / 1.12**age], abs=3)
            npv[case] += printed[1]
    summary = facts(section(document, "B.5"))
    assert [
        number(summary[case].split()[1]) for case in ("Without credits", "With credits")
    ] == pytest.approx(npv, abs=4)
    assert summary["With credits"].endswith(f"IRR {result.with_credits.irr:.2%}")
    assert ("Capital cost (Wells and pipes), in 2007", "450,000", "USD", "Tender 3") in table(
        document, "Inputs of"
    ).rows
    for row, sensitivity in zip(table(document, "Sensitivity").rows, result.sensitivities, strict=True):
        assert (row[0], number(row[2]), number(row[4])) == (
            sensitivity.item,
            round(sensitivity.lower.npv),
            round(sensitivity.higher.npv),
        )
        assert (
            row[6] == "none"
            if sensitivity.break_even is None
            else number(row[6][:-1]) == round(100 * sensitivity.break_even, 1)
        )


def test_the_document_says_how_long_the_plant_runs_and_what_goes_on():
    investment = INVESTMENT | {"lifetime_years": 15, "loss_carry_forward_years": 5}
    document = pdd(powered(additionality={"investment": investment}))
    words = " ".join(paragraphs(section(document, "B.5")))
    assert "The plant runs from 2008-01-01 to 2022-12-31: its lifetime of 15 years." in words
    assert "A yearly table's last value continues" in words
    assert "Losses are carried forward for 5 years" in words
    assert table(document, "Cash flow by year").rows[-1][0] == "2022"


def test_electricity_after_the_crediting_period_is_shown_with_its_gas():
    engines = {"efficiency": 0.38, "capacity_mw": 1, "operating_hours": 8000, "own_use_share": 0.05}
    project = powered(additionality={"investment": INVESTMENT | {"lifetime_years": 10}})
    document = pdd(changed(project, plan__engines=engines, plan__electricity_generated_mwh=None))
    later = table(document, "Gas and electricity").rows
    revenue = {row[0]: number(row[1]) for row in table(document, "Revenues and costs").rows[1:]}
    assert [row[0] for row in later] == ["2015", "2016", "2017"]
    for row in later:
        assert number(row[-1]) * INVESTMENT["electricity_tariff"] == pytest.approx(revenue[row[0]], abs=2)


@pytest.mark.parametrize("project", [powered(), powered(V19), farm_project(V12), farm_project(V21)])
def test_the_investment_changes_no_other_section(project):
    plain = pdd(project)
    costs = [{"name": "Plant", "amount": 1e6, "year": int(project["crediting_period"]["start"][:4])}]
    invested = pdd(changed(project, additionality={"investment": INVESTMENT | {"capital_costs": costs}}))
    for name in ("B.3", "B.6.1", "B.6.2", "B.6.3", "B.7.1"):
        assert section(invested, name) == section(plain, name)


def test_a_simple_cost_analysis_has_no_irr_and_no_sensitivity():
    investment = INVESTMENT | {"analysis": "simple_cost", "residual_value": 0}
    blocks = section(pdd(landfill_project(additionality={"investment": investment})), "B.5")
    assert "IRR none" in facts(blocks)["Without credits"]
    assert "Sensitivity" not in str(blocks)


def test_a_comparison_names_the_alternative():
    rival = {"name": "Solar field", "npv": 250_000, "source": "Offer 2"}
    investment = INVESTMENT | {"analysis": "investment_comparison", "alternative": rival}
    blocks = section(pdd(powered(additionality={"investment": investment})), "B.5")
    assert facts(blocks)["Compared with"] == "Solar field: NPV 250,000 USD. Source: Offer 2"


def test_barriers_and_common_practice_are_printed():
    blocks = section(pdd(landfill_project(additionality=changed(ADDITIONALITY, investment=None))), "B.5")
    assert "None is made: the case rests on the barriers." in paragraphs(blocks)
    assert facts(blocks)["How it prevents the project"] == BARRIER["description"]
    assert blocks[-1].rows == [("Site A", "It was paid for by a grant.")]


def test_paragraph_15_stands_in_for_the_steps_under_v21_alone():
    exempt = {"no_regulation": {"source": "Letter of the ministry"}}
    (only,) = section(pdd(farm_project(V21, additionality=exempt, programme="cdm")), "B.5")
    assert facts([only])["Evidence"] == "Letter of the ministry"
    assert "paragraph 15" not in str(
        section(pdd(farm_project(V12, additionality=exempt, programme="cdm")), "B.5")
    )


def test_a_justification_is_printed_with_its_warning():
    answer = {"finding": "unverified:confirmations:early_oxidation", "text": "Read in the tool of 2006."}
    document = pdd(landfill_project(justifications=[answer]))
    listed = section(document, "Appendix: unverified items")[1].rows
    (answered,) = [row[0] for row in listed if "Justification" in row[0]]
    assert "OX under" in answered and answered.endswith("\nJustification: Read in the tool of 2006.")
    assert "(1 justified)" in str(document.facts)


def test_evidence_is_listed_with_its_parameter():
    attached = [
        {"parameter": "plan.capture_efficiency", "file": "trial.pdf", "description": "Pumping trial"},
        {"parameter": "instruments", "file": "certificate.pdf"},
    ]
    document = pdd(landfill_project(evidence=attached))
    ((parameter, *rest),) = section(document, "Evidence")[0].rows
    assert "Capture efficiency" in parameter and rest == ["trial.pdf", "Pumping trial"]
    (found,) = [block for block in section(document, "B.6.2") if "trial.pdf" in str(block)]
    assert facts([found])["Description"] == "Capture efficiency"


def test_the_annex_is_printed_only_on_request():
    name = "Annex: outlook and sensitivity of the forecast"
    assert not section(pdd(landfill_project(uncertainty={"draws": 50})), name)
    calculation = run(
        farm_project(
            uncertainty={"draws": 50, "annex": True, "ranges": {"head": {"minus": 0.2, "plus": 0.1}}}
        )
    )
    blocks, simulated = section(build_pdd(calculation, ""), name), calculation.result.uncertainty
    _, statements, fixed = [block.items for block in blocks if isinstance(block, Bullets)]
    credits, _, years, ranges = [block for block in blocks if isinstance(block, Table)]
    assert number(credits.rows[1][3]) == round(calculation.result.outlook.credits.tco2e.p50)
    assert statements == simulated.statements
    assert "B0" in fixed
    assert number(years.totals[0][2]) == round(simulated.total.p10)
    assert ranges.rows[0][:3] == ("Head", "−20%", "+10%")
    assert sum(isinstance(block, ChartBlock) for block in blocks) == 3


def test_a_monitoring_run_lists_no_pdd_and_every_run_a_workbook():
    assert list(documents_of(run(landfill_project()))) == ["pdd.pdf", "pdd.docx", "workbook.xlsx"]
    names = documents_of(monitored([FLARE], period(log(GOOD_FLARE)), plan=landfill_project()["plan"]))
    assert "workbook.xlsx" in names and not any(name.startswith("pdd") for name in names)


def test_the_debt_and_the_count_are_printed():
    stated = {"investment": financed(irr="equity"), "common_practice": counted_practice(4, 16)}
    document = pdd(energy_project(V19, additionality=stated))
    assert [number(cell) for cell in table(document, "Debt by year").rows[1][1:]] == [
        0,
        24_000,
        60_000,
        240_000,
    ]
    assert len(table(document, "Similar plants").rows) == 20
    printed = facts(document.blocks)
    assert "F = 0.2 with 4 alike" in printed["Count by TOOL24 v3.1"]
    assert printed["Benchmark"] == "15.00% after tax"
