from dataclasses import replace

import pytest

from core.documents import concerns
from monitoring.documents.report import build_report
from tests import faulty_site
from tests.builders import V09, V19, landfill_project, run
from tests.core.documents.extracts import section
from tests.farm_builders import V12, V21
from tests.log_builders import ENGINE, FLARE, GOOD_ENGINE, GOOD_FLARE, log, monitored, period, spells

PLAN = landfill_project()["plan"]


def test_each_document_has_the_rulings_of_its_own_result():
    wild = GOOD_FLARE | {"methane": spells((59, 50), (1, 170))}
    total = {
        "device": "engine",
        "start": "2010-06-03",
        "end": "2010-06-03",
        "gas_nm3": 9,
        "methane_fraction": 0.5,
        "hours_run": 12,
    }
    calculation = monitored(
        [FLARE, ENGINE],
        period(log(wild)),
        period(log(GOOD_ENGINE, "2010-06-02"), start="2010-06-02"),
        period(start="2010-06-03", totals=[total]),
        plan=PLAN,
        landfill__decay_model="monthly",
    )
    flared, burnt, entered = (set(concerns.rulings_of_period(calculation, n)) for n in range(3))
    assert set(concerns.rulings_of_forecast(calculation)) == {"rounding", "capture", "even months"}
    assert {"reading by reading", "forty minutes", "impossible readings", "one density"} <= flared
    assert burnt - {"one density"} == {"rounding", "reading by reading", "year to date"}
    assert entered - {"one density"} == {"rounding", "spread totals", "year to date"}
    assert {"capture", "even months", "spread totals"}.isdisjoint(flared)


@pytest.mark.parametrize("methodology", [V09, V19, V12, V21])
def test_whatever_is_about_one_table_says_so_in_a_field(methodology):
    calculation = run(*faulty_site.project(methodology))
    assert "" not in calculation.trace.rulings_by_scope
    first, second = ({finding.id for finding in concerns.of_period(calculation, n)} for n in (0, 1))
    forecast = {finding.id for finding in concerns.of_forecast(calculation)}
    assert not [name for name in first | forecast if "period_2" in name or "periods.1" in name]
    assert not [name for name in second | forecast if "period_1" in name or "periods.0" in name]
    assert not [name for name in first | second if "ex_ante" in name]
    assert first | second | forecast == {finding.id for finding in calculation.result.findings}


def test_a_result_of_the_first_engine_is_sorted_by_its_ids():
    calculation = run(*faulty_site.project(V09))
    stored = faulty_site.as_stored_by_engine_1_0(calculation)

    def late(source):
        return [finding.id for finding in concerns.of_period(source, 1) if finding.code == "calibration_late"]

    assert late(stored) == late(calculation) != []
    assert concerns.rulings_of_period(stored, 0) == stored.trace.rulings


def test_a_report_has_its_own_answers_evidence_and_basis():
    years = [{"year": 2010, "days": 365, "baseline_tco2e": 36_500, "reductions": 36_500}]
    paths = ("instruments", "additionality", "monitoring_periods.0.logs", "monitoring_periods.1")
    changes = {
        "plan": PLAN,
        "submitted_forecast": {"submitted_on": "2008-02-01", "years": years},
        "evidence": [{"parameter": path, "file": f"{n}.pdf"} for n, path in enumerate(paths)],
    }
    (gap,) = [
        finding
        for finding in monitored([FLARE], period(log(GOOD_FLARE)), **changes).result.findings
        if finding.code == "data_gap"
    ]
    answers = [{"finding": gap.id, "text": "Lightning hit the logger."}]
    report = build_report(monitored([FLARE], period(log(GOOD_FLARE)), justifications=answers, **changes), "")
    found = str(section(report, "Findings and rulings"))
    assert "Justification: Lightning hit the logger." in found
    assert "Additionality" not in found
    assert [row[1] for row in section(report, "Evidence")[0].rows] == ["0.pdf", "2.pdf"]
    compared = {fact.label: fact.value for fact in section(report, "E.5")[0].facts}
    assert compared["Compared with"] == "The PDD submitted on 2008-02-01"
    assert compared["Forecast for the same days"] == "100 t CO₂e"


def test_a_result_of_engine_1_0_still_gives_its_rulings_and_unverified_items():
    calculation = run(*faulty_site.project(V19))
    figure = next(figure for figure in calculation.trace.figures.values() if figure.ruling == "rounding")
    doubt = next(finding for finding in calculation.result.findings if finding.unverified)
    stored = replace(calculation, result=calculation.result.model_copy(update={"engine_version": "1.0.0"}))
    assert concerns.ruling_of(calculation, figure) == "rounding"
    assert concerns.ruling_of(stored, replace(figure, ruling="")) == "rounding"
    assert concerns.unverified_item(doubt.model_copy(update={"unverified": None})) == doubt.unverified
