from django.db import migrations

import core.storage.exact_json


class Migration(migrations.Migration):
    dependencies = [
        ("monitoring", "0004_log_review"),
    ]

    operations = [
        migrations.AlterField(
            model_name="device",
            name="data",
            field=core.storage.exact_json.ExactJSONField(default=dict),
        ),
        migrations.AlterField(
            model_name="instrument",
            name="data",
            field=core.storage.exact_json.ExactJSONField(default=dict),
        ),
        migrations.AlterField(
            model_name="logimport",
            name="conflicts",
            field=core.storage.exact_json.ExactJSONField(
                default=list, help_text="Where it disagreed with itself or earlier imports."
            ),
        ),
        migrations.AlterField(
            model_name="logimport",
            name="copy_mapping",
            field=core.storage.exact_json.ExactJSONField(
                help_text="The mapping by which the Parquet copy names its devices. Empty: the same.",
                null=True,
            ),
        ),
        migrations.AlterField(
            model_name="logimport",
            name="mapping",
            field=core.storage.exact_json.ExactJSONField(null=True),
        ),
        migrations.AlterField(
            model_name="logimport",
            name="notes",
            field=core.storage.exact_json.ExactJSONField(default=list),
        ),
        migrations.AlterField(
            model_name="logimport",
            name="parts",
            field=core.storage.exact_json.ExactJSONField(
                default=dict, help_text="Name to SHA-256, where several files were uploaded together."
            ),
        ),
        migrations.AlterField(
            model_name="logimport",
            name="review",
            field=core.storage.exact_json.ExactJSONField(
                help_text="What the engine that last read the original made of it. Empty: none has said.",
                null=True,
            ),
        ),
        migrations.AlterField(
            model_name="period",
            name="data",
            field=core.storage.exact_json.ExactJSONField(default=dict),
        ),
        migrations.AlterField(
            model_name="periodcorrection",
            name="data",
            field=core.storage.exact_json.ExactJSONField(default=dict),
        ),
    ]
