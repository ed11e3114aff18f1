from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('runs', '0013_packages'),
    ]

    operations = [
        migrations.AddField(
            model_name='titleblock',
            name='issued_for',
            field=models.JSONField(help_text="Its project's number and client on that day.", null=True),
        ),
    ]
