"""What workers do for this room."""

import io

from django.urls import reverse

from calculations.engine import calculate
from calculations.errors import InputError
from calculations.files import Files
from calculations.schema.project import ProjectFile
from core.documents.pdf import PdfUnavailableError
from core.jobs import Attempt, handler
from core.storage import put_file
from projects.documents.catalogue import documents_of
from projects.models import Run, RunFile
from projects.selectors import HOURS_FILE, TRACE_FILE, TRACE_JSON, calculation_of, files_of


def run_of(attempt: Attempt) -> Run:
    return Run.objects.get(pk=attempt.job.payload["run"])


@handler("calculate_ex_ante", "short")
def calculate_forecast(attempt: Attempt) -> None:
    run = run_of(attempt)
    compute_run(attempt, run, files_of(run))


def compute_run(attempt: Attempt, run: Run, files: Files) -> None:
    attempt.report(20, "Calculating")
    calculation = calculate(ProjectFile.parse(run.snapshot), files)
    attempt.report(80, "Saving the trace")
    contents = {TRACE_FILE: TRACE_JSON.dump_json(calculation.trace)}
    if calculation.load_hours:
        calculation.hours.write_parquet(hours := io.BytesIO())
        contents[HOURS_FILE] = hours.getvalue()
    kept = [
        put_file(attempt.job.organisation_id, run.project_id, name, content)
        for name, content in contents.items()
    ]
    with attempt.finishing(run_id=str(run.pk), run=reverse("api:run-detail", args=[run.project_id, run.pk])):
        for stored in kept:
            stored.save()
            RunFile.objects.create(run=run, name=stored.name, file=stored)
        result = calculation.result
        Run.objects.filter(pk=run.pk).update(result=result.as_json(), engine_version=result.engine_version)


@handler("document", "short")
def make_document(attempt: Attempt) -> None:
    run, name = run_of(attempt), attempt.job.payload["name"]
    attempt.report(15, "Reading the run")
    calculation = calculation_of(run)
    attempt.report(35, "Laying out the document")
    try:
        written = documents_of(calculation)[name].write(calculation, run.fingerprint)
    except PdfUnavailableError as error:
        raise InputError(str(error)) from error
    attempt.report(90, "Saving the document")
    stored = put_file(attempt.job.organisation_id, run.project_id, name, written.content)
    download = reverse("api:run-download", args=[run.project_id, run.pk, name])
    with attempt.finishing(download=download, warning=written.warning):
        stored.save()
        RunFile.objects.create(run=run, name=name, file=stored, warning=written.warning)
