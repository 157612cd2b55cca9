from django.db import models


class RateCount(models.Model):
    """Requests of one kind from one source within a window. In the database, so all servers count as one."""

    key = models.CharField(max_length=64, primary_key=True)  # a keyed hash: no address or name is stored
    hits = models.IntegerField()
    ends_at = models.BigIntegerField(db_index=True)  # seconds since 1970

    def __str__(self) -> str:
        return self.key
