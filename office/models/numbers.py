from django.db import models


class Counter(models.Model):
    """The last number given in a series. It outlives the records, so no number is used again."""

    series = models.CharField(max_length=200, primary_key=True)
    last = models.PositiveBigIntegerField(default=0)
