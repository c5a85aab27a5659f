from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("records", "0006_lasting_replies")]

    operations = [
        migrations.CreateModel(
            name="Rewrite",
            fields=[
                ("table_name", models.CharField(max_length=63, primary_key=True, serialize=False)),
                ("mark", models.UUIDField()),
            ],
        ),
    ]
