from django.db import migrations


class Migration(migrations.Migration):
    """The rules were corrected. With no cursor, the next start judges every asset again."""

    dependencies = [("maintenance", "0007_editions_exemptions_and_legacy_results")]

    operations = [migrations.RunSQL("DELETE FROM maintenance_followed", migrations.RunSQL.noop)]
