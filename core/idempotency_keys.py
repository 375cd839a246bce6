"""What the API answered to each `Idempotency-Key`, kept for a day."""

from datetime import timedelta

from django.db import models
from django.utils import timezone

LIFETIME = timedelta(hours=24)
KEY_CHARACTERS = 255


class IdempotencyKey(models.Model):
    membership = models.ForeignKey("core.Membership", models.CASCADE, related_name="+")
    key = models.CharField(max_length=KEY_CHARACTERS)
    fingerprint = models.CharField(max_length=64, help_text="Of the request's address and body.")
    created_at = models.DateTimeField(default=timezone.now, db_index=True)
    status = models.PositiveSmallIntegerField(null=True, help_text="Empty until the request is answered.")
    location = models.TextField(blank=True)
    answer = models.TextField(blank=True, help_text="JSON as text, which keeps the order of its keys.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["membership", "key"], name="one_answer_per_key")]

    def __str__(self) -> str:
        return self.key


def forget_expired_keys() -> None:
    expired = IdempotencyKey.objects.filter(created_at__lt=timezone.now() - LIFETIME)
    if expired.exists():  # Looking takes no write lock.
        expired.delete()
