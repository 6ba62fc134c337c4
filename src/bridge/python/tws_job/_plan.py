"""What the driver learns about an operator and its DataFrame, and hands to the executors."""

from dataclasses import dataclass
from typing import Any

from ._values import Layout

# A node of the job's plan, as child/describe.ts gives it.
PlanNode = dict[str, Any]


@dataclass(frozen=True)
class Plan:
    # What starts Node.
    command: str
    operator: PlanNode
    # What the driver knows of the argument of Node's init.
    settings: dict[str, Any]
    key: Layout
    has_initial_state: bool
