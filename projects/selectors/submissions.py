"""A project's frozen submissions, and the documents in them."""

from projects.models import Project, Submission
from projects.selectors.projects import HOURS_FILE, TRACE_FILE


def submissions_of(project: Project) -> list[Submission]:
    """The latest first."""
    return list(project.submissions.select_related("run", "archive").defer("run__snapshot", "run__result"))


def frozen_documents(submission: Submission) -> list[str]:
    """Their file names, the PDFs first. Read from the run's files, so that no calculation is loaded."""
    names = submission.run.files.exclude(name__in=[TRACE_FILE, HOURS_FILE]).values_list("name", flat=True)
    return sorted(names, key=lambda name: (not name.endswith(".pdf"), name))
