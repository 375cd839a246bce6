from functools import cached_property, partial
from typing import Any

from django.db.models import QuerySet
from django.urls import reverse
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, viewsets
from rest_framework.request import Request
from rest_framework.response import Response

from core.accounts import services
from core.accounts.access import Actor
from core.api import idempotency, serializers, waiting
from core.api.authentication import api_actor
from core.api.fields import validated
from core.models import ApiToken, Change, Invitation, Job, Membership

UUID_PATTERN = "[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{12}"


class ScopedViewSet(viewsets.GenericViewSet):
    """Lists and finds only what `scope` lets the token's member see."""

    lookup_value_regex = UUID_PATTERN
    given_once: tuple[str, ...] = ()
    """Secrets in the answer to a POST."""

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        """Every POST, whichever action it leads to, honours `Idempotency-Key`."""
        super().initial(request, *args, **kwargs)
        if request.method == "POST" and "post" in self.action_map and idempotency.HEADER in request.headers:
            act = partial(getattr(self, self.action), request, *args, **kwargs)
            self.post = lambda *_, **__: idempotency.answer_once(request, act, self.given_once)

    @cached_property
    def actor(self) -> Actor:
        return api_actor(self.request)

    def scope(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        return self.actor.visible(rows)

    def answer(self, shown: Any, status: int = 200, many: bool = False) -> Response:
        return Response(self.get_serializer(shown, many=many).data, status)

    def get_queryset(self) -> QuerySet[Any]:
        rows = super().get_queryset()
        return rows.none() if getattr(self, "swagger_fake_view", False) else self.scope(rows)


def accepted(job: Job) -> Response:
    job.refresh_from_db()
    return Response(
        serializers.JobSerializer(job).data,
        202,
        headers={"Location": reverse("api:job-detail", args=[job.pk])},
    )


class JobViewSet(mixins.ListModelMixin, ScopedViewSet):
    """Long work. Poll until `state` is `done` or `failed`."""

    queryset = Job.objects.all()
    serializer_class = serializers.JobSerializer
    filterset_fields = ["project_id", "kind", "state"]

    @extend_schema(parameters=[waiting.WaitSerializer])
    def retrieve(self, request: Request, pk: str) -> Response:
        """A job as it stands, or with `wait` as soon as it is `done` or `failed`."""
        query = waiting.WaitSerializer(data=request.query_params)
        query.is_valid(raise_exception=True)
        job, seconds = self.get_object(), query.validated_data["wait"]
        if not (seconds and job.is_open):
            return self.answer(job)
        if waiting.wait_for_end(job, seconds):
            return self.answer(self.get_object())
        return Response(self.get_serializer(job).data, headers={"Retry-After": "1"})


class ChangeViewSet(mixins.ListModelMixin, ScopedViewSet):
    """Who changed what, when and by which channel."""

    queryset = Change.objects.all()
    serializer_class = serializers.ChangeSerializer
    filterset_fields = ["project_id", "user", "channel"]


class OwnerViewSet(mixins.ListModelMixin, mixins.DestroyModelMixin, ScopedViewSet):
    def scope(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        self.actor.require_owner()
        return super().scope(rows)


class MemberViewSet(OwnerViewSet):
    """The organisation's members. For owners."""

    queryset = Membership.objects.select_related("user")
    serializer_class = serializers.MemberSerializer
    filterset_fields = ["role"]

    def update(self, request: Request, pk: str) -> Response:
        member = self.get_object()
        services.change_role(self.actor, member, validated(self.serializer_class, request)["role"])
        return self.answer(member)

    def perform_destroy(self, instance: Membership) -> None:
        services.remove_member(self.actor, instance)


class InvitationViewSet(OwnerViewSet):
    """Open invitations. For owners. A validator is invited with a `project_id`."""

    queryset = Invitation.objects.all()
    serializer_class = serializers.InvitationSerializer
    given_once = ("link",)

    def create(self, request: Request) -> Response:
        self.actor.require_owner()
        invitation, link = services.invite(self.actor, request, **validated(self.serializer_class, request))
        return Response({**self.get_serializer(invitation).data, "link": link}, 201)

    def perform_destroy(self, instance: Invitation) -> None:
        services.withdraw_invitation(self.actor, instance)


class TokenViewSet(mixins.ListModelMixin, mixins.DestroyModelMixin, ScopedViewSet):
    """Your own tokens. DELETE revokes one."""

    queryset = ApiToken.objects.all()
    serializer_class = serializers.TokenSerializer
    given_once = ("secret",)

    def scope(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        return rows.filter(membership=self.actor.membership)

    def create(self, request: Request) -> Response:
        token, secret = services.create_token(self.actor, validated(self.serializer_class, request)["name"])
        return Response({**self.get_serializer(token).data, "secret": secret}, 201)

    def perform_destroy(self, instance: ApiToken) -> None:
        services.revoke_token(self.actor, instance)
