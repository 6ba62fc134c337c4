"""A job from tws-tester, for PySpark. `apply(frame)` runs it on a streaming DataFrame."""

from . import _versions  # noqa: F401  First, since an old version would fail on the other imports.
from ._node import JobError
from ._output_mode import OUTPUT_MODE
from ._query import apply

__all__ = ["OUTPUT_MODE", "JobError", "apply"]
