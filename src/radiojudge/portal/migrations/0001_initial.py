import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import radiojudge.portal.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Contest",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("slug", models.CharField(max_length=60, unique=True)),
                ("rules_text", models.TextField()),
                ("rule_files", models.JSONField(default=dict)),
                ("deadline", models.DateTimeField(null=True)),
                ("languages", models.JSONField(default=list)),
                ("publication", models.JSONField(default=dict)),
                ("created", models.DateTimeField(default=django.utils.timezone.now)),
            ],
        ),
        migrations.CreateModel(
            name="StoredFile",
            fields=[
                ("digest", models.CharField(max_length=64, primary_key=True, serialize=False)),
                ("data", models.BinaryField()),
            ],
        ),
        migrations.CreateModel(
            name="Attempt",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("subject", models.CharField(max_length=64)),
                ("expires", models.DateTimeField(db_index=True)),
                ("weight", models.BigIntegerField()),
            ],
            options={
                "indexes": [models.Index(fields=["subject", "expires"], name="attempts_of_subject")],
            },
        ),
        migrations.CreateModel(
            name="Event",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("actor", models.TextField()),
                ("address", models.TextField(blank=True)),
                ("action", models.CharField(max_length=80)),
                ("details", models.JSONField(default=dict)),
                (
                    "contest",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="events",
                        to="portal.contest",
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Extension",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("call", models.TextField()),
                ("until", models.DateTimeField()),
                ("author", models.TextField()),
                ("reason", models.TextField()),
                (
                    "contest",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="extensions", to="portal.contest"
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Invitation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("role", models.CharField(blank=True, max_length=20)),
                ("expires", models.DateTimeField()),
                (
                    "contest",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="invitations",
                        to="portal.contest",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Receipt",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", models.CharField(default=radiojudge.portal.models.new_key, max_length=64, unique=True)),
                ("call", models.TextField()),
                ("trusted", models.BooleanField()),
                (
                    "contest",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="receipts", to="portal.contest"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Protest",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField()),
                ("by", models.TextField()),
                ("matter", models.TextField()),
                ("filed", models.DateTimeField(default=django.utils.timezone.now)),
                ("outcome", models.CharField(blank=True, max_length=20)),
                ("answer", models.TextField(blank=True)),
                ("answered_by", models.TextField(blank=True)),
                (
                    "contest",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="protests", to="portal.contest"
                    ),
                ),
                (
                    "receipt",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="protests",
                        to="portal.receipt",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Run",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=20)),
                ("order", models.JSONField(default=dict)),
                ("author", models.TextField()),
                ("state", models.CharField(db_index=True, default="queued", max_length=20)),
                ("stage", models.CharField(blank=True, max_length=20)),
                ("progress", models.FloatField(default=0)),
                ("beat", models.DateTimeField(default=django.utils.timezone.now)),
                ("key", models.CharField(default=radiojudge.portal.models.new_key, max_length=64)),
                ("outcome", models.JSONField(default=dict)),
                (
                    "contest",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="runs", to="portal.contest"
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.AddField(
            model_name="contest",
            name="background",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="portal.storedfile"
            ),
        ),
        migrations.AddField(
            model_name="contest",
            name="logo",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="portal.storedfile"
            ),
        ),
        migrations.AddField(
            model_name="contest",
            name="norms",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="portal.storedfile"
            ),
        ),
        migrations.AddField(
            model_name="contest",
            name="roster",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="portal.storedfile"
            ),
        ),
        migrations.CreateModel(
            name="Submission",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("call", models.TextField()),
                ("judged_as", models.TextField(blank=True)),
                ("link_call", models.TextField(blank=True)),
                ("version", models.PositiveIntegerField()),
                ("sent_name", models.TextField()),
                ("name", models.TextField()),
                ("state", models.CharField(max_length=20)),
                ("cause", models.CharField(blank=True, max_length=20)),
                ("remark", models.TextField(blank=True)),
                ("channel", models.CharField(max_length=20)),
                ("sender", models.TextField()),
                ("stored", models.DateTimeField(default=django.utils.timezone.now)),
                ("arrived", models.DateTimeField(null=True)),
                ("postmark", models.DateField(null=True)),
                ("read_as", models.JSONField()),
                ("completion", models.JSONField(default=list)),
                (
                    "contest",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="submissions", to="portal.contest"
                    ),
                ),
                (
                    "file",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="portal.storedfile"
                    ),
                ),
                (
                    "receipt",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="submissions",
                        to="portal.receipt",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Decision",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField()),
                ("action", models.CharField(max_length=20)),
                ("entry", models.TextField(blank=True)),
                ("line", models.PositiveIntegerField(null=True)),
                ("value", models.TextField(blank=True)),
                ("tour", models.PositiveIntegerField(null=True)),
                ("author", models.TextField()),
                ("reason", models.TextField()),
                ("matter", models.TextField(blank=True)),
                ("made", models.DateTimeField(default=django.utils.timezone.now)),
                ("undone", models.DateTimeField(null=True)),
                ("misfit", models.JSONField(default=dict)),
                (
                    "contest",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="decisions", to="portal.contest"
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="decisions",
                        to="portal.run",
                    ),
                ),
                (
                    "submission",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="decisions",
                        to="portal.submission",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Member",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("role", models.CharField(max_length=20)),
                (
                    "contest",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="members", to="portal.contest"
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="memberships",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("contest", "user"), name="one_role")],
            },
        ),
        migrations.CreateModel(
            name="Release",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField()),
                ("name", models.TextField()),
                ("final", models.BooleanField()),
                ("made", models.DateTimeField(default=django.utils.timezone.now)),
                ("protests_until", models.DateTimeField(null=True)),
                ("languages", models.JSONField()),
                ("public_reports", models.BooleanField()),
                ("public_protocol", models.BooleanField()),
                ("fingerprint", models.CharField(max_length=64)),
                (
                    "contest",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="releases", to="portal.contest"
                    ),
                ),
                ("run", models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, to="portal.run")),
            ],
            options={
                "ordering": ["number"],
                "constraints": [models.UniqueConstraint(fields=("contest", "number"), name="one_release_number")],
            },
        ),
        migrations.AddConstraint(
            model_name="submission",
            constraint=models.UniqueConstraint(fields=("contest", "call", "version"), name="one_version"),
        ),
    ]
