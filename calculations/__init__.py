"""The methodologies as plain Python: no Django, no database, no Celery."""

ENGINE_VERSION = "1.2.0"
