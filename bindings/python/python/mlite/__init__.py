"""M (MUMPS) and ObjectScript, with no server and no set-up.

A string comes back as `str`, or as `bytes` if it is not UTF-8; a number as `int` or an exact `Decimal`.
"""

from ._errors import Error, LimitError, PermissionDenied
from ._mlite import Engine, Interrupt, Program, Reference

__all__ = ["Engine", "Error", "Interrupt", "LimitError", "PermissionDenied", "Program", "Reference"]
