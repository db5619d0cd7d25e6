import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import radiojudge.portal.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("live", "0001_initial"),
        ("portal", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Draw",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("author", models.TextField()),
                ("made", models.DateTimeField(default=django.utils.timezone.now)),
                ("secret", models.CharField(max_length=64)),
                ("pool_words", models.JSONField()),
                ("word", models.TextField(blank=True)),
                ("revealed", models.DateTimeField(null=True)),
                (
                    "contest",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="draws", to="portal.contest"
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Enrolment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("deadline", models.DateTimeField(null=True)),
                ("published", models.DateTimeField(null=True)),
                (
                    "contest",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="portal.contest"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Station",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", models.CharField(default=radiojudge.portal.models.new_key, max_length=64, unique=True)),
                ("name", models.TextField()),
                ("category", models.TextField()),
                ("subject", models.CharField(max_length=2)),
                ("members", models.JSONField()),
                ("contact", models.TextField()),
                ("discounts", models.JSONField(default=list)),
                ("applied", models.DateTimeField(default=django.utils.timezone.now)),
                ("waiver", models.TextField(blank=True)),
                ("priority", models.PositiveIntegerField()),
                ("state", models.CharField(default="waiting", max_length=20)),
                ("reason", models.TextField(blank=True)),
                ("placed", models.DateTimeField(null=True)),
                ("replaced", models.PositiveIntegerField(default=0)),
                ("refund", models.TextField(blank=True)),
                ("papers", models.JSONField(default=list)),
                ("admitted", models.DateTimeField(null=True)),
                ("force_majeure", models.TextField(blank=True)),
                ("turn", models.PositiveIntegerField(null=True)),
                ("position", models.TextField(blank=True)),
                ("in_place_of", models.TextField(blank=True)),
                ("calls", models.JSONField(default=list)),
                ("codes", models.JSONField(default=list)),
                ("handed_in", models.JSONField(default=dict)),
                (
                    "contest",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="stations", to="portal.contest"
                    ),
                ),
                (
                    "feed",
                    models.OneToOneField(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="live.feed"
                    ),
                ),
                (
                    "referee",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["priority", "id"],
            },
        ),
        migrations.CreateModel(
            name="Payment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("author", models.TextField()),
                ("made", models.DateTimeField(default=django.utils.timezone.now)),
                ("account", models.TextField()),
                ("movement", models.CharField(max_length=20)),
                ("amount", models.DecimalField(decimal_places=2, max_digits=12)),
                ("note", models.TextField(blank=True)),
                ("struck", models.BooleanField(default=False)),
                (
                    "station",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="payments", to="onsite.station"
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Inspection",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("author", models.TextField()),
                ("made", models.DateTimeField(default=django.utils.timezone.now)),
                ("marks", models.JSONField()),
                ("conclusion", models.TextField(blank=True)),
                ("referee_present", models.BooleanField()),
                ("recheck", models.DateTimeField(null=True)),
                ("approved_by", models.TextField(blank=True)),
                (
                    "station",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="inspections", to="onsite.station"
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Breach",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("author", models.TextField()),
                ("made", models.DateTimeField(default=django.utils.timezone.now)),
                ("kind", models.TextField(blank=True)),
                ("clause", models.TextField()),
                ("at", models.DateTimeField()),
                ("details", models.TextField(blank=True)),
                ("struck", models.BooleanField(default=False)),
                (
                    "station",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="breaches", to="onsite.station"
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="StationProtest",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "protest",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="portal.protest"
                    ),
                ),
                (
                    "station",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="protests", to="onsite.station"
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.AddConstraint(
            model_name="station",
            constraint=models.UniqueConstraint(fields=("contest", "turn"), name="one_turn"),
        ),
    ]
