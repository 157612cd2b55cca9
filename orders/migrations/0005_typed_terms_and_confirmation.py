import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("orders", "0004_link_unsent_mail"),
    ]

    operations = [
        migrations.AddField(
            model_name="company",
            name="terms_de",
            field=models.TextField(
                blank=True,
                help_text="If empty, German quotes print the above.",
                max_length=5000,
                verbose_name="terms in German",
            ),
        ),
        migrations.AddField(
            model_name="order",
            name="confirmation",
            field=models.OneToOneField(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="orders.document",
            ),
        ),
        migrations.AddField(
            model_name="order",
            name="delivery_date",
            field=models.DateField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="quote",
            name="typed_terms",
            field=models.JSONField(blank=True, null=True),
        ),
    ]
