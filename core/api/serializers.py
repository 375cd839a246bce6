from rest_framework import serializers

from core.api.errors import ProblemSerializer
from core.models import ApiToken, Change, Invitation, Job, Membership


class JobSerializer(serializers.ModelSerializer):
    problems = ProblemSerializer(many=True)
    result = serializers.DictField(help_text="Once done: the ids and API paths of what the job made.")

    class Meta:
        model = Job
        fields = [
            "id",
            "project_id",
            "kind",
            "title",
            "state",
            "progress",
            "step",
            "problems",
            "result",
            "created_at",
        ]


class MemberSerializer(serializers.ModelSerializer):
    email = serializers.CharField(source="user.email", read_only=True)
    name = serializers.CharField(source="user.name", read_only=True)
    project_ids = serializers.ListField(child=serializers.UUIDField(), read_only=True)

    class Meta:
        model = Membership
        fields = ["id", "email", "name", "role", "project_ids"]


class InvitationSerializer(serializers.ModelSerializer):
    link = serializers.CharField(read_only=True, allow_null=True, help_text="Given once, when it is made.")

    class Meta:
        model = Invitation
        fields = ["id", "email", "role", "project_id", "expires_at", "mailed", "link"]
        read_only_fields = ["expires_at", "mailed"]


class TokenSerializer(serializers.ModelSerializer):
    secret = serializers.CharField(read_only=True, allow_null=True, help_text="Given once, when it is made.")

    class Meta:
        model = ApiToken
        fields = ["id", "name", "prefix", "created_at", "revoked_at", "secret"]
        read_only_fields = ["prefix", "revoked_at"]


class ChangeSerializer(serializers.ModelSerializer):
    class Meta:
        model = Change
        fields = ["id", "project_id", "created_at", "user", "channel", "action", "subject", "differences"]
