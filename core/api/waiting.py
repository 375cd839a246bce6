"""Holding an answer back until its job is over."""

import threading
import time

from rest_framework import serializers

from core.models import Job

LONGEST_SECONDS = 20
"""Less than a stopping web server gives its requests."""
PLACES = 2
"""Of each web process's threads (config/gunicorn.py), so that the others stay free."""
_places = threading.BoundedSemaphore(PLACES)
_POLL_SECONDS = 0.2


class WaitSerializer(serializers.Serializer):
    wait = serializers.IntegerField(
        default=0,
        min_value=0,
        max_value=LONGEST_SECONDS,
        help_text="Seconds to wait at most for the job to end. A busy server answers sooner, with `Retry-After`.",
    )


def wait_for_end(job: Job, seconds: int) -> bool:
    """Returns False at once if every place to wait is taken."""
    if not _places.acquire(blocking=False):
        return False
    try:
        deadline = time.monotonic() + seconds
        still_open = Job.objects.filter(pk=job.pk, state__in=Job.OPEN)
        while still_open.exists() and time.monotonic() < deadline:
            time.sleep(_POLL_SECONDS)
    finally:
        _places.release()
    return True
