"""A job from tws-tester, for PySpark. `apply(frame)` runs it on a streaming DataFrame."""

from ._node import JobError
from ._query import apply

__all__ = ["JobError", "apply"]
