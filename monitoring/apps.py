from importlib import import_module

from django.apps import AppConfig


class MonitoringConfig(AppConfig):
    name = "monitoring"

    def ready(self) -> None:
        from monitoring import extensions
        from monitoring.documents.catalogue import register_documents
        from projects.extensions import EXTENSIONS

        EXTENSIONS.append(extensions.EXTENSION)
        register_documents()
        import_module("monitoring.tasks")
