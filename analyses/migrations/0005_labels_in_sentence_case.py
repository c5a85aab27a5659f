from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("analyses", "0004_control_lines"),
    ]

    operations = [
        migrations.AlterField(
            model_name="chartrevision",
            name="standing",
            field=models.CharField(
                choices=[
                    ("what-if", "What-if"),
                    ("approved", "Approved"),
                    ("in service", "In service"),
                    ("superseded", "Superseded"),
                ],
                default="what-if",
                max_length=10,
            ),
        ),
    ]
