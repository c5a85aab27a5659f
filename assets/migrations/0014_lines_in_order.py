from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("assets", "0013_natural_order_of_any_kind"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="line",
            index=models.Index(fields=["code"], name="line_in_order"),
        ),
    ]
