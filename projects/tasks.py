"""What workers do for this room."""

from django.urls import reverse

from calculations.engine import calculate
from calculations.errors import InputError
from calculations.schema.project import ProjectFile
from core.documents.pdf import PdfUnavailableError
from core.jobs import Attempt, handler
from core.storage import put_file
from projects.documents.catalogue import documents_of
from projects.models import Run, RunFile
from projects.selectors import TRACE_FILE, TRACE_JSON, calculation_of, files_of


def _run_of(attempt: Attempt) -> Run:
    return Run.objects.get(pk=attempt.job.payload["run"])


@handler("calculate_ex_ante", "short")
def calculate_run(attempt: Attempt) -> None:
    run = _run_of(attempt)
    attempt.report(20, "Calculating")
    calculation = calculate(ProjectFile.parse(run.snapshot), files_of(run))
    attempt.report(80, "Saving the trace")
    trace = put_file(
        attempt.job.organisation_id, run.project_id, TRACE_FILE, TRACE_JSON.dump_json(calculation.trace)
    )
    with attempt.finishing(run_id=str(run.pk), run=reverse("api:run-detail", args=[run.project_id, run.pk])):
        trace.save()
        RunFile.objects.create(run=run, name=TRACE_FILE, file=trace)
        result = calculation.result
        Run.objects.filter(pk=run.pk).update(result=result.as_json(), engine_version=result.engine_version)


@handler("document", "short")
def make_document(attempt: Attempt) -> None:
    run, name = _run_of(attempt), attempt.job.payload["name"]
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
