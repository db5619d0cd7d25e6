import django.db.models.deletion
from django.db import migrations, models

import radiojudge.portal.live.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("portal", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Feed",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.TextField()),
                ("name_is_call", models.BooleanField(default=True)),
                ("category", models.TextField(blank=True)),
                (
                    "key",
                    models.CharField(default=radiojudge.portal.live.models.new_feed_key, max_length=64, unique=True),
                ),
                ("score", models.BigIntegerField(null=True)),
                ("qsos", models.BigIntegerField(null=True)),
                ("updated", models.DateTimeField(null=True)),
                (
                    "contest",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="feeds", to="portal.contest"
                    ),
                ),
            ],
            options={
                "ordering": ["name"],
            },
        ),
    ]
