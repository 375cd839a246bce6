"""The account's page and API, from freezing through a correction to an export."""

import io
import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from calculations.submission.manifest import verify_submission
from core.models import Job
from monitoring.models import Period, PeriodCorrection
from projects.forms.steps import steps_of
from projects.models import Project, Run
from projects.selectors.projects import design_document, main_scenario
from projects.services.runs import start_run
from tests.account_builders import project_of, with_frozen_design, years
from tests.builders import findings, landfill_project, run
from tests.projects.services.test_submissions import ask_to_freeze, content, frozen, members
from tests.support.pages import html, page_of, submit, text
from tests.support.server import ROOT
from tests.support.sites import Site

pytestmark = pytest.mark.usefixtures("short_pdfs")

METER = {
    "id": "FT-1",
    "quantity": "flow",
    "accuracy": 0.05,
    "calibrations": [{"date": "2008-12-01", "due": "2012-01-01"}],
}


@pytest.fixture
def landfill(editor):
    """2010 claims 21,000 t, and 2009 is a hole."""
    return Site(editor, project_of(years(2010, 2000), instruments=[METER]))


def account(stored):
    return stored.api.get(stored.endpoint("account")).json()


def restate(stored, methane_t):
    period = Period.objects.get(project=stored.project, start="2010-01-01")
    body = {"revision": period.revision, "data": years(2010, methane_t)}
    assert stored.api.put(stored.endpoint(f"periods/{period.pk}"), body).status_code == 200


def add_2011(stored):
    assert stored.api.post(stored.endpoint("periods"), {"data": years(2011, 1500)}).status_code == 201


def correct(stored, run, reason="A misread invoice"):
    return stored.api.post(stored.endpoint("corrections"), {"run": run.pk, "reason": reason})


def test_the_page_shows_holes_and_freezing_and_every_figure_opens(landfill, outsider):
    page, outside = landfill.page("issuance"), Site(outsider, landfill_project())
    assert "The account opens once" in text(outside.client.get(outside.page("issuance")))
    assert (account(landfill)["run"], account(landfill)["rows"]) == (None, [])
    landfill.client.get(page)
    shown = landfill.client.get(page)
    assert text(shown, "#account .hole") == "2009-01-01 to 2009-12-31 365 days in no monitoring period"
    assert (text(shown, "#issuable"), text(shown, "#account .badge")) == ("21,000", "open")
    links = html(shown).select("#account [data-figure]")
    assert [landfill.client.get(link["href"]).status_code for link in links] == [200] * 5
    frozen(landfill, Run.objects.get())
    assert text(landfill.client.get(page), "#account .badge").startswith("frozen 20")
    hole, period = account(landfill)["rows"]
    assert (hole["is_hole"], hole["days"], hole["issuance"]) == (True, 365, None)
    assert period["frozen_on"] and period["issuance"]["vintages"] == [{"year": 2010, "issuable": 21_000}]


def test_a_change_blocks_freezing_until_corrected_and_file_and_server_agree(outsider, landfill):
    frozen(landfill, landfill.calculate())
    restate(landfill, 1900)
    add_2011(landfill)
    changed = landfill.calculate()
    refused = ask_to_freeze(landfill, changed)
    assert refused.status_code == 409 and "This period, Totals" in refused.text
    assert [change["change"] for change in account(landfill)["changes"]] == [-2_100]

    (recorded,) = correct(landfill, changed).json()
    assert recorded["data"]["claims"] == {"2010": 18_900}
    assert correct(landfill, changed).status_code == 409
    settled = landfill.calculate()
    assert correct(landfill, settled).status_code == 409
    archive = frozen(landfill, settled)
    assert verify_submission("s.zip", io.BytesIO(archive)).faults == []
    ours = account(landfill)
    assert (ours["rows"][-1]["issuance"]["adjustment"], ours["issuable"]) == (-2_100, 18_900 + 10_500)

    exported = content(landfill.api.get(landfill.endpoint("export")))
    from_file = run(json.loads(members(exported)["project.json"]))
    assert not findings(from_file, "frozen_period_changed")
    assert [period.issuance.model_dump() for period in from_file.result.monitoring_periods] == [
        row["issuance"] for row in ours["rows"][1:]
    ]
    sent = {"file": SimpleUploadedFile("export.zip", exported)}
    copy = (
        f"/api/v1/projects/{outsider.api.post('/api/v1/projects/import/', sent, 'multipart').json()['id']}/"
    )
    outsider.api.post(f"{copy}runs/", {"kind": "ex_post"})
    assert outsider.api.get(f"{copy}account/").json() | {"run": ours["run"]} == ours


