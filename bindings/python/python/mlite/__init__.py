"""M (MUMPS) and ObjectScript, with no server and no set-up.

A string comes back as `str`, or as `bytes` if it is not UTF-8; a number as `int` or an exact `Decimal`.
"""

from ._errors import ConflictError, Error, LimitError, PermissionDenied
from ._mlite import Context, Engine, Interrupt, Object, Program, Reference
from ._node import Node
from ._store import Store

__all__ = [
    "ConflictError",
    "Context",
    "Engine",
    "Error",
    "Interrupt",
    "LimitError",
    "Node",
    "Object",
    "PermissionDenied",
    "Program",
    "Reference",
    "Store",
]
