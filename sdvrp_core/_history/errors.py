"""What can go wrong with saved data. Each text is a whole message for the user."""


class StoreError(Exception):
    """Nothing was changed."""


class ConflictError(StoreError):
    """Somebody else changed it first."""