def test_a_correction_in_the_page_loses_nothing_typed(landfill):
    page = landfill.page("issuance")
    frozen(landfill, landfill.calculate())
    restate(landfill, 1900)
    stale = landfill.calculate()
    assert "2010 from 21,000 to 18,900" in text(landfill.client.get(page), "#changed")
    assert "Say why" in text(submit(landfill.client, page, {"reason": " "}, selector="#changed form"))
    restate(landfill, 1800)
    refused = landfill.client.post(page, {"run": stale.pk, "reason": "<b>Invoice 7"})
    assert (
        "has changed since" in text(refused, ".notice.error") and text(refused, "#reason") == "<b>Invoice 7"
    )
    assert not PeriodCorrection.objects.exists()
    assert landfill.client.post(page, {"run": "none", "reason": "Invoice 7"}).status_code == 404

    landfill.calculate()
    submit(landfill.client, page, {"reason": "<b>Invoice 7"}, selector="#changed form")
    shown = landfill.client.get(page)
    assert not html(shown).select("#changed")
    assert "−4,200 t CO₂e wait for the next period" in text(shown, "#recorded")
    assert "<b>Invoice 7" in text(shown, "#recorded")
    assert "Correction of the period 2010-01-01" in text(landfill.client.get(landfill.page("history")))


def test_periods_that_engine_1_0_froze_are_protected_and_the_latest_submission_stands(landfill):
    for methane_t in (2000, 1900):
        # That engine's runs knew nothing of earlier submissions.
        Project.objects.update(submitted_periods=[])
        restate(landfill, methane_t)
        frozen(landfill, landfill.calculate())
    Project.objects.update(submitted_periods=None)
    assert text(landfill.client.get("/"), "tbody [data-label=Issued]") == "18,900"
    restate(landfill, 1800)
    landfill.calculate()
    assert account(landfill)["changes"][0]["before"] == {"2010": 18_900}


def test_a_pdd_that_engine_1_0_froze_still_gives_the_old_value(editor):
    stored = Site(editor, landfill_project())
    frozen(stored, start_run(editor.actor, stored.scenario))
    kept = Project.objects.get().submitted_forecast
    Project.objects.update(
        submitted_forecast={key: kept[key] for key in ("submitted_on", "fingerprint", "years")}
    )
    submit(editor.client, page_of("step", stored.scenario, "gas"), {"plan.capture_efficiency": "0.5"})
    assert "from 0.6 to 0.5" in text(editor.client.get(page_of("review", stored.scenario)), "#findings")
    exported = members(content(stored.api.get(stored.endpoint("export"))))
    assert json.loads(exported["project.json"])["submitted_forecast"] == kept


def as_of_engine_1_0(stored, more_tonnes):
    earlier = stored.calculate()
    (period,) = earlier.result["monitoring_periods"]
    del period["issuance"]
    period["total"]["reductions"] += more_tonnes
    Run.objects.filter(pk=earlier.pk).update(
        engine_version="1.0.0", result=earlier.result | {"engine_version": "1.0.0"}
    )
    return earlier


def test_an_earlier_engines_run_keeps_its_figure_and_names_the_correction(landfill, capsys):
    earlier = as_of_engine_1_0(landfill, 2_100)
    for _ in range(2):
        shown = landfill.client.get(earlier.get_absolute_url())
    assert text(shown, "#total") == "23,100" and Job.objects.filter(kind="recompute").count() == 1
    assert "(-2,100 t)" in text(shown, "#corrections") and "Totals bear" in text(shown, "#corrections")
    assert (account(landfill)["issuable"], account(landfill)["is_current"]) == (None, False)
    assert text(landfill.client.get(landfill.page("issuance")), "#issuable") == "21,000"
    assert text(landfill.client.get(earlier.get_absolute_url()), "#total") == "23,100"
    call_command("verify_runs")
    printed = capsys.readouterr()
    assert "(-2,100 t)" in printed.out and "a correction changes 1" in printed.out and not printed.err


def test_verify_runs_fails_where_no_correction_applies(editor):
    as_of_engine_1_0(Site(editor, project_of(years(2010, 2000))), 2_100)
    with pytest.raises(CommandError, match="1 of 1"):
        call_command("verify_runs")


def test_an_earlier_engines_run_that_holds_says_so(landfill):
    earlier = as_of_engine_1_0(landfill, 0)
    landfill.client.get(earlier.get_absolute_url())
    assert "the same figures" in text(landfill.client.get(earlier.get_absolute_url()), "#corrections")


@pytest.mark.parametrize("example", ["landfill", "farm"])
def test_saving_every_form_unchanged_changes_no_design(editor, example):
    document = json.loads((ROOT / f"projects/examples/{example}.json").read_text(encoding="utf-8"))
    stored = Site(editor, with_frozen_design(document))
    for step in steps_of(stored.project.site):
        if step != "farms":
            assert submit(editor.client, page_of("step", stored.scenario, step)).status_code == 302
    for farm in stored.project.farms.all():
        assert stored.edit("farm", farm).status_code == 302
    assert not findings(run(design_document(main_scenario(Project.objects.get()))), "design_changed")
