import uuid
from typing import Any, ClassVar

from axes.utils import reset as lift_lockout
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.utils import timezone

from calculations.schema.base import Section
from core.idempotency_keys import IdempotencyKey as IdempotencyKey


class Row(models.Model):
    """Its id appears in addresses, so it must not be guessable."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    created_at = models.DateTimeField(default=timezone.now, editable=False)

    class Meta:
        abstract = True


class StoredSection(Row):
    """Holds one section of the project file, validated by its `schema`."""

    schema: ClassVar[type[Section]]
    data = models.JSONField(default=dict)
    revision = models.PositiveIntegerField(default=0, help_text="Rises with every change.")

    class Meta:
        abstract = True

    def copy_columns(self, section: Any) -> None:
        """Repeat in columns what lists sort by and constraints hold."""


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(email=(username or "").lower())


class User(AbstractBaseUser, Row):
    email = models.EmailField(unique=True)
    name = models.CharField(max_length=200)

    USERNAME_FIELD = EMAIL_FIELD = "email"
    objects: ClassVar[UserManager] = UserManager()

    def __str__(self) -> str:
        return self.email

    def save(self, *args: Any, **kwargs: Any) -> None:
        has_new_password = getattr(self, "_password", None) is not None
        super().save(*args, **kwargs)
        if has_new_password:  # The wrong guesses were at the old one.
            lift_lockout(username=self.email)


class Organisation(Row):
    name = models.CharField(max_length=200)
    requires_two_factor = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.name


class Role(models.TextChoices):
    OWNER = "owner", "Owner"
    EDITOR = "editor", "Editor"
    READER = "reader", "Read-only"
    VALIDATOR = "validator", "Validator"


class Membership(Row):
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role)
    project_ids = models.JSONField(default=list, help_text="The only projects that a validator may read.")

    class Meta:
        ordering = ["created_at"]
        constraints = [
            models.UniqueConstraint(fields=["user", "organisation"], name="one_membership_per_organisation"),
            models.CheckConstraint(condition=models.Q(role__in=Role.values), name="known_role"),
        ]

    def __str__(self) -> str:
        return self.user.email


class Invitation(Row):
    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="invitations")
    email = models.EmailField()
    role = models.CharField(max_length=20, choices=Role)
    project_id = models.UUIDField(null=True, blank=True, help_text="The project that a validator may read.")
    secret_hash = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()
    mailed = models.BooleanField(null=True, help_text="False: no mail server took it, so pass on its link.")

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return self.email


class ApiToken(Row):
    """Acts with the role of its membership. Only a hash of the secret is kept."""

    membership = models.ForeignKey(Membership, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=200)
    prefix = models.CharField(max_length=12)
    secret_hash = models.CharField(max_length=64, unique=True)
    revoked_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return self.name


class Scoped(Row):
    """Belongs to an organisation, and to one of its projects where `project_id` is set."""

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="+")
    project_id = models.UUIDField(null=True, db_index=True)

    class Meta:
        abstract = True


class StoredFile(Scoped):
    """A file in storage, byte for byte as it came."""

    name = models.CharField(max_length=255)
    sha256 = models.CharField(max_length=64)
    size = models.BigIntegerField()
    location = models.CharField(max_length=255)

    def __str__(self) -> str:
        return self.name


class Job(Scoped):
    class State(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"

    OPEN = (State.QUEUED, State.RUNNING)
    kind = models.CharField(max_length=40)
    title = models.CharField(max_length=300)
    payload = models.JSONField(default=dict)
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    progress = models.PositiveSmallIntegerField(default=0, help_text="Percent.")
    step = models.CharField(max_length=300, blank=True, help_text="What is happening now.")
    problems = models.JSONField(default=list, help_text="Why it failed.")
    result = models.JSONField(default=dict)
    attempts = models.PositiveSmallIntegerField(default=0)
    sent_at = models.DateTimeField(null=True)
    heard_at = models.DateTimeField(null=True)
    request_id = models.CharField(max_length=32)
    created_by = models.EmailField()

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return self.title

    @property
    def is_open(self) -> bool:
        return self.state in self.OPEN


class Change(Scoped):
    """One entry of the audit trail."""

    user = models.EmailField()
    channel = models.CharField(
        max_length=10, choices=[("form", "Form"), ("api", "API"), ("import", "Import")]
    )
    action = models.CharField(max_length=40)
    subject = models.CharField(max_length=500)
    subject_model = models.CharField(max_length=100, blank=True, help_text="Such as projects.farm.")
    differences = models.JSONField(default=list)

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return f"{self.user} {self.action} {self.subject}"
