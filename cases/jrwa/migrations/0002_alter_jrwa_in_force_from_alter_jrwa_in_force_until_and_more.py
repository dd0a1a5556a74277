from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('jrwa', '0001_initial'),
    ]

    operations = [
        migrations.AlterField(
            model_name='jrwa',
            name='in_force_from',
            field=models.DateField(blank=True, null=True, verbose_name='In force from'),
        ),
        migrations.AlterField(
            model_name='jrwa',
            name='in_force_until',
            field=models.DateField(blank=True, null=True, verbose_name='In force until'),
        ),
        migrations.AlterField(
            model_name='jrwa',
            name='name',
            field=models.CharField(max_length=200, verbose_name='Name'),
        ),
        migrations.AlterField(
            model_name='jrwa',
            name='state',
            field=models.CharField(choices=[('draft', 'Draft'), ('adopted', 'Adopted'), ('current', 'In force'), ('retired', 'No longer in force'), ('historical', 'Historical')], default='draft', max_length=12, verbose_name='State'),
        ),
        migrations.AlterField(
            model_name='jrwaclass',
            name='category',
            field=models.CharField(blank=True, max_length=8, verbose_name='Archival category'),
        ),
        migrations.AlterField(
            model_name='jrwaclass',
            name='heading',
            field=models.TextField(verbose_name='Class heading'),
        ),
        migrations.AlterField(
            model_name='jrwaclass',
            name='kept_on_paper',
            field=models.BooleanField(default=False, verbose_name='Kept on paper'),
        ),
        migrations.AlterField(
            model_name='jrwaclass',
            name='needs_review',
            field=models.BooleanField(default=False, verbose_name='Notes to review'),
        ),
        migrations.AlterField(
            model_name='jrwaclass',
            name='notes',
            field=models.TextField(blank=True, verbose_name='Notes'),
        ),
        migrations.AlterField(
            model_name='jrwaclass',
            name='other_category',
            field=models.CharField(blank=True, max_length=8, verbose_name='Category in other units'),
        ),
        migrations.AlterField(
            model_name='jrwaclass',
            name='transfer_exempt',
            field=models.BooleanField(default=False, verbose_name='Exempt from transfer'),
        ),
        migrations.AlterField(
            model_name='jrwaclass',
            name='transfer_term',
            field=models.PositiveSmallIntegerField(blank=True, null=True, verbose_name='Agreed years before transfer'),
        ),
        migrations.AlterField(
            model_name='jrwaclass',
            name='trigger_event',
            field=models.CharField(blank=True, max_length=200, verbose_name='Retention counts from'),
        ),
    ]
