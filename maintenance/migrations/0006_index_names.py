from django.db import migrations

RENAMED = {"Standing": "DueIndex", "Course": "DailyIndex", "Followed": "LedgerCursor"}


class Migration(migrations.Migration):
    """Only the classes are renamed. Their tables keep their names."""

    dependencies = [("maintenance", "0005_line_of_standing")]

    operations = [
        migrations.SeparateDatabaseAndState(
            state_operations=[
                migrations.AlterModelTable(old, f"maintenance_{old.lower()}"),
                migrations.RenameModel(old, new),
            ]
        )
        for old, new in RENAMED.items()
    ]
