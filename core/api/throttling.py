import logging
from typing import Any

from django.conf import settings
from redis import RedisError
from rest_framework.request import Request
from rest_framework.throttling import UserRateThrottle


class RateLimit(UserRateThrottle):
    """By user and not by token, since anyone can make more tokens."""

    def get_rate(self) -> str:
        return settings.API_RATE

    def allow_request(self, request: Request, view: Any) -> bool:
        try:
            return super().allow_request(request, view)
        except RedisError:
            # The API must keep accepting work while Redis, which holds the counts, is down.
            logging.getLogger("flarebook").warning("The rate limit cannot be checked")
            return True
