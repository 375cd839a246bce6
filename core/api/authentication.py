from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request

from core.accounts.access import Actor
from core.accounts.services import hash_secret
from core.models import ApiToken, User


class TokenAuthentication(BaseAuthentication):
    """`Authorization: Bearer <token>`."""

    def authenticate(self, request: Request) -> tuple[User, ApiToken] | None:
        scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() != "bearer":
            return None
        tokens = ApiToken.objects.select_related("membership__user", "membership__organisation")
        token = tokens.filter(secret_hash=hash_secret(secret.strip()), revoked_at=None).first()
        if token is None:
            raise AuthenticationFailed("This token is unknown or revoked.")
        return token.membership.user, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class TokenScheme(OpenApiAuthenticationExtension):
    target_class = TokenAuthentication
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


def api_actor(request: Request) -> Actor:
    assert isinstance(request.auth, ApiToken)
    return Actor(request.auth.membership, "api")
