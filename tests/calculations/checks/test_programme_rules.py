from datetime import date

import pytest

from calculations.programmes import PROGRAMMES
from tests.builders import V06, V09, V19, findings, landfill_project, run
from tests.grid_builders import VMR0016


def calculated(methodology, programme, first_year, years=7, **changes):
    period = {"start": f"{first_year}-01-01", "end": f"{first_year + years - 1}-12-31"}
    project = landfill_project(
        V19 if methodology == VMR0016 else methodology, crediting_period=period, **changes
    )
    return run(project | {"methodology": methodology, "programme": programme})


@pytest.mark.parametrize(
    ("methodology", "programme", "first_year", "requested", "severities"),
    [
        (V19, "vcs", 2026, "2026-11-30", []),
        (V19, "vcs", 2026, "2026-12-01", ["error"]),
        (V19, "vcs", 2028, None, ["warning"]),
        (V19, "vcs", 2018, "2019-06-13", ["warning"]),
        (V09, "cdm", 2010, "2009-10-26", []),
        (V09, "cdm", 2010, "2009-10-27", ["error"]),
        (V06, "cdm", 2008, "2008-06-01", ["warning"]),
        (V19, "cdm", 2014, None, []),
        (V19, "cdm", 2015, None, ["warning"]),
        (V19, "gold_standard", 2020, None, ["warning"]),
        (V19, "article_6_4", 2026, None, ["warning"]),
        (VMR0016, "vcs", 2027, "2027-03-01", []),
        (VMR0016, "cdm", 2010, None, ["warning"]),
    ],
)
def test_a_version_is_held_against_its_dates(methodology, programme, first_year, requested, severities):
    found = findings(
        calculated(methodology, programme, first_year, request_date=requested), "version_not_valid"
    )
    assert [finding.severity for finding in found] == severities


def test_the_finding_names_the_successor_the_source_and_the_date_of_our_knowledge():
    (finding,) = findings(calculated(V19, "vcs", 2026, request_date="2026-12-01"), "version_not_valid")
    assert all(words in finding.message for words in (VMR0016, "Verra's page", "December 2026"))


@pytest.mark.parametrize(
    ("programme", "requested", "years", "is_flagged"),
    [
        ("vcs", "2026-12-31", 7, False),
        ("vcs", "2026-12-31", 10, False),
        ("vcs", "2026-12-31", 5, True),
        ("vcs", "2027-01-01", 7, True),
        ("vcs", "2027-01-01", 5, False),
        ("gold_standard", None, 7, True),
        ("article_6_4", None, 6, False),
    ],
)
def test_the_periods_length_goes_by_the_day_of_the_request(programme, requested, years, is_flagged):
    calculation = calculated(VMR0016, programme, 2027, years, request_date=requested)
    assert bool(findings(calculation, "crediting_period_length")) == is_flagged


@pytest.mark.parametrize(("requested", "is_late"), [("2029-01-01", False), ("2029-01-02", True)])
def test_vcs_v5_wants_the_request_within_two_years(requested, is_late):
    assert (
        bool(findings(calculated(VMR0016, "vcs", 2027, 5, request_date=requested), "request_late")) == is_late
    )


def engines(capacity_mw):
    return {"efficiency": 0.38, "capacity_mw": capacity_mw, "operating_hours": 8000, "own_use_share": 0.05}


@pytest.mark.parametrize(
    ("methodology", "programme", "changes", "status"),
    [
        (V19, "vcs", {}, "eligible"),
        (V19, "vcs", {"plan__engines": engines(10), "plan__flared_share": 0}, "eligible"),
        (V19, "vcs", {"plan__engines": engines(12), "plan__flared_share": 0}, "not_eligible"),
        (V19, "vcs", {"plan__electricity_generated_mwh": 100}, "unknown"),
        (
            V19,
            "vcs",
            {"plan__electricity_generated_mwh": 100, "energy__installed_capacity_mw": 1},
            "eligible",
        ),
        (
            V19,
            "vcs",
            {"plan__electricity_generated_mwh": 120_000, "energy__installed_capacity_mw": 2},
            "not_eligible",
        ),
        (V19, "vcs", {"devices": [{"id": "engine", "kind": "engine"}]}, "unknown"),
        (V09, "vcs", {}, "not_eligible"),
        (VMR0016, "vcs", {}, "unknown"),
        (V19, "cdm", {}, "unknown"),
    ],
)
def test_the_ccp_label(methodology, programme, changes, status):
    assert calculated(methodology, programme, 2024, **changes).result.labels.ccp.status == status


def test_what_is_open_at_the_end_of_2026():
    today = date(2026, 12, 24)
    open_now = {
        (name, version)
        for name, programme in PROGRAMMES.items()
        for version in programme.versions
        if programme.is_open(version, today)
    }
    assert open_now == {("vcs", VMR0016), ("vcs", "AMS-III.D v21")}
    assert PROGRAMMES["vcs"].version_at_renewal(V19, today) == VMR0016
    assert PROGRAMMES["vcs"].version_at_renewal(V19, date(2026, 11, 30)) == V19
