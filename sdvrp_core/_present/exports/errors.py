"""Why an export is refused."""


class ExportError(ValueError):
    """The plans cannot be exported; the message says why."""


class NoSheetsError(ExportError):
    """The chosen plan is not one that can be driven."""
