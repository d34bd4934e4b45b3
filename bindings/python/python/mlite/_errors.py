"""The exceptions that an engine raises."""

from pathlib import Path


class Error(Exception):
    """An M error that the script did not trap."""

    kind: str
    """Such as `Syntax`, `Runtime`, `Limit` or `Host`."""
    code: str
    """GT.M's mnemonic, such as `UNDEF`."""
    message: str
    hint: str | None
    is_warning: bool
    """Whether `Engine.check` found something doubtful, and not wrong."""
    place: str | None
    """`label+offset^routine`, if it happened in or under a routine."""
    file: Path | None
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


class ConflictError(Error):
    """Another process changed what a transaction read. Inside `transaction`, let it pass: the function runs again."""
