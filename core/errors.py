from calculations.errors import InputError


class ConflictError(InputError):
    """The request is sound, but what is stored does not allow it."""


class StorageError(Exception):
    """File storage failed. Nothing was recorded, so the request can be repeated."""
