import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("maintenance", "0004_summaries")]

    operations = [
        migrations.AddField(
            model_name="standing",
            name="line",
            field=models.ForeignKey(
                db_constraint=False,
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="assets.line",
            ),
        ),
        migrations.RunSQL(
            "UPDATE maintenance_standing SET line_id = a.line_id FROM assets_asset a WHERE a.id = asset_id",
            migrations.RunSQL.noop,
        ),
        migrations.AddIndex(
            model_name="standing",
            index=models.Index(fields=["line", "procedure", "rank"], name="standing_counts"),
        ),
    ]
