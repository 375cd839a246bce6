from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("monitoring", "0003_copy_mapping"),
    ]

    operations = [
        migrations.AddField(
            model_name="logimport",
            name="review",
            field=models.JSONField(
                help_text="What the engine that last read the original made of it. Empty: none has said.",
                null=True,
            ),
        ),
    ]
