from django.db import migrations

import core.storage.exact_json


class Migration(migrations.Migration):
    dependencies = [
        ("projects", "0003_automatic_runs"),
    ]

    operations = [
        migrations.AlterField(
            model_name="evidence",
            name="data",
            field=core.storage.exact_json.ExactJSONField(default=dict),
        ),
        migrations.AlterField(
            model_name="farm",
            name="data",
            field=core.storage.exact_json.ExactJSONField(default=dict),
        ),
        migrations.AlterField(
            model_name="landfill",
            name="data",
            field=core.storage.exact_json.ExactJSONField(default=dict),
        ),
        migrations.AlterField(
            model_name="project",
            name="data",
            field=core.storage.exact_json.ExactJSONField(default=dict),
        ),
        migrations.AlterField(
            model_name="project",
            name="submitted_forecast",
            field=core.storage.exact_json.ExactJSONField(
                help_text="The forecast of the latest PDD submitted.", null=True
            ),
        ),
        migrations.AlterField(
            model_name="project",
            name="submitted_periods",
            field=core.storage.exact_json.ExactJSONField(
                help_text="The frozen monitoring periods. Null: read them from the submissions.", null=True
            ),
        ),
        migrations.AlterField(
            model_name="run",
            name="file_hashes",
            field=core.storage.exact_json.ExactJSONField(
                default=dict, help_text="SHA-256 of each file that the snapshot names."
            ),
        ),
        migrations.AlterField(
            model_name="run",
            name="result",
            field=core.storage.exact_json.ExactJSONField(null=True),
        ),
        migrations.AlterField(
            model_name="run",
            name="snapshot",
            field=core.storage.exact_json.ExactJSONField(),
        ),
        migrations.AlterField(
            model_name="run",
            name="summary",
            field=core.storage.exact_json.ExactJSONField(
                help_text="Reductions by year, so that lists need not load the result.", null=True
            ),
        ),
        migrations.AlterField(
            model_name="scenario",
            name="data",
            field=core.storage.exact_json.ExactJSONField(default=dict),
        ),
    ]
