"""The exceptions that an engine raises."""


class Error(Exception):
    """An M error that the script did not trap."""

    kind: str
    """Such as `Syntax`, `Runtime`, `Limit` or `Host`."""
    code: str
    """GT.M's mnemonic, such as `UNDEF`."""
    message: str
    place: str | None
    """`label+offset^routine`, if it happened in or under a routine."""
    line: int | None
    column: int | None
    stack: list[str]
    """The M call stack, innermost first."""
    report: str
    """All of it for a person to read, with the source marked."""


class LimitError(Error):
    """A limit was passed, or the script was interrupted."""


class PermissionDenied(Error):
    """The script tried what it was not granted."""
