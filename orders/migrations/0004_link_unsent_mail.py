"""Ties each unsent e-mail to the document that its subject names, so that the desk can show it."""

import re
from typing import Any

from django.db import migrations
from django.db.models import F


def link(apps: Any, schema_editor: Any) -> None:
    mails = apps.get_model("orders", "Mail").objects.filter(sent_at=None)
    mails.filter(attempts__gte=100).update(given_up_at=F("created_at"))
    for mail in mails:
        if not (named := re.search(r"\b(([EQO])-\d{4}-\d{5,})(?:-R(\d+))?", mail.subject)):
            continue
        name = {"E": "enquiry", "Q": "quote", "O": "order"}[named[2]]
        found = apps.get_model("orders", name).objects.filter(number=named[1])
        setattr(mail, name, (found.filter(revision=named[3] or 1) if name == "quote" else found).first())
        mail.save(update_fields=[name])


class Migration(migrations.Migration):
    dependencies = [("orders", "0003_mail_outcomes")]
    operations = [migrations.RunPython(link, migrations.RunPython.noop)]
