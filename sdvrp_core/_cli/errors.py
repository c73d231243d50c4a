"""How the command ends."""

DONE, INTERNAL_FAULT, BAD_INPUT, ORDERS_SHORT = 0, 1, 2, 3


class UsageError(ValueError):
    """The command was called in a way that cannot work; the message says what to change."""
