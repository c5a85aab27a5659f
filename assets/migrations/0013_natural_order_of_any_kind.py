from django.db import migrations, models

import records.models.codes


class Migration(migrations.Migration):
    dependencies = [("assets", "0012_location_beside")]

    operations = [
        migrations.AddIndex(
            model_name="asset",
            index=models.Index(
                records.models.codes.Natural("code"), models.F("id"), name="assets_of_any_kind"
            ),
        ),
    ]
