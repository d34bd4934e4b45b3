"""What a store of the host's own must do."""

from typing import Protocol


class Store(Protocol):
    """An ordered map from bytes to bytes, of which the engine is the only user."""

    def get(self, key: bytes, /) -> bytes | None:
        """The value of a key."""

    def first_from(self, key: bytes, /) -> bytes | None:
        """The least key that is not less than `key`."""

    def last_before(self, key: bytes, /) -> bytes | None:
        """The greatest key that is less than `key`."""

    def write(self, changes: list[tuple[bytes, bytes | None]], /) -> None:
        """Sets each key, or removes it for `None`, in order: all of them, or if it raises none."""
