"""The web server's settings: `gunicorn --config=python:config.gunicorn`."""

import os
import threading

wsgi_app = "config.wsgi"
bind = os.environ.get("FLAREBOOK_BIND", "127.0.0.1:8000")
workers = int(os.environ.get("FLAREBOOK_WEB_WORKERS", "2"))
threads = 4
preload_app = True
timeout = 120
loglevel = "warning"
control_socket_disable = True


def post_worker_init(_: object) -> None:
    """The web server watches over jobs, so that users are told the truth even when no Celery worker lives."""
    from core.jobs.lifecycle import keep_watch

    threading.Thread(target=keep_watch, daemon=True).start()
