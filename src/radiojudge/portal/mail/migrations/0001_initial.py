import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models

import radiojudge.portal.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("portal", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Mailbox",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("is_on", models.BooleanField(default=True)),
                ("address", models.TextField()),
                ("login", models.TextField()),
                ("sealed_password", models.TextField()),
                ("imap_host", models.TextField()),
                ("imap_port", models.PositiveIntegerField()),
                ("imap_security", models.CharField(max_length=20)),
                ("smtp_host", models.TextField()),
                ("smtp_port", models.PositiveIntegerField()),
                ("smtp_security", models.CharField(max_length=20)),
                ("since", models.DateTimeField(null=True)),
                ("bookmarks", models.JSONField(default=dict)),
                ("due", models.DateTimeField(default=django.utils.timezone.now)),
                ("polled", models.DateTimeField(null=True)),
                ("read_through", models.DateTimeField(null=True)),
                ("imap_trouble", models.JSONField(default=dict)),
                ("smtp_trouble", models.JSONField(default=dict)),
                (
                    "contest",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="portal.contest"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Letter",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("identity", models.CharField(max_length=64)),
                ("size", models.BigIntegerField()),
                ("is_spam", models.BooleanField()),
                ("arrived", models.DateTimeField()),
                ("sender", models.TextField(blank=True)),
                ("subject", models.TextField(blank=True)),
                ("outcome", models.CharField(db_index=True, default="new", max_length=20)),
                ("is_forced", models.BooleanField(default=False)),
                ("files", models.JSONField(default=list)),
                ("tries", models.PositiveIntegerField(default=0)),
                ("due", models.DateTimeField(default=django.utils.timezone.now)),
                ("answer", models.TextField(blank=True)),
                ("answer_to", models.TextField(blank=True)),
                ("answer_state", models.CharField(blank=True, db_index=True, max_length=20)),
                ("answer_key", models.CharField(default=radiojudge.portal.models.new_key, max_length=64)),
                ("answer_trouble", models.TextField(blank=True)),
                (
                    "raw",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="portal.storedfile"
                    ),
                ),
                (
                    "mailbox",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="letters", to="mail.mailbox"
                    ),
                ),
            ],
            options={
                "ordering": ["arrived", "id"],
                "constraints": [models.UniqueConstraint(fields=("mailbox", "identity"), name="one_letter")],
            },
        ),
    ]
