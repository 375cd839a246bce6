import uuid

import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("core", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Project",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("data", models.JSONField(default=dict)),
                ("revision", models.PositiveIntegerField(default=0, help_text="Rises with every change.")),
                (
                    "site",
                    models.CharField(choices=[("landfill", "Landfill"), ("farm", "Farm")], max_length=10),
                ),
                ("name", models.CharField(max_length=200)),
                ("is_example", models.BooleanField(default=False)),
                (
                    "submitted_forecast",
                    models.JSONField(help_text="The forecast of the latest PDD submitted.", null=True),
                ),
                (
                    "organisation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="projects",
                        to="core.organisation",
                    ),
                ),
            ],
            options={
                "ordering": ["name", "created_at"],
            },
        ),
        migrations.CreateModel(
            name="Landfill",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("data", models.JSONField(default=dict)),
                ("revision", models.PositiveIntegerField(default=0, help_text="Rises with every change.")),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="%(class)ss",
                        to="projects.project",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Farm",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("data", models.JSONField(default=dict)),
                ("revision", models.PositiveIntegerField(default=0, help_text="Rises with every change.")),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="%(class)ss",
                        to="projects.project",
                    ),
                ),
            ],
            options={
                "ordering": ["created_at"],
            },
        ),
        migrations.CreateModel(
            name="Evidence",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("data", models.JSONField(default=dict)),
                ("revision", models.PositiveIntegerField(default=0, help_text="Rises with every change.")),
                (
                    "file",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT, related_name="+", to="core.storedfile"
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="%(class)ss",
                        to="projects.project",
                    ),
                ),
            ],
            options={
                "ordering": ["created_at"],
            },
        ),
        migrations.CreateModel(
            name="Run",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("scenario_name", models.CharField(max_length=200)),
                (
                    "kind",
                    models.CharField(
                        choices=[("ex_ante", "Ex ante"), ("ex_post", "Monitoring")], max_length=10
                    ),
                ),
                ("snapshot", models.JSONField()),
                (
                    "file_hashes",
                    models.JSONField(default=dict, help_text="SHA-256 of each file that the snapshot names."),
                ),
                ("fingerprint", models.CharField(max_length=64)),
                ("engine_version", models.CharField(blank=True, max_length=20)),
                ("result", models.JSONField(null=True)),
                (
                    "summary",
                    models.JSONField(
                        help_text="Reductions by year, so that lists need not load the result.", null=True
                    ),
                ),
                ("out_of_date", models.BooleanField(default=False)),
                ("created_by", models.EmailField(max_length=254)),
                (
                    "job",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.RESTRICT, related_name="+", to="core.job"
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="runs",
                        to="projects.project",
                    ),
                ),
            ],
            options={
                "ordering": ["-created_at"],
            },
        ),
        migrations.CreateModel(
            name="RunFile",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("name", models.CharField(max_length=100)),
                ("warning", models.TextField(blank=True)),
                (
                    "file",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT, related_name="+", to="core.storedfile"
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="files", to="projects.run"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Scenario",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("data", models.JSONField(default=dict)),
                ("revision", models.PositiveIntegerField(default=0, help_text="Rises with every change.")),
                ("name", models.CharField(max_length=200)),
                ("is_main", models.BooleanField(default=False)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="%(class)ss",
                        to="projects.project",
                    ),
                ),
            ],
            options={
                "ordering": ["-is_main", "created_at"],
            },
        ),
        migrations.AddField(
            model_name="run",
            name="scenario",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="runs",
                to="projects.scenario",
            ),
        ),
        migrations.CreateModel(
            name="Submission",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("created_by", models.EmailField(max_length=254)),
                (
                    "archive",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.storedfile"
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="submissions",
                        to="projects.project",
                    ),
                ),
                (
                    "run",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="submission",
                        to="projects.run",
                    ),
                ),
            ],
            options={
                "ordering": ["-created_at"],
            },
        ),
        migrations.CreateModel(
            name="WasteDisposal",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("period", models.CharField(help_text="2001, or 2001-03.", max_length=7)),
                ("waste_type", models.CharField(blank=True, help_text="Empty for a total.", max_length=200)),
                ("tonnes", models.FloatField()),
                (
                    "landfill",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="disposals",
                        to="projects.landfill",
                    ),
                ),
            ],
            options={
                "ordering": ["period", "id"],
            },
        ),
        migrations.AddIndex(
            model_name="project",
            index=models.Index(fields=["organisation", "name"], name="projects_by_name"),
        ),
        migrations.AddConstraint(
            model_name="landfill",
            constraint=models.UniqueConstraint(fields=("project",), name="one_landfill_per_project"),
        ),
        migrations.AddConstraint(
            model_name="runfile",
            constraint=models.UniqueConstraint(fields=("run", "name"), name="one_file_per_name"),
        ),
        migrations.AddConstraint(
            model_name="scenario",
            constraint=models.UniqueConstraint(
                condition=models.Q(("is_main", True)), fields=("project",), name="one_main_scenario"
            ),
        ),
        migrations.AddIndex(
            model_name="run",
            index=models.Index(fields=["project", "kind", "-created_at"], name="latest_runs"),
        ),
        migrations.AddConstraint(
            model_name="wastedisposal",
            constraint=models.UniqueConstraint(
                fields=("landfill", "period", "waste_type"), name="one_disposal_per_period"
            ),
        ),
        migrations.AddConstraint(
            model_name="wastedisposal",
            constraint=models.CheckConstraint(
                condition=models.Q(("tonnes__gte", 0)), name="waste_is_not_negative"
            ),
        ),
    ]
