"""SQLite and PostgreSQL give back the JSON that was stored, so they give the same documents and fingerprints."""

import io
import json
import zipfile

import psycopg
from django.apps import apps
from django.core.management import call_command
from django.db import models

from calculations.files import NoFiles
from core.accounts.access import Actor
from core.jobs import lifecycle
from core.models import Membership
from core.storage.exact_json import ExactJSONField
from monitoring.selectors.attention import calibrations_due
from projects.documents.catalogue import documents_of
from projects.models import Project, Run
from projects.selectors.portfolio import portfolio_rows
from projects.selectors.projects import calculation_of, design_document, main_scenario
from projects.services.runs import start_run
from projects.services.transfer import import_project
from tests.builders import PROJECT_1910_WASTE_T, landfill_project
from tests.support.server import ROOT, Server

AWKWARD = {
    "zz": [-0.0, 0.0, 1, 1.0, 1e21, 1e23, 10**21, 1e-7, 5e-324],
    "a": {"2": "1", "10": None},
    "ç": "null",
}


def add_awkward_project():
    actor = Actor(Membership.objects.get(), "api")
    document = landfill_project(
        plan__electricity_consumed_mwh=-0.0, landfill__waste_t=PROJECT_1910_WASTE_T | {"1990": -0.0}
    )
    project = import_project(actor, document, NoFiles())
    run = start_run(actor, main_scenario(project))
    lifecycle.run_job(str(run.job_id))
    Run.objects.filter(pk=run.pk).update(summary={"2008": {"reductions": 1, **AWKWARD}})


def seen() -> list[str]:
    """As text, in which the order of keys and the spelling of numbers count."""
    lines = []
    for run in Run.objects.all():
        calculation = calculation_of(run)
        word = documents_of(calculation)["pdd.docx"].write(calculation, run.fingerprint).content
        pdd = zipfile.ZipFile(io.BytesIO(word)).read("word/document.xml").decode()
        stored = [run.fingerprint, run.snapshot, run.result, run.summary, design_document(run.scenario), pdd]
        lines.append(json.dumps(stored))
    projects = Project.objects.all()
    assert (len(portfolio_rows(projects)), calibrations_due(projects, 5)) == (len(lines), [])
    return lines


def test_runs_restored_or_made_on_postgresql_are_those_of_sqlite(editor, database_url, tmp_path):
    add_awkward_project()
    (on_sqlite,) = seen()
    assert json.dumps(AWKWARD)[1:] in on_sqlite and '"electricity_consumed_mwh": -0.0' in on_sqlite
    # A backup from the time of jsonb, which is the harder case.
    try:
        call_command("migrate", "monitoring", "0004", verbosity=0)
        call_command("migrate", "projects", "0003", verbosity=0)
        call_command("backup", tmp_path / "backup.zip", stdout=io.StringIO())
    finally:
        call_command("migrate", verbosity=0)

    script = f"""
from {__name__} import *
call_command("restore", "backup.zip")
add_awkward_project()
call_command("verify_runs")
print(*seen(), sep="\\n")
"""
    done = Server(tmp_path, DATABASE_URL=database_url, PYTHONPATH=str(ROOT)).run("shell", "-c", script)
    assert done.returncode == 0, done.stderr
    assert done.stdout.splitlines()[-3:] == ["All 2 runs and submissions hold.", on_sqlite, on_sqlite]
    with psycopg.connect(database_url) as database:
        jsonb = "SELECT table_name FROM information_schema.columns WHERE data_type = 'jsonb'"
        assert not [
            name for (name,) in database.execute(jsonb) if name.startswith(("projects", "monitoring"))
        ]


def test_every_json_column_of_a_project_is_exact():
    assert {
        type(field)
        for app in ("projects", "monitoring")
        for model in apps.get_app_config(app).get_models()
        for field in model._meta.fields
        if isinstance(field, models.JSONField)
    } == {ExactJSONField}
