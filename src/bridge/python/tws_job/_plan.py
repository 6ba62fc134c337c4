"""What the driver learns about a job and a DataFrame, and hands to the executors."""

from dataclasses import dataclass
from typing import Any

from ._values import Layout


@dataclass(frozen=True)
class Plan:
    node: str
    # The job's options, as Node describes them.
    job: dict[str, Any]
    # What the driver knows of the argument of Node's init.
    settings: dict[str, Any]
    key: Layout
    has_initial_state: bool
