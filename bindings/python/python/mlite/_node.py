"""A node of a variable as a mapping."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, MutableMapping, Sequence
from contextlib import AbstractContextManager
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ._mlite import Context, _Key, _Stored, _Subscript, _Value

_NOTHING = object()


def _path(key: _Key | tuple[_Key, ...]) -> tuple[_Key, ...]:
    return key if isinstance(key, tuple) else (key,)


class Node(MutableMapping[Any, Any]):
    """A live view of a node, which maps the subscripts of its children, in M's order, to those children.

    A child comes as its value, or as a `Node` if it has children itself. A tuple as a key reaches further down.
    Nothing is cached, and `len` counts the children one by one.
    """

    __slots__ = ("_context", "name", "subscripts")

    def __init__(self, context: Context, name: str, subscripts: tuple[_Key, ...] = ()) -> None:
        self._context = context
        self.name = name
        self.subscripts = subscripts

    def at(self, *subscripts: _Key) -> Node:
        """The node below this one, whether or not it exists."""
        return Node(self._context, self.name, self.subscripts + subscripts)

    @property
    def value(self) -> _Value | None:
        """The node's own value, which is apart from its children."""
        return self._context.get(self.name, *self.subscripts)

    @value.setter
    def value(self, value: _Stored) -> None:
        self._context.set(self.name, value, at=self.subscripts)

    @property
    def data(self) -> int:
        """`$DATA`: 1 if the node has a value, plus 10 if it has children."""
        return self._context.data(self.name, *self.subscripts)

    def kill(self) -> None:
        """Removes the node and all below it."""
        self._context.kill(self.name, *self.subscripts)

    def increment(self, by: _Key = 1) -> _Value:
        """Adds to the node's value in one step, and gives the sum."""
        return self._context.increment(self.name, *self.subscripts, by=by)

    def lock(self, timeout: float | None = None) -> AbstractContextManager[None]:
        """M's lock of this node's name, for a `with` block."""
        return self._context.lock(self.name, *self.subscripts, timeout=timeout)

    def tree(self) -> dict[_Subscript, Any]:
        """A copy of the node and all below it, from one state of the database."""
        return self._context.tree(self.name, *self.subscripts)

    def entries(
        self, *, reverse: bool = False, start: _Key | None = None
    ) -> Iterator[tuple[_Subscript, _Value | None]]:
        """Each child's subscript and its own value, lazily."""
        return self._context.entries(self.name, *self.subscripts, reverse=reverse, start=start)

    def descendants(
        self, *, reverse: bool = False, start: Sequence[_Key] = ()
    ) -> Iterator[tuple[tuple[_Subscript, ...], _Value]]:
        """The subscripts below this node, and the value, of each descendant that has one, lazily."""
        return self._context.descendants(self.name, *self.subscripts, reverse=reverse, start=start)

    def __getitem__(self, key: _Key | tuple[_Key, ...]) -> Any:
        child = self.at(*_path(key))
        if child.data >= 10:
            return child
        value = child.value
        if value is None:
            raise KeyError(key)
        return value

    def __setitem__(self, key: _Key | tuple[_Key, ...], value: _Stored) -> None:
        """As M's SET, a value leaves the child's children alone. A dict, a list or a node replaces them too."""
        self._context.set(self.name, value, at=self.subscripts + _path(key))

    def __delitem__(self, key: _Key | tuple[_Key, ...]) -> None:
        if key not in self:
            raise KeyError(key)
        self.at(*_path(key)).kill()

    def __contains__(self, key: Any) -> bool:
        return self.at(*_path(key)).data != 0

    def __iter__(self) -> Iterator[_Subscript]:
        return (subscript for subscript, _ in self.entries())

    def __reversed__(self) -> Iterator[_Subscript]:
        return (subscript for subscript, _ in self.entries(reverse=True))

    def __len__(self) -> int:
        return sum(1 for _ in self.entries())

    def __bool__(self) -> bool:
        return self.data >= 10

    def __repr__(self) -> str:
        return f"<mlite.Node {self.name} {list(self.subscripts)}>"

    def pop(self, key: Any, default: Any = _NOTHING) -> Any:
        """Removes a child. One that has children comes as a dict, since a view of it would be empty."""
        child = self.get(key)
        if child is None:
            if default is _NOTHING:
                raise KeyError(key)
            return default
        if isinstance(child, Node):
            child = child.tree()
        self.at(*_path(key)).kill()
        return child

    def popitem(self) -> tuple[_Subscript, Any]:
        """Removes the last child, as a dict does."""
        for subscript in reversed(self):
            return subscript, self.pop(subscript)
        raise KeyError("the node has no children")

    def setdefault(self, key: Any, default: Any = None) -> Any:
        """For a dict or a list it gives the child's node, so that a change to that is stored."""
        if default is not None and key not in self:
            self[key] = default
        if isinstance(default, Mapping | list | tuple):
            return self.at(*_path(key))
        return self.get(key)

    def clear(self) -> None:
        """Removes the children, and leaves the node's own value."""
        for subscript in self:
            self.at(subscript).kill()
