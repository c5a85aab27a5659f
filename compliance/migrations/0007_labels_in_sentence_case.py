from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("compliance", "0006_targets"),
    ]

    operations = [
        migrations.AlterField(
            model_name="claim",
            name="claim",
            field=models.CharField(
                choices=[
                    ("met", "Met"),
                    ("partial", "Partial"),
                    ("not met", "Not met"),
                    ("not applicable", "Not applicable"),
                ],
                max_length=20,
            ),
        ),
    ]
