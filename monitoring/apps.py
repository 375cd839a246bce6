from importlib import import_module

from django.apps import AppConfig


class MonitoringConfig(AppConfig):
    name = "monitoring"

    def ready(self) -> None:
        from monitoring import extensions
        from monitoring.documents.catalogue import monitoring_documents
        from projects.documents.catalogue import PROVIDERS
        from projects.extensions import EXTENSIONS

        EXTENSIONS.append(extensions.EXTENSION)
        PROVIDERS.append(monitoring_documents)
        import_module("monitoring.tasks")
